using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ClusterFlow.Decomposition;

namespace ClusterFlow.IO;

/// <summary>Columns of numbers from a spreadsheet in any locale, a Fortran program or a digitised plot.</summary>
internal sealed partial class NumberTable
{
    public const int MostMegabytes = 64;

    private readonly string path;
    private readonly string[] lines;
    private readonly List<(int Line, string[] Cells)> rows;

    /// <summary>The lines above the numbers that have a word for each column. Units may follow the names.</summary>
    private readonly List<string[]> headers;

    /// <exception cref="SetupException">The file is not a table of at least two columns.</exception>
    public NumberTable(string path)
    {
        this.path = path;

        // Digits are the same in every code page, so a µ or a ° in a heading need not be understood.
        lines = TextFile.Read(path, MostMegabytes, Encoding.Latin1).Split('\n');
        var filled = lines.Select((line, index) => (Line: index + 1, Cells: Cells(Comment().Replace(line, ""))))
            .Where(row => row.Cells.Any(cell => cell != "")).ToList();
        rows = FirstRow(filled.ConvertAll(row => row.Cells)) is >= 0 and var start
            ? filled[start..]
            : throw new SetupException($"{path}: There are no rows of numbers. Give at least two columns.");
        int count = rows.Max(row => row.Cells.Length);
        rows = rows.ConvertAll(row => row.Cells.Length < count ? (row.Line, WithGaps(row.Line, count)) : row);
        headers = HeadersIn(lines[..(rows[0].Line - 1)], count, lines[rows[0].Line - 1]);
        Names = headers.LastOrDefault(words => !words.All(IsUnit), [.. Enumerable.Repeat("", count)]);
    }

    /// <summary>One for each column; empty where the file gives none.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The line of each row, counted from 1.</summary>
    public IEnumerable<int> Lines => rows.Select(row => row.Line);

    /// <summary>NaN stands for an empty cell.</summary>
    /// <exception cref="SetupException">A cell is not a number.</exception>
    public double[] Column(int index)
    {
        var cells = rows.ConvertAll(row => (row.Line, Text: row.Cells.ElementAtOrDefault(index) ?? ""));
        if (cells.Find(cell => cell.Text.Contains(',') && IsNumber(cell.Text)) is (var line, { } comma)
            && HasDecimalPoints())
        {
            throw Fault(
                line, $"{Spelling.Quoted(comma)} has a comma, and other numbers a point. Remove thousands separators.");
        }

        return [.. cells.Select(
            cell => Number(cell.Text) ?? throw Fault(cell.Line, $"{Spelling.Quoted(cell.Text)} is not a number."))];
    }

    /// <summary>Those with this very name; else, but for a unit in brackets; else, in any letter case.</summary>
    public IReadOnlyList<int> ColumnsNamed(string name)
    {
        static string Bare(string heading) => Unit().Replace(heading, "");
        Func<string, bool>[] tests =
        [
            heading => heading == name.Trim(),
            heading => Bare(heading) == name.Trim(),
            heading => Bare(heading).Equals(name.Trim(), StringComparison.OrdinalIgnoreCase),
        ];
        var matches =
            from test in tests
            from words in Enumerable.Reverse(headers)
            select Enumerable.Range(0, words.Length).Where(column => test(words[column])).ToList();
        return matches.FirstOrDefault(columns => columns.Count > 0, []);
    }

    /// <summary>Which line the numbers start in, or −1.</summary>
    private static int FirstRow(List<string[]> lines)
    {
        int start = lines.FindIndex(cells => cells.Length > 1 && IsNumber(cells.First(cell => cell != "")));
        if (start < 0)
        {
            // The first column may hold labels.
            return lines.FindIndex(cells => cells.Count(IsNumber) > 1);
        }

        // Right under the names, a line with a slip in its first cell is no title, and must not be passed over.
        bool IsAsWide(string[] cells) => cells.Length == lines[start].Length;
        int names = lines[..start].FindLastIndex(cells => !(IsAsWide(cells) && cells[1..].All(IsNumber)));
        return names >= 0 && IsAsWide(lines[names]) && !lines[names].Any(IsNumber) ? names + 1 : start;
    }

