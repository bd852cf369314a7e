using System.Buffers;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ClusterFlow.IO.Cases.Json;

/// <summary>Says in a user's words why a text is not JSON.</summary>
/// <param name="text">All of the text.</param>
/// <param name="last">The last token that was read. A key includes its colon.</param>
/// <param name="end">Where that token ends.</param>
/// <param name="stop">Where the reader gave up.</param>
/// <param name="closer">The bracket that ends the innermost section or list, or null outside all.</param>
internal sealed partial class JsonSlip(string text, JsonTokenType last, int end, int stop, char? closer)
{
    private const string DoubleQuotes = "Write keys, names and formulas between straight double quotes: \".";
    private const string Decimals = "Write decimals with a point, and no separators between thousands.";
    private const string Formula = "A formula needs double quotes around it, as in \"2*pi\".";

    private static readonly SearchValues<char> CurlyQuotes = SearchValues.Create("“”„‟‘’‚«»＂");
    private static readonly SearchValues<char> NumberParts = SearchValues.Create("0123456789.eE+-");

    /// <summary>The cause, and the index of the character to point at.</summary>
    public (string Cause, int Offset) Explain()
    {
        int next = Skip(end);
        bool followsValue = last is not (JsonTokenType.None or JsonTokenType.PropertyName
            or JsonTokenType.StartObject or JsonTokenType.StartArray);
        bool hasComma = followsValue && closer is not null && At(next) == ',';
        int start = hasComma ? Skip(next + 1) : next;
        bool needsSeparator = followsValue && !hasComma;
        bool needsKey = closer == '}' && last != JsonTokenType.PropertyName;
        return AnywhereAt(start)
            ?? (At(start) == '"' && !needsSeparator ? InQuotes(start) : null)
            ?? AnywhereAt(stop)
            ?? UnclosedQuote(start)
            ?? (needsSeparator ? AfterValue(start) : needsKey ? Key(start) : Value(start));
    }

    [GeneratedRegex(@"\G(?:[ \t\r\n]+|//.*|/\*(?s:.*?)\*/)*")]
    private static partial Regex Blank();

    [GeneratedRegex(@"\G[^,\]}\r\n]*")]
    private static partial Regex Word();

    [GeneratedRegex(@"^(?i:true|false|none|null|yes|no|nil)$")]
    private static partial Regex Literal();

    [GeneratedRegex(@"^[-+]?[0-9]+([_' ][0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[-+−–]?[0-9]*\.?[0-9]*([eEdD][-+−–]?[0-9]*)?$")]
    private static partial Regex LooseNumber();

    [GeneratedRegex(@"^-?[0-9.]+([eE][-+]?[0-9]+)? *(?!pi$)[°\p{L}][\p{L}/0-9 ]*$")]
    private static partial Regex WithUnit();

    private char? At(int offset) => offset >= 0 && offset < text.Length ? text[offset] : null;

    private int Skip(int offset) => offset + Blank().Match(text, offset).Length;

