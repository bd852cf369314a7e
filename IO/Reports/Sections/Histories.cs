using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>The charts of the diagnostics and the probes over time.</summary>
internal sealed class Histories(Overlay overlay, IReadOnlyList<ReferenceCurve> references)
{
    /// <summary>Smaller errors are drawn at this, since a logarithmic axis has no zero.</summary>
    private const double Floor = 1e-17;

    private const int MostProbes = 6;

    private static readonly (string Column, string Symbol, int Sign, string Words)[] BudgetTerms =
    [
        ("kinetic_energy_rate", "−d*K*/d*t*", -1, "Rate of decay of the kinetic energy"),
        ("solenoidal_dissipation", "ℰ", 1, "Solenoidal dissipation"),
        ("pressure_dilatation", "Π", 1, "Pressure dilatation"),
        ("dilatational_dissipation", "*D*", 1, "Dilatational dissipation"),
        ("viscous_dissipation", "*ε*", 1, "Viscous dissipation on the faces"),
    ];

    private readonly Units units = overlay.Units;

    public IEnumerable<Figure> Energy()
    {
        yield return OverTime("kinetic-energy", "Kinetic energy.", units.Energy, log => log["kinetic_energy"])
            .With(References(reference => reference.Energy));
        yield return OverTime(
            "entropy",
            "Gain in entropy ∫ρs dV, per unit of the initial mass.",
            Unit.Plain("(*S* − *S*_{0}) / *M*_{0} [J/(kg K)]"),
            log => Change(log["entropy"], log["mass"][0]));

        var terms = BudgetTerms.Where(term => term.Sign < 0 || IsEverNonzero(term.Column)).Select(term => (term.Symbol,
            Chart: OverTime(
                Overlay.Slug(term.Column),
                $"{term.Words}.",
                units.Power(term.Symbol),
                log => log[term.Column].Select(value => term.Sign * value)))).ToList();
        yield return terms[0].Chart.With(References(reference => reference.Dissipation));
        string caption = "Budget of kinetic energy: solenoidal and dilatational dissipation ℰ and D, pressure " +
            "dilatation Π, and the work ε of the viscous stresses on the faces. In a periodic box without forces " +
            "−dK/dt = ε − Π, and ε tends to ℰ + D as the flow is resolved.";
        foreach (var chart in overlay.IsSingle
            ? [Merge("budget", caption, units.Power("Term").Title, terms)]
            : terms.Skip(1).Select(term => term.Chart))
        {
            yield return chart;
        }
    }

    public IEnumerable<Figure> Conservation()
    {
        string note = $"Changes below {Floor:0e0} are drawn there. Walls, sources and friction make real changes.";
        (string, Chart) Error(string name, string formula, Func<Columns, IEnumerable<double>> error)
        {
            var chart = OverTime(
                $"conservation-{Overlay.Slug(name)}",
                $"Relative change of {name.ToLowerInvariant()}. {note}",
                Unit.Plain(formula),
                log => error(log).Select(value => Math.Max(Floor, Math.Abs(value))));
            return (name, chart with { Y = chart.Y with { IsLogarithmic = true } });
        }

        (string, Chart) Drift(string column, string symbol) => Error(
            Overlay.Words(column),
            $"|*{symbol}* − *{symbol}*_{{0}}| / |*{symbol}*_{{0}}|",
            log => Change(log[column], log[column][0]));
        List<(string Name, Chart Chart)> errors =
        [
            Drift("mass", "M"), Error("Momentum", "|*P* − *P*_{0}| / (2 *M*_{0} *K*_{max})^{1/2}", MomentumError),
            Drift("total_energy", "E"), Drift("entropy", "S"),
            .. overlay.Runs.All(run => SpeciesMasses(run.Diagnostics).Count > 0)
                ? [Error("Species", "max |*M*_{k} − *M*_{k,0}| / *M*_{0}", SpeciesError)]
                : ((string, Chart)[])[],
        ];
        string caption = $"Change of each integral over its first value; for momentum, over √(2 M₀ max K). {note}";
        return overlay.IsSingle
            ? [Merge("conservation", caption, "Relative change", errors)]
            : errors.Select(error => error.Chart);
    }

