using System.Text.Json.Nodes;
using ClusterFlow.IO.Reports.Reading;
using ClusterFlow.IO.Results;
using ClusterFlow.Solver.Fluxes;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>The tables of a report, as rows of text of which the first is the header.</summary>
internal static class Facts
{
    /// <summary>A column for each run, and a row for each fact that any of them has.</summary>
    public static IReadOnlyList<string[]> OfRuns(Overlay overlay)
    {
        (string Name, Func<Run, string?> Value)[] facts =
        [
            ("Folder", run => run.Folder.Path),
            ("Title", run => overlay.IsSingle ? null : run.Title),
            ("Status", run => run.Summary?["status"]?.ToString() ?? "in progress, or killed"),
            ("Reason", run => run.Summary?["reason"]?.ToString()),
            ("Last row", run =>
                $"step {run.Diagnostics["step"][^1]}, {overlay.Units.Moment(run, run.Diagnostics["time"][^1])}"),
            ("Cells", run => run.Grid is { } grid ? string.Join(" × ", grid.Axes.Select(axis => axis.Cells)) : null),
            .. CaseFacts.All,
            ("Scheme", run => run.Case is null ? null : SchemeOf(run) + Since(run, "scheme")),
            ("Scales", run => run.Case?.Scales is { } scale
                ? $"ρ₀ = {scale.Density:g6} kg/m³, V₀ = {scale.Velocity:g6} m/s, L = {scale.Length:g6} m"
                : null),
            ("Version", run => run.Log.Versions.Count > 0 ? string.Join(", then ", run.Log.Versions) : null),
            ("Ranks × threads", run =>
                run.Summary is { } end ? $"{end["ranks"]} × {end["threads"]}, {end["device"]}" : null),
            ("ns per cell and stage", run => Number(run.Summary, "ns_per_cell_stage")),
            ("Error in density", run => Number(run.Summary?["errors"], "density")),
            ("Error in momentum", run => Number(run.Summary?["errors"], "momentum")),
            ("Error in total energy", run => Number(run.Summary?["errors"], "total_energy")),
        ];
        return
        [
            .. from fact in facts
               let values = overlay.Runs.Select(fact.Value).ToList()
               where values.Exists(value => value is not null)
               select (string[])[fact.Name, .. values.Select(value => value ?? "")],
        ];
    }

    /// <summary>The names in <c>define</c> that are plain numbers.</summary>
    public static IReadOnlyList<string[]> OfDefines(Overlay overlay) => SideBySide(
        overlay, "Defined", run => run.Case?.Defines ?? []);

    /// <summary>The statistics of a periodic box, which has a single place.</summary>
    public static IReadOnlyList<string[]> OfMeans(Overlay overlay) => SideBySide(
        overlay,
        "Mean over the box, in SI units",
        run => run.Statistics.Names.Where(_ => run.Statistics.Count == 1)
            .Select(name => KeyValuePair.Create(name, run.Statistics[name][0])));

    /// <summary>What ran over which steps, for the runs that changed their case or took over another's state.</summary>
    public static IReadOnlyList<string[]> OfParts(Overlay overlay)
    {
        string[][] rows =
        [
            .. from run in overlay.Runs
               where run.Parts.Count > 1 || run.Parts.Any(part => part.Checkpoint is not null)
               from part in run.Parts.Index()
               let end = run.Parts.ElementAtOrDefault(part.Index + 1)?.FromStep ?? LastStep(run, part.Item)
               let steps = $"{part.Item.FromStep} to {end}"
               select (string[])
               [
                   overlay.IsSingle ? steps : $"{overlay.NameOf(run)}, {steps}",
                   overlay.Units.Moment(run, part.Item.FromTime),
                   part.Item.Checkpoint ?? (part.Item.FromStep == 0 ? "initial" : "continued"),
                   string.Join("; ", part.Item.Changes),
               ],
        ];
        return rows.Length > 0 ? [["Steps", "From", "First state", "Changes to the case"], .. rows] : [];
    }

    public static IReadOnlyList<string[]> OfWalls(Overlay overlay)
    {
        string[] keys = ["shear", "heat_flux", "friction_velocity", "friction_reynolds_number"];
        string[][] rows =
        [
            .. from run in overlay.Runs
               from wall in run.Walls
               let name = overlay.IsSingle ? wall.Key : $"{overlay.NameOf(run)}, {wall.Key}"
               select (string[])[name, .. keys.Select(key => Number(wall.Value, key) ?? "")],
        ];
        string[] header =
            ["Wall", "Shear [Pa]", "Heat flux in [W/m²]", "Friction velocity [m/s]", "Friction Reynolds number"];
        return rows.Length > 0 ? [header, .. rows] : [];
    }

    private static string[][] SideBySide(
        Overlay overlay, string heading, Func<Run, IEnumerable<KeyValuePair<string, double>>> numbers)
    {
        var columns = overlay.Runs.Select(run => numbers(run).ToDictionary()).ToList();
        string[][] rows =
        [
            .. from name in overlay.Runs.SelectMany(numbers).Select(pair => pair.Key).Distinct()
               let values = columns.Select(column => column.TryGetValue(name, out double x) ? $"{x + 0:g6}" : "")
               select (string[])[name, .. values],
        ];
        var names = overlay.Runs.Select(run => overlay.IsSingle ? "Value" : overlay.NameOf(run));
        return rows.Length > 0 ? [[heading, .. names], .. rows] : [];
    }

    private static long LastStep(Run run, RunPart last) =>
        Math.Max(last.FromStep, (long)double.MaxNumber(Run.Number(run.Summary, "steps"), run.Diagnostics["step"][^1]));

    /// <summary>From when on a section of the last case holds, if not from the start.</summary>
    private static string Since(Run run, string section) =>
        run.Parts.Zip(run.Parts.Skip(1))
            .Where(pair => !pair.Second.Case.HasSectionOf(pair.First.Case, section))
            .Select(pair => $", from step {pair.Second.FromStep} on")
            .LastOrDefault("");

    private static string SchemeOf(Run run)
    {
        string flux = run.Json["scheme"]?["flux"]?.ToString() ?? FluxCatalogue.Fluxes.Keys.First();
        var scheme = run.Case!.Problem.Scheme;
        string shocks = scheme.CapturesShocks ? ", shock capturing" : "";
        string interfaces = scheme.CarriesPressure ? ", pressure carried at interfaces" : "";
        string relaxation = scheme.IsRelaxed ? ", relaxation" : "";
        return $"{flux}, order {scheme.Order}, {scheme.Integrator.Name}{shocks}{interfaces}{relaxation}";
    }

    /// <summary>Adding zero turns −0 into 0.</summary>
    private static string? Number(JsonNode? parent, string key) =>
        Run.Number(parent, key) is var number && double.IsNaN(number) ? null : $"{number + 0:g4}";
}
