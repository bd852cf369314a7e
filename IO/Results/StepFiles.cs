using System.Globalization;
using System.Text.RegularExpressions;
using ClusterFlow.IO.Output;

namespace ClusterFlow.IO.Results;

/// <summary>A folder with a file for each of some steps. What is not ours, by name or by content, is kept.</summary>
internal sealed partial record StepFiles(string Folder)
{
    public string this[long step] => Path.Combine(Folder, $"step-{step:D8}.h5");

    /// <summary>All that has the name of a step's file or of its draft.</summary>
    public IEnumerable<string> Entries => Directory.Exists(Folder)
        ? Directory.GetFileSystemEntries(Folder).Where(path => StepOf(Disk.WithoutDraftEnding(path)) is not null)
        : [];

    public static long? StepOf(string path) => Name().Match(Path.GetFileName(path)) is { Success: true } match
        ? long.Parse(match.Groups["step"].Value, CultureInfo.InvariantCulture)
        : null;

    /// <summary>The steps that have a file, whatever it holds, in rising order.</summary>
    public IReadOnlyList<long> Steps() => [.. Entries.Where(File.Exists).Select(StepOf).OfType<long>().Order()];

    /// <summary>The steps whose file is ours, in rising order.</summary>
    public IEnumerable<long> OwnSteps() => Steps().Where(step => Signatures.IsOurs(this[step]));

    /// <summary>Removes the files of later steps, newest first, and all drafts.</summary>
    /// <param name="step">The last to keep.</param>
    /// <param name="sparing">A file to leave in place.</param>
    public void RemoveAfter(long step, string? sparing = null)
    {
        var later = Entries.Where(path => !(StepOf(path) <= step)).OrderByDescending(StepOf);
        foreach (string path in later.Where(path => Signatures.IsDisposable(path) && !Disk.AreSame(path, sparing)))
        {
            File.Delete(path);
        }
    }

    /// <summary>Renames whatever has the name of a step's file and is not ours, or is damaged past telling.</summary>
    public void MakeRoomFor(long step)
    {
        foreach (string path in new[] { this[step], Disk.DraftOf(this[step]) }.Where(Signatures.IsInTheWay))
        {
            Disk.Keep(path);
        }
    }

    [GeneratedRegex(@"^step-(?<step>[0-9]{8}|[1-9][0-9]{8,17})\.h5$")]
    private static partial Regex Name();
}
