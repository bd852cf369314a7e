using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ClusterFlow.Decomposition;

namespace ClusterFlow.IO.Meshes;

/// <summary>Numbers as C and Fortran print them, between blanks, commas and line breaks.</summary>
internal sealed partial class TextNumbers : Plot3DNumbers
{
    /// <summary>2 GiB of them.</summary>
    private const int MostNumbers = 1 << 28;

    private const int HeadingLines = 2;

    private readonly List<double> values = [];
    private readonly List<long> heading = [];

    /// <exception cref="SetupException">The text holds something else.</exception>
    public TextNumbers(ReadOnlySpan<byte> text)
    {
        foreach (var range in text.SplitAny(" \t\r\n,\f\u001a"u8))
        {
            var word = text[range];
            if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            {
                values.Add(value);
            }
            else if (!word.IsEmpty && !TryAddFortran(Encoding.UTF8.GetString(word)))
            {
                throw new SetupException(
                    $"Line {1 + text[..range.Start].Count((byte)'\n')} has " +
                    $"{Spelling.Quoted(Encoding.UTF8.GetString(word))}, which is no number. " +
                    (range.End.Value == text.Length ? "Is the file truncated?" : "Is this a Plot3D file?"));
            }

            if (heading.Count < HeadingLines && text[range.End..] is [(byte)'\n' or (byte)'\r', ..]
                && values.Count > heading.Sum())
            {
                heading.Add(values.Count - heading.Sum());
            }
        }
    }

    public override string Units => "numbers";

    public override long Length => values.Count;

    public override int IntegerSize => 1;

    public override IReadOnlyList<int> RealSizes => [1];

    public override IReadOnlyList<long> Heading => heading;

    public override int? Integer(long at) =>
        at < Length && values[(int)at] is var value && value == (int)value ? (int)value : null;

    public override double Real(long at, int size) => values[(int)at];

    /// <summary>
    /// A repeat count, and an exponent with D or Q, or of three digits with no letter. In columns of fixed width, a
    /// minus sign may be all that parts two numbers.
    /// </summary>
    [GeneratedRegex(
        @"\G(?:([0-9]{1,9})\*)?([+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))" +
        @"(?:[EDQedq]([+-]?[0-9]+)|([+-][0-9]{3}))?(?=[+-]|\z)")]
    private static partial Regex Fortran();

    private bool TryAddFortran(string word)
    {
        int end = 0;
        for (var match = Fortran().Match(word); match.Success; match = match.NextMatch())
        {
            var parts = match.Groups;
            int repeats = parts[1].Success ? int.Parse(parts[1].ValueSpan, CultureInfo.InvariantCulture) : 1;
            if (repeats > MostNumbers - values.Count)
            {
                throw new SetupException($"It has more than the {MostNumbers} numbers that can be read.");
            }

            string exponent = parts[3].Success || parts[4].Success ? $"e{parts[3]}{parts[4]}" : "";
            double value = double.Parse($"{parts[2]}{exponent}", CultureInfo.InvariantCulture);
            values.AddRange(Enumerable.Repeat(value, repeats));
            end = match.Index + match.Length;
        }

        return end == word.Length;
    }
}
