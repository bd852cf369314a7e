using System.Text.Json.Nodes;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Results;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>What a run has written so far. It is read without the folder's lock, so the run may go on.</summary>
internal sealed class Run
{
    private readonly Action<string> warn;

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
        Summary = RunSummary.Read(Folder.Summary);
        var history = RunHistory.Read(Folder.History);
        Parts = history.Parts;
        bool IsOwn(string file) => Signatures.IsOurs(file) && !history.OtherFiles.Contains(Path.GetFileName(file));
        Columns Own(string file) => IsOwn(file) ? new Columns(file) : new Columns();
        Statistics = Own(Folder.StatisticsTable);
        var means = IsOwn(Folder.StatisticsSummary) ? RunSummary.Read(Folder.StatisticsSummary) : null;
        Walls = means?["walls"] as JsonObject ?? [];
        Probes = [.. EarlierFiles.Of(Folder.Probes).Select(file => Own(file.Path)), Own(Folder.Probes)];
    }

    public OutputFolder Folder { get; }

    public string FolderName => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(Folder.Path)));

    public string Title => Case?.Title ?? FolderName;

    /// <summary>Null if it cannot be read, as when its fluid's file is on another machine.</summary>
    public Case? Case { get; }

    public Grid? Grid => Case?.Problem.Grid;

    /// <summary>Null until the run ends.</summary>
    public JsonObject? Summary { get; }

    public Columns Diagnostics { get; }

    public Columns Statistics { get; }

    /// <summary>The means over each wall, by names such as y_min.</summary>
    public JsonObject Walls { get; }

    /// <summary>A table for each set of probes that the run has had, oldest first.</summary>
    public IReadOnlyList<Columns> Probes { get; }

    /// <summary>Which case ran from which step; empty for a run of the first release.</summary>
    public IReadOnlyList<RunPart> Parts { get; }

    /// <summary>The times of the first and the last snapshot that can be read, if any can.</summary>
    public (double First, double Last)? SnapshotTimes()
    {
        var times = Folder.Snapshots.Steps().Select(step => From<double?>(Folder.Snapshots[step], file => file.Time))
            .OfType<double>().ToList();
        return times.Count > 0 ? (times.Min(), times.Max()) : null;
    }

    /// <summary>A number in a summary, or NaN.</summary>
    public static double Number(JsonNode? parent, string key) =>
        (parent as JsonObject)?[key] is JsonValue value && value.TryGetValue(out double number) ? number : double.NaN;

    /// <summary>Reads from the snapshot nearest to a time, or the last. Null if none can be read.</summary>
    public T? FromSnapshot<T>(double? time, Func<Snapshot, T> read)
        where T : class
    {
        var paths = Folder.Snapshots.Steps().Reverse().Select(step => Folder.Snapshots[step]);
        if (time is not null)
        {
            paths = paths.OrderBy(
                path => From<double?>(path, file => Math.Abs(file.Time - time.Value)) ?? double.MaxValue);
        }

        return paths.Select(path => From(path, read)).FirstOrDefault(result => result is not null);
    }

    private T? From<T>(string path, Func<Snapshot, T> use) => Optional(path, () =>
    {
        using var snapshot = new Snapshot(path);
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
