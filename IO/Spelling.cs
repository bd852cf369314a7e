using Fastenshtein;

namespace ClusterFlow.IO;

/// <summary>Matches what users type with the names that are valid.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;

    /// <summary>Up to this length, another letter tends to make another word: cos and cot, wall and well.</summary>
    private const int ShortWord = 4;

    /// <summary>Below this length, two letters do: methane and methanol.</summary>
    private const int LongWord = 10;

    private const int ShortestAbbreviation = 3;

    /// <summary>Whether two names differ only in letter case and in how their words are joined.</summary>
    public static bool AreAlike(string a, string b) => Folded(a) == Folded(b);

    /// <summary>
    /// The one valid name of which the word is a misspelling or the start, or null. No hint is better than one that
    /// leads to other physics, so a word that could be a name in its own right has none.
    /// </summary>
    public static string? Nearest(string typed, IEnumerable<string> valid)
    {
        string word = Folded(Shortened(typed));
        var nearest = valid.Distinct()
            .GroupBy(name => Slips(word, Folded(Shortened(name))))
            .MinBy(names => names.Key ?? int.MaxValue);
        return nearest is { Key: not null } && nearest.ToList() is [var only] ? only : null;
    }

    /// <summary>A sentence to append to a message, or nothing.</summary>
    public static string Suggestion(string typed, IEnumerable<string> valid) =>
        Nearest(typed, valid) is { } name ? $" Did you mean {Quoted(name)}?" : "";

    public static string Quoted(string text) => $"\"{Printable(Shortened(text))}\"";

    /// <summary>The text without the control characters that a terminal would act on.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    public static string Shortened(string text) => text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text;

    /// <summary>Two lines to append to a message: the text around an offset, and a caret under it.</summary>
    public static string Excerpt(string text, int offset)
    {
        const int Reach = 40;
        int start = Math.Max(0, offset - Reach);
        string shown = Printable(text[start..Math.Min(text.Length, offset + Reach)]);
        return $"\n  {shown}\n  {new string(' ', offset - start)}^";
    }

    public static string Folded(string name) =>
        string.Concat(name.Where(letter => letter is not ('-' or '_' or ' ' or '–'))).ToUpperInvariant();

    /// <summary>How many slips of the hand turn a name into the word; null if the word may be meant as it is.</summary>
    private static int? Slips(string word, string name)
    {
        if (word == name)
        {
            return 0;
        }

        // Another first letter or number makes another thing: ethane and methane, rk3 and rk4.
        if (word.Length < ShortestAbbreviation || !name.StartsWith(word[0]) || Digits(word) != Digits(name))
        {
            return null;
        }

        int edits = Levenshtein.Distance(word, name);
        if (word.StartsWith(name, StringComparison.Ordinal))
        {
            // So does a suffix, as in sinc or hydrogen-sulfide, unless it is a plural or a key that was hit twice.
            return edits == 1 && ((word[^1] == 'S' && char.IsLetter(name[^1])) || word[^1] == name[^1]) ? 1 : null;
        }

        bool isSwap = edits == 2 && word.Order().SequenceEqual(name.Order());

        // In a short name, the last letter tells siblings apart: keep-q and keep-s.
        bool isOtherLastLetter = word.Length == name.Length && word[..^1] == name[..^1] && name.Length < LongWord;
        return isSwap || (edits == 1 && word.Length < name.Length) ? 1
            : edits == 1 && name.Length > ShortWord && !isOtherLastLetter ? 1
            : edits == 2 && name.Length >= LongWord ? 2
            : name.StartsWith(word, StringComparison.Ordinal) ? 3
            : null;
    }

    private static string Digits(string word) => string.Concat(word.Where(char.IsDigit)).TrimStart('0');
}