    /// <summary>From comments such as "Column 3: dissipation", or else the lines with a word for each.</summary>
    private static List<string[]> HeadersIn(string[] preamble, int count, string firstRow)
    {
        var described = preamble.Select(line => Description().Match(line)).Where(match => match.Success)
            .ToLookup(match => match.Groups["number"].Value, match => match.Groups["name"].Value.Trim());
        if (described.Count > 0)
        {
            return [[.. Enumerable.Range(1, count).Select(k => described[$"{k}"].FirstOrDefault(""))]];
        }

        // The last columns may have a name and no numbers.
        int room = count + firstRow.Reverse().TakeWhile(",;\t ".Contains).Count(c => c != ' ');
        return
        [
            .. from line in preamble
               let text = Marker().Replace(line, "")
               let ways = (string[][])
                   [Split(text, '\t'), Split(text, ','), Cells(text), Words(Unit().Replace(text, ""))]
               let words = Array.Find(ways, way => way.Length >= count && way.Length <= room)
               where words is not null && words.Any(word => word != "")
               select words[..count],
        ];
    }

    /// <summary>A comma separates only where nothing else does; otherwise it is a decimal comma.</summary>
    private static string[] Cells(string line)
    {
        string[] words = Words(line);
        bool isSpaced = words.Length > 1 && (line.Contains('\t') || !line.Contains(',') || words.All(IsNumber))
            && !words.Any(word => word is [',', ..] or [.., ',']);
        return line.Contains(';') ? Split(line, ';')
            : line.Contains('|') ? Split(line.Trim().Trim('|'), '|')
            : isSpaced ? words
            : Split(line, ',');
    }

    private static string[] Words(string line) =>
        [.. Word().Matches(line).Select(word => word.Value.Trim('"').Trim())];

    /// <summary>Without the empty cells at the end, which spreadsheets add for columns that were once used.</summary>
    private static string[] Split(string line, char separator)
    {
        bool isQuoted = false;
        string marked = string.Concat(line.Select(c => (isQuoted ^= c == '"') || c != separator ? c : '\n'));
        marked = marked.TrimEnd();
        return marked.Length == 0 ? [] : Array.ConvertAll(marked.Split('\n'), cell => cell.Trim().Trim('"').Trim());
    }

    private static bool IsNumber(string cell) => cell != "" && Number(cell) is not null;

    private static bool IsUnit(string word) => Unit().Replace(word, "") == "";

    private static double? Number(string cell)
    {
        string plain = cell.Replace(',', '.').Replace('−', '-').Replace('D', 'e').Replace('d', 'e');
        return cell.Length == 0 ? double.NaN
            : double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
            : null;
    }

    [GeneratedRegex("(#|%|!|//).*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^\s*([#%!/]+\s*|variables\s*=)", RegexOptions.IgnoreCase)]
    private static partial Regex Marker();

    [GeneratedRegex("\"[^\"]*\"(?!\\S)|\\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\s*(\[[^\]]*\]|\([^)]*\))")]
    private static partial Regex Unit();

    [GeneratedRegex(@"^\W*col(umn)?\s*(?<number>[0-9]+)\s*[:=](?<name>.*)", RegexOptions.IgnoreCase)]
    private static partial Regex Description();

    /// <summary>The cells of a row that has fewer than others. Separators say which are empty; spaces do not.</summary>
    private string[] WithGaps(int line, int count)
    {
        string text = Comment().Replace(lines[line - 1], "");
        return text.Contains('\t') && Split(text, '\t') is var cells && cells.Length <= count ? cells
            : text.AsSpan().ContainsAny(",;|") ? Cells(text)
            : throw Fault(line, $"Expected {count} values like other rows, but found {Spelling.Quoted(text.Trim())}.");
    }

    private bool HasDecimalPoints() => rows.Exists(row => row.Cells.Any(cell => cell.Contains('.') && IsNumber(cell)));

    private SetupException Fault(int line, string cause) => new($"{path}, line {line}: {cause}");
}
