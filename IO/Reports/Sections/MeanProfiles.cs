using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;
using ClusterFlow.Solver.Diagnostics;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>The statistics of the runs, along the axes that are not periodic.</summary>
internal sealed class MeanProfiles(Overlay overlay)
{
    /// <summary>A term of the budget that stays below this share of the largest would only crowd the chart.</summary>
    private const double Invisible = 0.01;

    private static readonly string[] Means =
        ["velocity_x", "velocity_y", "velocity_z", "temperature", "density", "pressure", "cp", "viscosity"];

    private static readonly string[] OfTurbulence = ["eddy_viscosity", "tke"];

    /// <summary>A profile has these in charts of several curves. A plane needs a map for each.</summary>
    private static readonly string[] OfPlanes =
        ["favre_stress_", "favre_heat_flux_", "temperature_rms", "tke_production", "tke_dissipation"];

    /// <summary>The axis along which a run's statistics vary, if there is just one.</summary>
    public static int? ProfileAxis(Run run) =>
        Enumerable.Range(0, 3).Where(axis => run.Statistics.Has($"{"xyz"[axis]}")).ToList() is [var only] ? only : null;

    /// <summary>The normal components of the Favre stress, and its shear across an axis.</summary>
    public static IEnumerable<(string Column, Label Legend)> Stresses(Run run, int axis) =>
        from column in run.Statistics.Names
        where column.StartsWith("favre_stress_", StringComparison.Ordinal)
        where column[^2] == column[^1] || column[^2..].Contains("xyz"[axis])
        select (column, (Label)$"⟨*ρ* *v*_{{{column[^2]}}}″ *v*_{{{column[^1]}}}″⟩");

    /// <summary>The terms of the budget of turbulent kinetic energy among the columns with some ending.</summary>
    public static IEnumerable<(string Column, Label Legend)> BudgetTerms(Columns table, string ending = "")
    {
        var sizes = table.Names
            .Where(name => name.StartsWith("tke_", StringComparison.Ordinal))
            .Where(name => name.EndsWith(ending, StringComparison.Ordinal))
            .Select(name => (Name: name, Size: table[name].Select(Math.Abs).Aggregate(0.0, double.MaxNumber))).ToList();
        return from term in sizes
               where term.Size > Invisible * sizes.Max(other => other.Size)
               select (term.Name, Label.Verbatim(Overlay.Words(term.Name["tke_".Length..^ending.Length])));
    }

    public IEnumerable<Figure> Figures()
    {
        var figures = new CutFigures(overlay);
        List<RunCut> cuts =
        [
            .. from run in overlay.Runs
               let cut = run.FromMeans(file => file.Cuts()[0]) ?? (run.Statistics.Count > 1 ? MeansOf(run) : null)
               where cut is not null
               select new RunCut(run, cut with { Fields = new(cut.Fields.Where(Shown(run, cut))) }, "in the mean"),
        ];
        return figures.Of("mean", cuts).Concat(figures.Streamlines("mean-streamlines", cuts))
            .Concat(overlay.Runs.SelectMany(run => ProfileAxis(run) is { } axis ? Fluxes(run, axis) : []));
    }

    /// <summary>Scalars and mass fractions.</summary>
    private static IEnumerable<string> Carried(Run run) =>
        run.Case is { } read ? SnapshotFields.Carried(read.Problem) : [];

    private static Func<KeyValuePair<string, double[]>, bool> Shown(Run run, Cut cut)
    {
        string[] always = [.. Means, .. OfTurbulence, .. Carried(run), .. Carried(run).Select(name => $"{name}_rms")];
        return field => always.Contains(field.Key) || (cut.Axes.Length == 2 && field.Value.Any(value => value != 0)
            && OfPlanes.Any(start => field.Key.StartsWith(start, StringComparison.Ordinal)));
    }

    /// <summary>From the table, for a run without mean fields. Of three dimensions, the middle plane along z.</summary>
    private static Cut MeansOf(Run run)
    {
        var table = run.Statistics;
        double[][] centres =
            [.. "xyz".Select(axis => table.Has($"{axis}") ? table[$"{axis}"].Distinct().ToArray() : [])];
        var rows = Range.All;
        if (centres.All(along => along.Length > 1))
        {
            var (middle, plane) = (centres[2].Length / 2, centres[0].Length * centres[1].Length);
            (rows, centres[2]) = ((middle * plane)..((middle + 1) * plane), [centres[2][middle]]);
        }

        return new(centres, new(table.Names.Select(name => KeyValuePair.Create(name, table[name][rows]))));
    }

    private Figure[] Fluxes(Run run, int axis)
    {
        var (table, suffix, position) = (run.Statistics, overlay.Suffixes(run), overlay.Units.Position(axis));
        char n = "xyz"[axis];
        Chart Profile(string name, string caption, Label title, IEnumerable<(string Name, Label Key)> columns) => new(
            $"mean-{name}{suffix.Name}",
            caption + suffix.Caption,
            new Ruler(position.Title),
            new Ruler(title),
            [.. columns.Where(curve => table.Has(curve.Name)).Select(
                curve => new Curve(curve.Key, position.Of(run, table[$"{n}"]), table[curve.Name]))]);
        var viscous = "xyz".Where(k => k != n).Select(k => ($"viscous_stress_{k}{n}", (Label)$"⟨*τ*_{{{k}{n}}}⟩"));
        var subgrid = "xyz".Where(k => k != n)
            .Select(k => ($"subgrid_stress_{k}{n}", (Label)$"⟨*τ*_{{{k}{n}}}⟩ subgrid"));
        return
        [
            Profile(
                "stresses",
                "Favre and viscous stresses.",
                "Stress [Pa]",
                [.. Stresses(run, axis), .. viscous, .. subgrid]),
            Profile("heat-fluxes", $"Turbulent and conductive heat flux along {n}.", "Heat flux [W/m^{2}]",
            [
                ($"favre_heat_flux_{n}", $"⟨*ρ* *v*_{{{n}}}″ *h*″⟩"), ($"conductive_heat_flux_{n}", $"⟨*q*_{{{n}}}⟩"),
                ($"subgrid_heat_flux_{n}", $"⟨*q*_{{{n}}}⟩ subgrid"),
            ]),
            Profile("temperature-rms", "Root mean square of the temperature's fluctuation.", "*T*_{rms} [K]",
            [
                ("temperature_rms", "Reynolds"), ("favre_temperature_rms", "Favre"),
            ]),
            .. Carried(run).Select(name => Profile(
                $"{Overlay.Slug(name)}-fluxes",
                $"{Overlay.Words(name)}: its flux along {n}.",
                "Flux [kg/(m^{2} s)]",
                [($"favre_{name}_flux_{n}", "Turbulent"), ($"diffusive_{name}_flux_{n}", "Diffusive")])),
            Profile("budget", "Budget of turbulent kinetic energy.", "Gain [W/m^{3}]", BudgetTerms(table)),
        ];
    }
}
