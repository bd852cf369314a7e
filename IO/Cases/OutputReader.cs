using System.Text.RegularExpressions;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.IO.Cases.Sections;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.IO.Cases;

/// <summary>Reads <c>output</c>.</summary>
internal sealed partial class OutputReader(Scope scope, Problem problem, TimeSettings time)
{
    public const int MostProbes = 1000;

    private static readonly string[] Intervals = ["every_steps", "every_time"];

    private readonly Grid grid = problem.Grid;
    private readonly string[] carried = [.. SnapshotFields.Carried(problem)];
    private readonly StatisticsReader statistics = new(scope, problem, time);
    private PointSearch? search;

    public OutputSettings Read(Entry section)
    {
        section.WithKeys("diagnostics", "snapshots", "checkpoints", "statistics", "probes");
        var diagnostics = Schedule(section["diagnostics"].WithKeys(Intervals), new OutputSettings().Diagnostics);
        return new()
        {
            Diagnostics = diagnostics,
            Snapshots = Switched(section["snapshots"], isOnByDefault: true, Snapshots),
            Checkpoints = Switched(section["checkpoints"], isOnByDefault: true, Checkpoints),
            Statistics = Switched(section["statistics"], isOnByDefault: false, statistics.Read),
            Probes = Switched(section["probes"], isOnByDefault: false, entry => Probes(entry, diagnostics)),
        };
    }

    /// <summary>A section for which false stands for nothing, and true for the defaults.</summary>
    private static T? Switched<T>(Entry entry, bool isOnByDefault, Func<Entry, T?> read)
        where T : class => entry.AsBoolean switch
        {
            false => null,
            true => read(entry.AsAbsent()),
            null => entry.IsPresent || isOnByDefault ? read(entry) : null,
        };

    [GeneratedRegex(@"\A[A-Za-z0-9_][A-Za-z0-9_-]{0,63}\z")]
    private static partial Regex ProbeName();

    private Schedule Schedule(Entry section, Schedule otherwise)
    {
        double? Interval(string key) => section[key].IsPresent ? scope.Positive(section[key]) : null;
        long? steps = section["every_steps"].IsPresent ? scope.Count(section["every_steps"]) : null;
        var schedule = new Schedule(steps, Interval("every_time"), Interval("every_minutes"));
        return schedule == new Schedule() ? otherwise : schedule;
    }

    private string[] Fields(Entry entry)
    {
        var items = entry.Items("a list of field names");
        string[] fields = [.. items.Select(item => item.Choice(SnapshotFields.Names.Concat(carried))).Distinct()];
        return fields.Length > 0 ? fields : throw entry.Fault("Name a field, or set output.snapshots to false.");
    }

    private SnapshotSettings Snapshots(Entry section)
    {
        section.WithKeys([.. Intervals, "fields", "slices", "volume", "precision"]);
        var defaults = new SnapshotSettings();
        var settings = new SnapshotSettings
        {
            Schedule = Schedule(section, defaults.Schedule),
            Fields = section["fields"].IsPresent ? Fields(section["fields"]) : [.. defaults.Fields, .. carried],
            Slices = [.. (section["slices"].Optional?.Items("a list of planes") ?? []).Select(Slice).Distinct()],
            Volume = section["volume"].Optional?.Boolean() ?? defaults.Volume,
            SinglePrecision = section["precision"].Optional?.Choice("double", "single") == "single",
        };
        return settings.Volume || settings.Slices.Count > 0
            ? settings
            : throw section["volume"].Fault("With no volume and no slices, a snapshot would be empty.");
    }

    private Slice Slice(Entry entry) =>
        GridReader.ByAxis(entry, grid.Dimensions).Index().Where(axis => axis.Item.IsPresent).ToList()
            is [var (axis, position)]
            ? new(axis, GridReader.Locate(position, grid[axis], scope))
            : throw entry.Fault("A plane is one axis with a coordinate, as in {\"z\": 0}.");

    private CheckpointSettings Checkpoints(Entry section)
    {
        section.WithKeys([.. Intervals, "every_minutes", "keep"]);
        var defaults = new CheckpointSettings();
        return new()
        {
            Schedule = Schedule(section, defaults.Schedule),
            Keep = section["keep"].IsPresent ? (int)scope.Count(section["keep"], int.MaxValue) : defaults.Keep,
        };
    }

    private ProbeSettings? Probes(Entry entry, Schedule diagnostics)
    {
        var list = entry.IsList ? entry : entry.WithKeys([.. Intervals, "points"])["points"];
        var points = list.Items("a list of points");
        Numbers.Checked(list, points.Count, count => count <= MostProbes, $"a list of at most {MostProbes}");
        var probes = new List<Probe>();
        foreach (var point in points)
        {
            var probe = Probe(point, $"probe_{probes.Count}");
            probes.Add(probes.Exists(other => other.Name.Equals(probe.Name, StringComparison.OrdinalIgnoreCase))
                ? throw point.Fault($"Another probe is named {probe.Name} too.")
                : probe);
        }

        return probes.Count > 0 ? new(Schedule(entry, diagnostics), probes) : null;
    }

    private Probe Probe(Entry entry, string defaultName)
    {
        var point = entry.IsSection ? entry.WithKeys("name", "position")["position"] : entry;
        var position = point.PerAxis(grid.Dimensions);
        var inBlock = grid.Mapping is null ? default : CurvedCellAt(point);
        int Index(int axis) => grid[axis].IsCurved ? inBlock[axis]
            : axis < grid.Dimensions ? GridReader.Locate(position[axis], grid[axis], scope)
            : 0;
        string name = entry["name"].Optional?.Text() ?? defaultName;
        return ProbeName().IsMatch(name)
            ? new(name, new Index3(Index(0), Index(1), Index(2)))
            : throw entry["name"].Expected("a name of up to 64 ASCII letters, digits, '_' and '-'");
    }

    private Index3 CurvedCellAt(Entry point)
    {
        var parts = point.PerAxis(grid.Dimensions);
        var position = Point.Of(axis => grid[axis].IsCurved ? scope.Number(parts[axis]) : 0);
        return (search ??= new(grid)).CellOf(position) ?? throw point.Fault(
            $"The point {GridPoints.Describe(position, grid.Mapping!.Dimensions)} m lies outside the grid.");
    }
}
