using System.Text.Json.Nodes;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Results;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>What a run has written so far. It is read without the folder's lock, so the run may go on.</summary>
internal sealed class Run
{
    /// <summary>Along each axis, for the volume of a curved block.</summary>
    private const int MeasuredCells = 64;

    private readonly Action<string> warn;
    private readonly RunHistory history;

    /// <exception cref="SetupException">The folder holds no diagnostics.</exception>
    public Run(string path, Action<string> warn)
    {
        (Folder, this.warn) = (new OutputFolder(path), warn);
        var earlier = Directory.Exists(path) ? EarlierFiles.Of(Folder.Diagnostics) : [];
        Diagnostics = earlier.Reverse()
            .Aggregate(new Columns(Folder.Diagnostics), (later, file) => later.After(new Columns(file.Path)));
        if (Diagnostics.Count == 0 || !Diagnostics.Has("time"))
        {
            throw new SetupException(
                File.Exists(path) ? $"{path}: This is a file. Name the output folder of a run."
                : !Directory.Exists(path) ? $"{path}: No such folder."
                : Folder.HoldsRun ? $"{Folder.Diagnostics}: The run has written no diagnostics yet."
                : $"{path}: This folder holds no run: it has no diagnostics.csv.");
        }

        Case = Optional(Folder.Case, () => CaseFile.Load(Folder.Case, []));
        var anyLetterCase = new JsonNodeOptions { PropertyNameCaseInsensitive = true };
        Json = JsonNode.Parse(Case?.Json ?? "{}", anyLetterCase)!;
        Log = Optional(Folder.Log, () => LogFile.Read(Folder.Log)) ?? new([], []);
        Summary = RunSummary.Read(Folder.Summary);
        history = RunHistory.Read(Folder.History);
        Snapshots = FilesOfFields();
        Statistics = Table(Folder.StatisticsTable);
        var means = IsOwn(Folder.StatisticsSummary) ? RunSummary.Read(Folder.StatisticsSummary) : null;
        Walls = means?["walls"] as JsonObject ?? [];
        Probes = [.. EarlierFiles.Of(Folder.Probes).Select(file => Table(file.Path)), Table(Folder.Probes)];
    }

    public OutputFolder Folder { get; }

    public string FolderName => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(Folder.Path)));

    /// <summary>A case without one takes that of its file, which here is always case.json.</summary>
    public string Title => Json["title"] is null ? FolderName : Case!.Title;

    /// <summary>Null if it cannot be read, as when its fluid's file is on another machine.</summary>
    public Case? Case { get; }

    /// <summary>The case as written; empty without one.</summary>
    public JsonNode Json { get; }

    public Grid? Grid => Case?.Problem.Grid;

    /// <summary>It needs the case.</summary>
    public FluidStates States => field ??= new(Case!.Problem.Fluid);

    /// <summary>Of the domain. It needs the case.</summary>
    public double Volume => Grid!.Mapping is not null && Grid.Coarsened(MeasuredCells) is var coarse
        && new CellShapes(coarse) is var shapes
            ? new Box(default, coarse.Cells).Cells.Sum(cell => Math.Abs(shapes[cell].SignedVolume))
            : Grid.Volume;

    public LogFile Log { get; }

    /// <summary>Their paths, oldest first. If none is later than step 0, the last checkpoint stands in.</summary>
    public IReadOnlyList<string> Snapshots { get; }

    /// <summary>Null until the run ends.</summary>
    public JsonObject? Summary { get; }

    public Columns Diagnostics { get; }

    public Columns Statistics { get; }

    /// <summary>The means over each wall, by names such as y_min.</summary>
    public JsonObject Walls { get; }

    /// <summary>A table for each set of probes that the run has had, oldest first.</summary>
    public IReadOnlyList<Columns> Probes { get; }

    /// <summary>Which case ran from which step; empty for a run of the first release.</summary>
    public IReadOnlyList<RunPart> Parts => history.Parts;

    /// <summary>The times of the first and the last snapshot that can be read, if any can.</summary>
    public (double First, double Last)? SnapshotTimes()
    {
        var times = Snapshots.Select(path => From<double?>(path, file => file.Time)).OfType<double>().ToList();
        return times.Count > 0 ? (times.Min(), times.Max()) : null;
    }

    /// <summary>A number in a summary, or NaN.</summary>
    public static double Number(JsonNode? parent, string key) =>
        (parent as JsonObject)?[key] is JsonValue value && value.TryGetValue(out double number) ? number : double.NaN;

    /// <summary>Up to so many items, evenly spread, with the first and the last; of one, the middle.</summary>
    public static IEnumerable<T> Spread<T>(IReadOnlyList<T> items, int most) => items.Count <= most ? items
        : most == 1 ? [items[items.Count / 2]]
        : Enumerable.Range(0, most).Select(k => items[(int)Math.Round(k * (items.Count - 1.0) / (most - 1))]);

    /// <summary>One of its files; with no rows if it has none of that name.</summary>
    public Columns Table(string path) => IsOwn(path) ? new Columns(path) : new Columns();

    /// <summary>The case's exact solution at some points; nothing without one, or without a time.</summary>
    public OrderedDictionary<string, double[]> Exact(IReadOnlyList<Point> points, double? time) =>
        (Case?.Exact is { } flow && time is not null
            ? Optional($"exact in {Folder.Case}", () => States.Of(flow, points, time.Value))
            : null) ?? [];

    /// <summary>Reads from the mean fields. Null if there are none.</summary>
    public T? FromMeans<T>(Func<Snapshot, T> read)
        where T : class => IsOwn(Folder.MeanFields) ? From(Folder.MeanFields, read) : null;

    /// <summary>Reads from up to so many snapshots, evenly spread.</summary>
    public List<T> FromSnapshots<T>(int most, Func<Snapshot, T> read)
        where T : class => [.. Spread(Snapshots, most).Select(path => From(path, read)).OfType<T>()];

    /// <summary>Reads from the snapshot nearest to a time, or the last. Null if none can be read.</summary>
    public T? FromSnapshot<T>(double? time, Func<Snapshot, T> read)
        where T : class
    {
        var paths = Snapshots.Reverse();
        if (time is not null)
        {
            paths = paths.OrderBy(
                path => From<double?>(path, file => Math.Abs(file.Time - time.Value)) ?? double.MaxValue);
        }

        return paths.Select(path => From(path, read)).FirstOrDefault(result => result is not null);
    }

    private bool IsOwn(string file) => Signatures.IsOurs(file) && !history.OtherFiles.Contains(Path.GetFileName(file));

    private List<string> FilesOfFields()
    {
        var steps = Folder.Snapshots.Steps();
        var checkpoint = Folder.Checkpoints.Steps().TakeLast(1)
            .Where(step => Case is not null && steps.All(other => other == 0 && other < step));
        return
        [
            .. steps.Select(step => Folder.Snapshots[step]), .. checkpoint.Select(step => Folder.Checkpoints[step]),
        ];
    }

    private T? From<T>(string path, Func<Snapshot, T> use) => Optional(path, () =>
    {
        using var snapshot = new Snapshot(path, Case?.Problem);
        return use(snapshot);
    });

    // The HDF5 reader throws plain exceptions for a damaged file.
    private T? Optional<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            warn($"The report does without {path}, which cannot be read. {error.Message}");
            return default;
        }
    }
}
