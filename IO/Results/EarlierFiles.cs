using System.Globalization;
using System.Text.RegularExpressions;

namespace ClusterFlow.IO.Results;

/// <summary>Results that a continued run could not go on with, such as probes-before-step-20.csv.</summary>
internal static partial class EarlierFiles
{
    /// <summary>Where a file goes that ends at a step.</summary>
    public static string PathOf(string path, long step) =>
        $"{Path.ChangeExtension(path, null)}-before-step-{step}{Path.GetExtension(path)}";

    /// <summary>Those of a file that we wrote, oldest first.</summary>
    public static IReadOnlyList<(string Path, long Step)> Of(string path) =>
    [
        .. from other in Directory.GetFiles(Path.GetDirectoryName(Path.GetFullPath(path))!)
           let match = Ending().Match(other)
           where match.Success
           let step = long.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
           where Path.GetFileName(PathOf(path, step)) == Path.GetFileName(other) && Signatures.IsOurs(other)
           orderby step
           select (PathOf(path, step), step),
    ];

    [GeneratedRegex(@"-before-step-([0-9]{1,18})\.\w+$")]
    private static partial Regex Ending();
}
