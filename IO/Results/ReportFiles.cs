using System.Text.RegularExpressions;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Output;

namespace ClusterFlow.IO.Results;

/// <summary>A report's page and images in a folder. Only images that the page links to belong to it.</summary>
internal sealed partial class ReportFiles(string folder)
{
    public string PagePath => Path.Combine(folder, "report.html");

    public static string ImageName(string figure) => $"report-{figure}.svg";

    /// <summary>Replaces an earlier report, with the images that this one has no use for.</summary>
    /// <param name="html">The page.</param>
    /// <param name="images">The text of each, by the name of its file.</param>
    /// <exception cref="SetupException">A file of the user's is in the way. Nothing has been written.</exception>
    public void Write(string html, IReadOnlyDictionary<string, string> images)
    {
        var files = images.ToDictionary(image => Path.Combine(folder, image.Key), image => image.Value);
        string[] paths = [PagePath, .. files.Keys];
        if (paths.Concat(paths.Select(Disk.DraftOf)).FirstOrDefault(Signatures.IsInTheWay) is { } other)
        {
            throw new SetupException(
                $"{other} was not written by ClusterFlow, and the report would replace it. " +
                "Move it, or choose another folder with --output.");
        }

        var stale = LinkedImages().Except(files.Keys).ToList();
        foreach (var (path, svg) in files)
        {
            Disk.Replace(path, svg);
        }

        Disk.Replace(PagePath, html);
        stale.ForEach(File.Delete);
    }

    public void Remove()
    {
        LinkedImages().ForEach(File.Delete);
        if (Signatures.IsOurs(PagePath))
        {
            File.Delete(PagePath);
        }
    }

    private List<string> LinkedImages() => Signatures.IsOurs(PagePath)
        ? [.. Link().Matches(File.ReadAllText(PagePath))
            .Select(link => Path.Combine(folder, link.Groups[1].Value))
            .Where(Signatures.IsOurs)]
        : [];

    [GeneratedRegex("""<a href="(report-[a-z0-9-]+\.svg)">""")]
    private static partial Regex Link();
}
