using System.Globalization;
using System.Text.RegularExpressions;
using ClusterFlow.Decomposition;

namespace ClusterFlow.Cli.Commands;

/// <summary>Reads the values of options. An absent one is null, and a bad one a <see cref="SetupException"/>.</summary>
internal static partial class OptionValues
{
    /// <summary>A whole number, which may be written as 1e6.</summary>
    public static long? Count(string option, string? text, long least, long most) => text is null
        ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw new SetupException($"{option} takes a whole number from {least} to {most}, not '{text}'.");

    /// <summary>A finite number. .NET's own reading would take a comma for a separator of thousands.</summary>
    public static double? Number(string option, string? text) => text is null
        ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : throw new SetupException(
                $"{option} takes one finite number, with a point for decimals and no comma, not '{text}'.");

    /// <summary>
    /// A warning if a list of two looks more like one number with a comma in it, as 300,5 and 1,5e5 do.
    /// </summary>
    public static string? DoubtAboutList(string option, string? text) =>
        PairPattern().Match(text ?? "") is { Success: true, Groups: [_, var first, var second, var exponent] }
        && (exponent.Success || second.Value[0] == '0' || second.Length < first.Length)
            ? $"{option} {text} is read as two values, {first} and {second}{exponent}. Write decimals with a point."
            : null;

    public static (int AlongY, int AlongZ)? Pencils(string? text) => text is null
        ? null
        : PencilsPattern().Match(text) is { Success: true } match
            ? (Part(match, "y"), Part(match, "z"))
            : throw new SetupException($"--pencils takes the ranks along y and along z, such as 2x4, not '{text}'.");

    /// <summary>A time limit as Slurm writes it; null for none, which is also what Slurm means by zero.</summary>
    public static TimeSpan? WallTime(string? text)
    {
        if (text?.Trim().ToUpperInvariant() is null or "UNLIMITED" or "INFINITE")
        {
            return null;
        }

        var match = WallTimePattern().Match(text.Trim());
        if (!match.Success)
        {
            throw new SetupException(
                "--wall-time takes minutes, minutes:seconds, hours:minutes:seconds, days-hours, days-hours:minutes " +
                $"or days-hours:minutes:seconds, not '{text}'.");
        }

        var limit = new TimeSpan(Part(match, "d"), Part(match, "h"), Part(match, "m"), Part(match, "s"));
        return limit > TimeSpan.Zero ? limit : null;
    }

    private static int Part(Match match, string part) =>
        match.Groups[part].Success ? int.Parse(match.Groups[part].Value, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(@"^([0-9]+),([0-9]+)([eE][+-]?[0-9]+)?$")]
    private static partial Regex PairPattern();

    [GeneratedRegex("^(?<y>[0-9]{1,9})[xX](?<z>[0-9]{1,9})$")]
    private static partial Regex PencilsPattern();

    [GeneratedRegex(
        """
        ^( (?<d>[0-9]{1,6}) - (?<h>[0-9]{1,6}) ( :(?<m>[0-9]{1,9}) ( :(?<s>[0-9]{1,9}) )? )?
         | (?<h>[0-9]{1,6}) : (?<m>[0-9]{1,9}) : (?<s>[0-9]{1,9})
         | (?<m>[0-9]{1,9}) ( :(?<s>[0-9]{1,9}) )?
        )$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex WallTimePattern();
}