    /// <summary>The columns that tell of a run's health, and those that only some cases have.</summary>
    public IEnumerable<Figure> Monitors()
    {
        string per = units.PerAbsentLength;
        (string Column, string Words, string Title)[] monitors =
        [
            ("cfl", "CFL number", "CFL"),
            ("mach_max", "Largest Mach number", "Ma_{max}"),
            ("switched_fraction", "Share of the cells with a switched flux", "Share of cells"),
            ("shock_entropy_production", "Entropy produced by shock capturing", $"d*S*/d*t* [W/K{per}]"),
            ("bulk_force", "Force that holds the mass flux", "*f* [N/m^{3}]"),
            .. from axis in "xyz"
               from end in (string[])["min", "max"]
               select ($"wall_heat_{axis}_{end}", $"Heat in from the wall at {axis} {end}", $"*Q* [W{per}]"),
            .. from axis in "xyz"
               from end in (string[])["min", "max"]
               select ($"mass_flow_{axis}_{end}", $"Mass flow in at {axis} {end}", $"d*M*/d*t* [kg/s{per}]"),
        ];
        return monitors.Where(monitor => IsEverNonzero(monitor.Column)).Select(monitor => OverTime(
            Overlay.Slug(monitor.Column), $"{monitor.Words}.", Unit.Plain(monitor.Title), log => log[monitor.Column]));
    }

    /// <summary>A chart for each quantity, from columns named PROBE.QUANTITY.</summary>
    public IEnumerable<Figure> Probes() =>
        from run in overlay.Runs
        let suffix = overlay.Suffixes(run)
        from table in run.Probes
        let steps = run.Probes.Count > 1 && table.Count > 0 ? $" from step {table["step"][0]} on" : ""
        let time = units.Time.Of(run, table["time"])
        from columns in table.Names.Where(name => name.Contains('.')).GroupBy(name => name.Split('.')[^1])
        let unit = units.Field(columns.Key)
        let which = columns.Count() > MostProbes ? $"first {MostProbes} " : ""
        select new Chart(
            $"probes-{Overlay.Slug(columns.Key)}{suffix.Name}",
            $"{Overlay.Words(columns.Key)} at the {which}probes{steps}.{suffix.Caption}",
            new Ruler(units.Time.Title),
            new Ruler(unit.Title),
            [.. columns.Take(MostProbes).Select(
                name => new Curve(Label.Verbatim(name.Split('.')[0]), time, unit.Of(run, table[name])))]);

    private static IEnumerable<double> Change(double[] values, double size) =>
        values.Select(value => (value - values[0]) / size);

    /// <summary>Momentum often starts at zero, so its size is that of the mass at the root mean square speed.</summary>
    private static IEnumerable<double> MomentumError(Columns log)
    {
        double size = Math.Sqrt(2 * log["mass"][0] * log["kinetic_energy"].Max());
        return Change(log["momentum_x"], size)
            .Zip(Change(log["momentum_y"], size), double.Hypot)
            .Zip(Change(log["momentum_z"], size), double.Hypot);
    }

    /// <summary>A species is known by the column of its least mass fraction.</summary>
    private static List<double[]> SpeciesMasses(Columns log) =>
    [
        .. from name in log.Names
           where name.Split('_', 2) is ["mass", var species] && log.Names.Contains($"mass_fraction_{species}_min")
           select log[name],
    ];

    /// <summary>The largest change of a species' mass. Some have none at first, so it is over the whole mass.</summary>
    private static IEnumerable<double> SpeciesError(Columns log) => SpeciesMasses(log)
        .Select(mass => Change(mass, log["mass"][0]).Select(Math.Abs))
        .Aggregate((worst, change) => worst.Zip(change, Math.Max));

    /// <summary>One chart from several of a single run.</summary>
    private static Chart Merge(string name, string caption, Label title, List<(string Key, Chart Chart)> parts) => new(
        name,
        caption,
        parts[0].Chart.X,
        parts[0].Chart.Y with { Title = title },
        [.. parts.Select(part => part.Chart.Curves[0] with { Label = part.Key, Colour = null })]);

    private bool IsEverNonzero(string column) =>
        overlay.Runs.Any(run => run.Diagnostics[column].Any(value => Math.Abs(value) > 0));

    private List<Curve> References(Func<ReferenceCurve, double[]?> values) =>
    [
        .. references.Where(reference => values(reference) is not null).Select((reference, index) =>
            new Curve(Label.Verbatim(Spelling.Shortened(reference.Name)), reference.Time, values(reference)!)
            {
                IsReference = index == 0,
            }),
    ];

    private Chart OverTime(string name, string caption, Unit unit, Func<Columns, IEnumerable<double>> values) => new(
        name,
        caption,
        new Ruler(units.Time.Title),
        new Ruler(unit.Title),
        [.. overlay.Runs.Select(run =>
            overlay.CurveOf(run, units.Time.Of(run, run.Diagnostics["time"]), unit.Of(run, values(run.Diagnostics))))]);
}
