using System.Text.RegularExpressions;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Output;

namespace ClusterFlow.IO.Results;

/// <summary>
/// What in an output folder is the run's, and the removal of it. A file is the run's if it has one of our names and
/// <see cref="Signatures"/>, and was not there before the run began.
/// </summary>
internal sealed partial class FolderContents
{
    private readonly OutputFolder folder;

    public FolderContents(OutputFolder folder)
    {
        this.folder = folder;
        HoldsRun = folder.HoldsRun;
        var names = Names().Where(name => ResultName().IsMatch(name));
        Others = HoldsRun
            ? [.. names.Intersect(RunHistory.Read(folder.History).OtherFiles)]
            : [.. names.Where(name => !name.EndsWith(Disk.DraftEnding, StringComparison.Ordinal))];
    }

    public bool HoldsRun { get; }

    /// <summary>The names of files that were there before the run, however much they may look like its own.</summary>
    public IReadOnlyList<string> Others { get; }

    /// <summary>Something of the user's that a run of the case would replace or fail on, if anything.</summary>
    /// <param name="output">What the case writes.</param>
    /// <param name="step">That from which the run goes on.</param>
    public string? InTheWayOf(OutputSettings output, long step)
    {
        string[] continued =
        [
            folder.Diagnostics,
            .. output.Probes is null ? [] : new[] { folder.Probes },
            .. output.Statistics is null ? [] : folder.StatisticsOf(output.Statistics),
        ];
        string[] written =
        [
            .. continued, folder.Summary, folder.History, folder["snapshots.xdmf"],
            .. (output.Snapshots?.Slices ?? []).Select(slice => folder[$"{SnapshotWriter.NameOf(slice)}.xdmf"]),
        ];
        string[] setAside = [folder.Diagnostics, folder.Probes, .. folder.Statistics];
        string[] paths =
        [
            .. written, .. written.Append(folder.Case).Select(Disk.DraftOf),
            .. setAside.Where(path => step > 0 && IsOwn(path)).Select(path => EarlierFiles.PathOf(path, step)),
        ];
        string[] unclaimed = HoldsRun ? [] : [folder.Case, .. folder.Snapshots.Entries, .. folder.Checkpoints.Entries];
        return paths.Where(path => Path.Exists(path) && !IsOwn(path))
            .Concat(unclaimed.Where(Path.Exists))
            .Concat(new[] { folder.Snapshots.Folder, folder.Checkpoints.Folder }.Where(IsNoFolder))
            .FirstOrDefault();
    }

    /// <summary>Whether a file exists that the run may change or remove.</summary>
    public bool IsOwn(string path) => !Others.Contains(Path.GetFileName(path)) && Signatures.IsDisposable(path);

    /// <summary>Removes the results of an earlier run, and nothing else.</summary>
    /// <param name="sparing">A checkpoint to leave in place, since it is the only copy of the state.</param>
    public void Clear(string? sparing)
    {
        // Checkpoints go first: if this is cut short, none may remain whose earlier output is gone.
        Remove(folder.Summary);
        folder.Checkpoints.RemoveAfter(-1, sparing);
        var report = new ReportFiles(folder.Path);
        if (IsOwn(report.PagePath))
        {
            report.Remove();
        }

        Remove(Names().Where(name => ResultName().IsMatch(name)).Select(name => folder[name]));
        folder.Snapshots.RemoveAfter(-1);
    }

    /// <summary>Takes the results back to a step, and removes the files that are made anew.</summary>
    public void Rewind(long step)
    {
        Remove(folder.Summary);
        folder.Checkpoints.RemoveAfter(step);
        Remove(Names().Where(name => SeriesOfSnapshots().IsMatch(name)).Select(name => folder[name]));
        folder.Snapshots.RemoveAfter(step);
        Remove(folder.Statistics);
        Remove(folder.Statistics.SelectMany(EarlierFiles.Of).Where(file => file.Step > step).Select(file => file.Path));
        RewindSeries(folder.Diagnostics, step);
        RewindSeries(folder.Probes, step);
    }

    /// <summary>Keeps the statistics that were written with the checkpoint of a step under another name.</summary>
    public void SetStatisticsAside(long step)
    {
        // If that has been done, a run has died after it, and what is there now is already the new statistics.
        foreach (string path in folder.Statistics.Where(path => IsOwn(path) && !IsOwn(EarlierFiles.PathOf(path, step))))
        {
            if (path == folder.MeanFieldsIndex)
            {
                string Item(string file) => $">{Path.GetFileName(file)}:/";
                string renamed = EarlierFiles.PathOf(folder.MeanFields, step);
                Disk.Replace(path, File.ReadAllText(path).Replace(Item(folder.MeanFields), Item(renamed)));
            }

            File.Move(path, EarlierFiles.PathOf(path, step));
        }
    }

    private static bool IsNoFolder(string path) => Path.Exists(path) && !Directory.Exists(path);

    /// <summary>The file that was being written on the way to the step becomes the current one again.</summary>
    private void RewindSeries(string path, long step)
    {
        var later = EarlierFiles.Of(path).Where(file => file.Step >= step && IsOwn(file.Path)).Reverse();
        foreach (var file in later.Where(_ => !Path.Exists(path) || IsOwn(path)))
        {
            File.Move(file.Path, path, overwrite: true);
        }

        if (IsOwn(path))
        {
            SeriesFile.EndAt(path, step);
        }
    }

    private IEnumerable<string> Names() => Directory.Exists(folder.Path)
        ? Directory.GetFiles(folder.Path).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)
        : [];

    private void Remove(params IEnumerable<string> paths) => paths.Where(IsOwn).ToList().ForEach(File.Delete);

    [GeneratedRegex(
        """
        ^( (diagnostics|probes|statistics|wall-units-[xyz]_(min|max)|spectra-[xyz]) (-before-step-[0-9]+)? \.csv
         | statistics (-before-step-[0-9]+)? \.(json|h5|xdmf)
         | summary\.json | report\.html | (snapshots|slice_[xyz]_[0-9]+)\.xdmf
        ) (\.partial)?$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ResultName();

    [GeneratedRegex(@"^(snapshots|slice_[xyz]_[0-9]+)\.xdmf(\.partial)?$")]
    private static partial Regex SeriesOfSnapshots();
}
