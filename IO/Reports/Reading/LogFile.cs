using System.Text.RegularExpressions;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>What a run's log tells of the releases that ran, and of what they warned.</summary>
internal sealed partial record LogFile(IReadOnlyList<string> Versions, IReadOnlyList<string> Warnings)
{
    public static LogFile Read(string path)
    {
        var entries = Columns.WholeLines(path).Select(line => Entry().Match(line)).Where(line => line.Success).ToList();
        string[] All(string group) =>
            [.. entries.Select(entry => entry.Groups[group].Value).Where(text => text.Length > 0).Distinct()];
        return new(All("version"), All("warning"));
    }

    [GeneratedRegex(@"^[0-9-]{10} [0-9:]{8} [+-][0-9:]{5} (WRN (?<warning>.*)|DBG ClusterFlow (?<version>\S+): )")]
    private static partial Regex Entry();
}
