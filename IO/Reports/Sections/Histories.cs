using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>The charts of the integrals and the probes over time.</summary>
internal sealed class Histories(Overlay overlay, IReadOnlyList<ReferenceCurve> references)
{
    /// <summary>Smaller errors are drawn at this, since a logarithmic axis has no zero.</summary>
    private const double Floor = 1e-17;

    private const int MostProbes = 6;

    private readonly Units units = overlay.Units;

    public IEnumerable<Figure> Energy()
    {
        yield return overlay.OverTime("kinetic-energy", "Kinetic energy.", units.Energy, log => log["kinetic_energy"])
            .With(References(reference => reference.Energy));
        yield return overlay.OverTime(
            "entropy",
            "Gain in entropy ∫ρs dV, per unit of the initial mass.",
            Unit.Plain("(*S* − *S*_{0}) / *M*_{0} [J/(kg K)]"),
            log => Change(log["entropy"], log["mass"][0]));
        foreach (var (index, chart) in new EnergyBudget(overlay).Charts().Index())
        {
            yield return index == 0 ? chart.With(References(reference => reference.Dissipation)) : chart;
        }
    }

    public IEnumerable<Figure> Conservation()
    {
        string note = $"Changes below {Floor:0e0} are drawn there. Walls, sources and friction make real changes.";
        (string, Chart) Error(string name, string formula, Func<Columns, IEnumerable<double>> error)
        {
            var chart = overlay.OverTime(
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
            ? [Chart.Merged("conservation", caption, "Relative change", errors)]
            : errors.Select(error => error.Chart);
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

    private List<Curve> References(Func<ReferenceCurve, double[]?> values) =>
    [
        .. references.Where(reference => values(reference) is not null).Select((reference, index) =>
            new Curve(Label.Verbatim(Spelling.Shortened(reference.Name)), reference.Time, values(reference)!)
            {
                IsReference = index == 0,
            }),
    ];
}