    /// <summary>What is wrong wherever it stands.</summary>
    private (string, int)? AnywhereAt(int offset) => At(offset) switch
    {
        '\u00A0' or '\u202F' => ("This is a no-break space. Replace it with an ordinary space.", offset),
        > '\u007F' and var letter
            when char.IsWhiteSpace(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.Format =>
            ($"This is the invisible character U+{(int)letter:X4}. Delete it.", offset),
        { } letter when CurlyQuotes.Contains(letter) => ($"This is a curly quote. {DoubleQuotes}", offset),
        '\'' when !char.IsAsciiDigit(At(offset - 1) ?? ' ') => ($"This is a single quote. {DoubleQuotes}", offset),
        '#' or '%' or '!' => ($"A comment starts with //, not with {text[offset]}.", offset),
        '/' when At(offset + 1) == '*' => ("This comment has no closing */.", offset),
        _ => null,
    };

    private (string, int)? InQuotes(int start)
    {
        int close = start + 1;
        while (close < stop && text[close] != '"')
        {
            close += text[close] == '\\' ? 2 : 1;
        }

        int backslash = text.LastIndexOf('\\', Math.Min(stop, text.Length - 1));
        return CurlyQuoteIn(start, Math.Min(close, stop)) is { } curly && At(stop - 1) != '\\' ? curly
            : close < stop ? ("A key is followed by a colon.", stop)
            : At(stop) is '\n' or null && text[start..stop].Contains("\\\"", StringComparison.Ordinal)
                ? Backslash(backslash)
            : At(stop) is '\n' or null ? ("The closing quote is missing. A text cannot go on to the next line.", stop)
            : char.IsControl(text[stop]) ? ("A tab or other control character cannot stand between quotes.", stop)
            : Backslash(backslash);
    }

    private static (string, int) Backslash(int offset) =>
        ("A backslash starts an escape. Write paths with /, or double each backslash.", offset);

    /// <summary>A text whose quote is not closed runs on to the next one, and the reader fails only there.</summary>
    private (string, int)? UnclosedQuote(int start) =>
        last == JsonTokenType.String && start == end && char.IsLetter(At(start) ?? ' ')
            ? CurlyQuoteIn(text.LastIndexOf('"', end - 2), end)
                ?? ("A quote is missing before this, or one stands inside a text, where it is written \\\".", start)
            : null;

    private (string, int)? CurlyQuoteIn(int from, int to) =>
        text.AsSpan(from..to).IndexOfAny(CurlyQuotes) is >= 0 and var index ? AnywhereAt(from + index) : null;

    private (string, int) AfterValue(int start) => At(start) switch
    {
        _ when closer is null => ("The case has ended before this. Is there one } too many above?", start),
        null or '}' or ']' => Unclosed(start),
        ';' => ("Separate entries with commas, not semicolons.", start),
        ':' when closer == ']' => ("A key cannot stand in a list. Is a ] missing before it?", start),
        '+' or '*' or '/' or '^' => (Formula, start),
        '-' when !char.IsAsciiDigit(At(start + 1) ?? ' ') => (Formula, start),
        { } letter when last == JsonTokenType.Number && (char.IsLetterOrDigit(letter) || letter == '°')
            && closer == '}' && !text.AsSpan(end..start).Contains('\n') =>
            Value(text.AsSpan(0, end).LastIndexOfAnyExcept(NumberParts) + 1),
        _ => ("A comma is missing before this.", start),
    };

    private (string, int) Key(int start) => At(start) switch
    {
        null or ']' => Unclosed(start),
        ',' => ("This comma follows no entry.", start),
        >= '0' and <= '9' when last == JsonTokenType.Number && start == end + 1 => (Decimals, end),
        >= '0' and <= '9' or '-' or '.' or '[' or '{' => ("This needs a key. A list stands between [ and ].", start),
        _ => ($"A key needs quotes. {DoubleQuotes}", start),
    };

    private (string, int) Value(int start)
    {
        string word = Word().Match(text, start).Value.Split("//")[0].Trim();
        return At(start) switch
        {
            null when closer is not null => Unclosed(start),
            _ when closer is null => ("A case is a JSON object, between { and }.", start),
            '}' when closer == ']' => Unclosed(start),
            ',' or '}' or ']' or ':' => ("A value is missing here.", start),
            '0' when last == JsonTokenType.Number && start == end + 1 && word.All(char.IsAsciiDigit) => (Decimals, end),
            '(' when !word.Contains(')') => ("A list stands between [ and ].", start),
            _ when At(stop) == ';' => ("Separate entries with commas, not semicolons.", stop),
            _ when stop == text.Length && word.All(char.IsAsciiDigit) => Unclosed(stop),
            _ when Literal().IsMatch(word) => ("Write true, false or null, in small letters.", start),
            _ when word.TrimStart('-') is "NaN" or "Infinity" => ("A number must be finite.", start),
            _ when Grouped().IsMatch(word) => (Decimals, start),
            _ when word.Any(char.IsAsciiDigit) && LooseNumber().IsMatch(word) =>
                ("Write numbers as in -0.5, 5.0 or 1e-3: digits on both sides of a point, no + in front.", start),
            _ when WithUnit().IsMatch(word) => ("Numbers take no unit: all are in SI units.", start),
            _ when word.Any(letter => "+*/^(".Contains(letter)) => (Formula, start),
            _ => ("A name or a formula needs double quotes around it.", start),
        };
    }

    private (string, int) Unclosed(int offset) => offset < text.Length
        ? ($"A {closer} is missing before this.", offset)
        : ($"The file ends before a closing {closer}.", text.TrimEnd().Length);
}
