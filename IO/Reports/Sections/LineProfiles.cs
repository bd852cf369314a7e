using ClusterFlow.Decomposition;
using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;
using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Symbolic;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>Profiles along lines and walls, in each run's snapshot nearest to a time, or its last.</summary>
internal sealed class LineProfiles(Overlay overlay, double? time)
{
    private readonly Units units = overlay.Units;

    /// <summary>
    /// Between the given ends, in the unit of the figures. Without any, along the middle lines that have something to
    /// be compared with.
    /// </summary>
    public IEnumerable<Figure> Lines(IReadOnlyList<(Point From, Point To)> ends, Action<string> warn) =>
        new Traces(overlay).Charts("line", [.. overlay.Runs.SelectMany(run =>
        {
            var lines = run.Grid is null ? [] : ends.Count > 0 ? Given(run, ends, warn) : Middles(run);
            var traces = Read(run, file => file.Size != run.Grid?.Cells ? [] : lines.Select(line => new Trace(
                run,
                line.Line.Points,
                new(file.Fields.Order(StringComparer.Ordinal).Select(
                    name => KeyValuePair.Create(name, line.Line.Sample(box => file.Read(name, box))))),
                units.Remark(run, file),
                line.Place) { Time = file.Time }));
            if (traces.Count == 0 && ends.Count > 0 && (lines.Count > 0 || run.Grid is null))
            {
                warn($"--line has no effect on {run.Folder.Path}: it needs the case, and a snapshot of its grid.");
            }

            return traces;
        })]);

    /// <summary>Of no-slip walls, and of the slip walls of a curved grid, which shape the flow.</summary>
    public IEnumerable<Figure> Walls() => new Traces(overlay).Charts("along",
    [
        .. from run in overlay.Runs
           from end in run.Grid?.Ends<Boundary>() ?? []
           where end.End.IsNoSlip || run.Grid![end.Face.Axis].IsCurved
           where end.End.Patches.Any(patch => patch.End.Halo == EdgeRule.Mirror)
           let wall = new WallLine(run.Case!.Problem, end.Face, end.End)
           let isSteady = !end.End.Formulas.Any(formula => formula.Value.DependsOn(Symbols.Time))
           let means = isSteady ? run.FromMeans(file => Along(run, end.Face, wall, file).ToList()) : null
           from trace in Read(run, file => Along(run, end.Face, wall, file)).Concat(means ?? [])
           select trace,
    ]);

    private IEnumerable<Trace> Along(Run run, Face face, WallLine wall, Snapshot file)
    {
        var fields = new OrderedDictionary<string, double[]>(
            wall.Read(file, run.States).Where(field => field.Value.Any(value => Math.Abs(value) > 0)));
        string remark = file.IsMean ? "in the mean" : units.Remark(run, file);
        string legend = face.Name.Replace('_', ' ') + (file.IsMean ? ", mean" : "");
        return fields.Count > 0 ? [new(run, wall.Points, fields, remark, "") { Legend = legend }] : [];
    }

    private List<(Line Line, string Place)> Given(
        Run run, IEnumerable<(Point From, Point To)> ends, Action<string> warn)
    {
        var (grid, size) = (run.Grid!, units.Position(0).Size(run));
        Point InGrid(Point point) => Point.Of(axis => axis < grid.Dimensions ? size * point[axis] : 0);
        var lines = ends.Select(end => Line.Between(grid, InGrid(end.From), InGrid(end.To))).ToList();
        foreach (var line in lines.Where(line => line.MissesGrid))
        {
            warn($"The line{Place(run, line)[1..]} misses the grid of {run.Folder.Path}.");
        }

        return [.. lines.Where(line => !line.MissesGrid).Select(line => (line, Place(run, line)))];
    }

    /// <summary>A grid that is a line itself is drawn whole among the flow fields.</summary>
    private List<(Line Line, string Place)> Middles(Run run)
    {
        int[] axes = [.. Enumerable.Range(0, 3).Where(axis => run.Grid![axis].Cells > 1)];
        return
        [
            .. from axis in axes
               where axes.Length > 1
               let line = Line.Along(run.Grid!, axis)
               let along = Line.Abscissa(line.Points).Name
               where run.Case!.Exact is not null || overlay.Profiles.Any(profile => profile.Has(along))
               select (line, run.Grid![axis].IsCurved
                   ? $", along s{axis + 1} through the middle of the block"
                   : $", along {along} through the middle of the box"),
        ];
    }

    private string Place(Run run, Line line)
    {
        double size = units.Position(0).Size(run);
        string Text(Point point) =>
            $"({string.Join(", ", run.Grid!.Axes.Select((_, axis) => $"{point[axis] / size + 0:G4}"))})";
        return $", from {Text(line.Points[0])} to {Text(line.Points[^1])} {units.LengthName}";
    }

    private List<Trace> Read(Run run, Func<Snapshot, IEnumerable<Trace>> read) =>
        run.FromSnapshot(time * units.Time.Size(run), file => read(file).ToList()) ?? [];
}
