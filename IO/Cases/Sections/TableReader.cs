using System.Text.Json.Nodes;
using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Symbolic.Parsing;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>
/// Reads <c>tables</c>, each of which is a function for formulas. The case as it is recorded holds their numbers, so
/// that it needs no other file, and so that a restart sees if they have changed.
/// </summary>
/// <param name="scope">That of the case.</param>
/// <param name="folder">Paths are relative to it.</param>
internal sealed class TableReader(Scope scope, string folder)
{
    /// <summary>Over all tables, about half of what a case file may hold. Others are recorded by their path.</summary>
    public const int MostRecordedRows = 30_000;

    /// <summary>Its search lists take some 100 bytes for each row, on every rank.</summary>
    private const int MostRows = 1_000_000;

    private int recordedRows;

    /// <summary>Adds each table to the scope. Call it when the scope has its other functions.</summary>
    public void Read(Entry section)
    {
        foreach (string name in section.Keys().Where(name => section[name].IsPresent))
        {
            var entry = section[name];
            if (!FormulaParser.IsName(name))
            {
                throw entry.Fault("A name has only letters, digits and '_', and does not start with a digit.");
            }

            if (scope.HasFunction(name))
            {
                throw entry.Fault($"{name} is a function already. Choose another name.");
            }

            var table = ReadTable(entry);
            scope.AddFunction(new(name, ["x"], arguments => table.At(arguments[0])));
        }
    }

    private static List<(double From, double To)> ListedRows(Entry table)
    {
        double[] Numbers(string key) =>
        [
            .. table[key].Items("a list of numbers, or else a file beside it").Select(item =>
                item.AsNumber is { } number && double.IsFinite(number) ? number : throw item.Expected("a number")),
        ];
        var (from, to) = (Numbers("from"), Numbers("to"));
        return from.Length == to.Length
            ? [.. from.Zip(to)]
            : throw table["to"].Expected($"a list of {from.Length}, one for each entry of from");
    }

    private static List<(double From, double To)> RowsOf(NumberTable file, Entry table)
    {
        var (from, to) = (ColumnOf(file, table["from"], 0), ColumnOf(file, table["to"], 1));
        if (from == to && !(table["from"].IsPresent && table["to"].IsPresent))
        {
            throw table.Fault($"Both from and to would be column {from + 1}. Give both.");
        }

        var rows = table["file"].Blame(() => file.Column(from).Zip(file.Column(to), file.Lines).ToList());
        if (rows.Find(row => double.IsInfinity(row.First) || double.IsInfinity(row.Second)).Third is > 0 and var line)
        {
            throw table["file"].Fault($"Line {line} has a number that is not finite.");
        }

        if (rows.FindAll(row => double.IsNaN(row.First) != double.IsNaN(row.Second)) is [var gap, ..] gaps)
        {
            table["file"].Warn($"Rows that lack a value are left out: {gaps.Count}, the first in line {gap.Third}.");
        }

        return [.. rows.Where(row => !double.IsNaN(row.First + row.Second)).Select(row => (row.First, row.Second))];
    }

    private static int ColumnOf(NumberTable file, Entry entry, int usual)
    {
        int count = file.Names.Count;
        string choices = file.Names.Any(name => name != "")
            ? $"The columns are {string.Join(", ", file.Names.Select(Spelling.Quoted))}, or 1 to {count}."
            : $"The file names no columns, so give a number from 1 to {count}.";
        if (!entry.IsPresent)
        {
            return count == 2 ? usual : throw entry.Fault($"Missing; the file has more than two columns. {choices}");
        }

        if (entry.AsNumber is { } number)
        {
            return double.IsInteger(number) && number >= 1 && number <= count
                ? (int)number - 1
                : throw entry.Fault($"There is no column {number}. {choices}");
        }

        string name = entry.AsText ?? throw entry.Expected("the name of a column, or its number");
        return file.ColumnsNamed(name) switch
        {
            [var only] => only,
            [] => throw entry.Fault($"There is no column {Spelling.Quoted(name)}. {choices}"),
            _ => throw entry.Fault($"Several columns are called {Spelling.Quoted(name)}. {choices}"),
        };
    }

    /// <summary>By rising position, and each row once.</summary>
    private static (double[] From, double[] To) Sorted(List<(double From, double To)> given, Entry table)
    {
        var rows = given.Distinct().ToList();
        var sorted = rows.OrderBy(row => row.From).ToList();
        if (rows.Count is < 2 or > MostRows)
        {
            throw table.Fault($"A table needs from 2 to {MostRows} different rows, and this has {rows.Count}.");
        }

        foreach (var (a, b) in sorted.Zip(sorted.Skip(1)).Where(pair => pair.First.From == pair.Second.From))
        {
            throw table.Fault($"At {a.From} it has two values, {a.To} and {b.To}. A jump needs two close positions.");
        }

        if (!rows.SequenceEqual(sorted) && !rows.SequenceEqual(Enumerable.Reverse(sorted)))
        {
            table["from"].Warn("These values neither rise nor fall throughout, so the rows are sorted by them.");
        }

        return ([.. sorted.Select(row => row.From)], [.. sorted.Select(row => row.To)]);
    }

    private Interpolant ReadTable(Entry table)
    {
        table.WithKeys("file", "from", "to", "interpolation");
        bool isCubic = table["interpolation"].Optional?.Choice("linear", "cubic") == "cubic";
        string? path = table["file"].Optional?.FilePath(folder);
        var rows = path is null ? ListedRows(table) : RowsOf(table["file"].Blame(() => new NumberTable(path)), table);
        var (from, to) = Sorted(rows, table);
        if (path is not null && recordedRows + from.Length > MostRecordedRows)
        {
            table["file"].Rewrite(Path.GetFullPath(path));
        }
        else
        {
            recordedRows += from.Length;
            table.Record("file", null);
            table.Record("from", new JsonArray([.. from.Select(value => JsonValue.Create(value))]));
            table.Record("to", new JsonArray([.. to.Select(value => JsonValue.Create(value))]));
        }

        return isCubic ? Interpolant.Cubic(from, to) : Interpolant.Linear(from, to);
    }
}
