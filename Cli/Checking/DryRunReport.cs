using System.Text.Json.Nodes;
using ClusterFlow.IO;
using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Cli.Checking;

/// <summary>The findings of <c>check</c>, for people and for scripts.</summary>
internal static class DryRunReport
{
    private static readonly (string Name, string Unit)[] Ranges =
        [("density", "kg/m3"), ("temperature", "K"), ("pressure", "Pa")];

    public static string Text(DryRun run)
    {
        var (problem, time, pencils) = (run.Case.Problem, run.Case.Time, run.Pencils);
        var properties = problem.Fluid.Properties;
        long cells = pencils.Cells.Volume;
        string steps = $"{(time.Steps is null ? "about " : "")}{run.Steps}";
        double bytes = run.BytesPerRank;
        (string Name, string Value)[] lines =
        [
            ("title", Spelling.Printable(run.Case.Title)),
            ("fluid", $"{properties.Substance.Name}, {properties.Equation.Name}, " +
                (problem.Fluid.IsDiffusive ? "with transport" : "inviscid")),
            .. problem.Grid.Axes.Select((axis, index) => ($"{"xyz"[index]} axis", Describe(axis))),
            .. GridReportOf(run)?.Lines() ?? [],
            ("scheme", $"order {problem.Scheme.Order}, {problem.Scheme.Integrator.Name}"),
            ("time", $"{time.End:G6} s in {steps} steps of {run.TimeStep:G6} s"),
            ("CFL", $"{run.Cfl:G4} at the start; stable up to about {run.Limits.StableCfl:G3}"),
            ("split", $"{pencils} pencils (y by z), one for each rank"),
            ("memory", $"{Size(bytes)} per rank, {Size(bytes * pencils.Ranks)} in all, on CPUs"),
            ("", $"{Size(run.BytesPerGpu)} on each GPU, with one for each rank"),
            ("disk", Describe(run.Disk)),
            ("initial", run.CheckedCells == cells
                ? $"valid in all {cells} cells"
                : $"valid in a sample of {run.CheckedCells} of the {cells} cells; --all-cells checks each"),
            .. Ranges.Select(range => ("", $"{range.Name} {Span(run, range.Name)} {range.Unit}")),
            ("", $"Mach number up to {run.Start["mach_max"]:G4}"
                + (run.IsMeasuredWhole ? "" : "; these ranges are from a coarser grid")),
            .. run.Case.Defines.Select((pair, index) => (index == 0 ? "define" : "", $"{pair.Key} = {pair.Value}")),
        ];
        return string.Concat(lines.Select(line => $"{line.Name,-9}{line.Value}\n"));
    }

    public static string Json(DryRun run)
    {
        var axes = run.Case.Problem.Grid.Axes;
        var properties = run.Case.Problem.Fluid.Properties;
        var report = new JsonObject
        {
            ["title"] = run.Case.Title,
            ["define"] = new JsonObject(run.Case.Defines.Select(
                pair => KeyValuePair.Create<string, JsonNode?>(pair.Key, pair.Value))),
            ["substance"] = properties.Substance.Name,
            ["eos"] = properties.Equation.Name,
            ["cells"] = List(axes, axis => axis.Cells),
            ["min"] = List(axes.Index(), at => at.Item.IsCurved ? run.Quality!.Bounds.Min[at.Index] : at.Item.Min),
            ["max"] = List(axes.Index(), at => at.Item.IsCurved ? run.Quality!.Bounds.Max[at.Index] : at.Item.Max),
            ["end"] = run.Case.Time.End,
            ["steps"] = Finite(run.Steps),
            ["dt"] = Finite(run.TimeStep),
            ["cfl"] = Finite(run.Cfl),
            ["stable_dt"] = Finite(run.Limits.StableTimeStep),
            ["ranks"] = run.Pencils.Ranks,
            ["pencils"] = new JsonArray(run.Pencils.AlongY, run.Pencils.AlongZ),
            ["bytes_per_rank"] = run.BytesPerRank,
            ["bytes_per_gpu"] = run.BytesPerGpu,
            ["disk_bytes"] = new JsonObject
            {
                ["snapshots"] = Finite(run.Disk.Snapshots),
                ["checkpoints"] = Finite(run.Disk.Checkpoints),
                ["tables"] = Finite(run.Disk.Tables),
                ["total"] = Finite(run.Disk.Total),
            },
            ["checked_cells"] = run.CheckedCells,
            ["initial"] = new JsonObject(
                Ranges.SelectMany(range => (string[])[$"{range.Name}_min", $"{range.Name}_max"]).Append("mach_max")
                    .Select(column => KeyValuePair.Create<string, JsonNode?>(column, Finite(run.Start[column])))),
            ["warnings"] = List(run.Warnings, warning => warning),
        };
        if (GridReportOf(run) is { } grid)
        {
            report["grid_quality"] = grid.Json();
        }

        return report.ToJsonString(new() { WriteIndented = true }) + "\n";
    }

    private static GridReport? GridReportOf(DryRun run) =>
        run.Quality is null ? null : new(run.Case.Problem.Grid, run.Quality);

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode> value) => [.. items.Select(value)];

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static string Size(double bytes) => bytes switch
    {
        < 1e5 => $"{bytes / 1e3:F1} kB",
        < 1e9 => $"{bytes / 1e6:F1} MB",
        < 1e12 => $"{bytes / 1e9:F1} GB",
        _ => $"{bytes / 1e12:F1} TB",
    };

    private static string Span(DryRun run, string quantity) => string.Join(
        " to ", ((string[])["min", "max"]).Select(end => $"{run.Start[$"{quantity}_{end}"]:G6}").Distinct());

    private static string Describe(DiskUse disk)
    {
        static string Files(double count, string kind) => $"{count} {kind}{(count == 1 ? "" : "s")}";
        return $"about {Size(disk.Total)}: {Size(disk.Snapshots)} in {Files(disk.SnapshotCount, "snapshot")}, " +
            $"{Size(disk.Checkpoints)} in up to {Files(disk.CheckpointCount, "checkpoint")}, " +
            $"{Size(disk.Tables)} in tables";
    }

    private static string Describe(Axis axis)
    {
        string ends = axis.Ends is (Boundary min, Boundary max) ? $"{min.Type} and {max.Type}" : "periodic";
        string width = $"{(axis.Stretching is null ? "" : "at least ")}{DryRun.Narrowest(axis):G6} m";
        return axis.IsCurved
            ? $"{axis.Cells} curved cells, {ends}"
            : $"{axis.Cells} cells of {width}, from {axis.Min:G6} to {axis.Max:G6} m, {ends}";
    }
}
