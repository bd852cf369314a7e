using System.Globalization;
using System.Text;
using ClusterFlow.Decomposition;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>One of a run's CSV files, which the run may be writing to.</summary>
internal sealed class Columns
{
    private readonly OrderedDictionary<string, double[]> columns = [];

    /// <summary>A table without rows.</summary>
    public Columns()
    {
    }

    /// <summary>Reads the whole lines. A file that is absent has no rows.</summary>
    /// <exception cref="SetupException">A line is damaged.</exception>
    public Columns(string path)
    {
        string[] names = [];
        List<double>[] values = [];
        foreach (var (index, line) in WholeLines(path).Index().Where(line => line.Item.Length > 0))
        {
            string[] cells = line.Split(',', StringSplitOptions.TrimEntries);
            if (names.Length == 0)
            {
                (names, values) = (cells, Array.ConvertAll(cells, _ => new List<double>()));
                continue;
            }

            for (int k = 0; k < names.Length; k++)
            {
                values[k].Add(cells.Length == names.Length
                    && double.TryParse(cells[k], CultureInfo.InvariantCulture, out double value)
                        ? value
                        : throw new SetupException($"{path}, line {index + 1}: Expected {names.Length} numbers."));
            }
        }

        foreach (var (name, column) in names.Zip(values))
        {
            columns[name] = [.. column];
        }

        Count = values.FirstOrDefault()?.Count ?? 0;
    }

    public IEnumerable<string> Names => columns.Keys;

    public int Count { get; private init; }

    /// <summary>A column; one that the file lacks is all NaN, and so is not drawn.</summary>
    public double[] this[string name] => columns.GetValueOrDefault(name) ?? [.. Enumerable.Repeat(double.NaN, Count)];

    public bool Has(string name) => columns.ContainsKey(name);

    /// <summary>These rows, after those of earlier steps from a table that may have other columns.</summary>
    public Columns After(Columns earlier)
    {
        int count = earlier["step"].Count(step => Count == 0 || step < this["step"][0]);
        var joined = new Columns { Count = count + Count };
        foreach (string name in Names.Union(earlier.Names))
        {
            joined.columns[name] = [.. earlier[name][..count], .. this[name]];
        }

        return joined;
    }

    /// <summary>Of a file that may be absent, or being written.</summary>
    public static IEnumerable<string> WholeLines(string path)
    {
        if (!File.Exists(path))
        {
            yield break;
        }

        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        var line = new StringBuilder();
        for (int letter; (letter = reader.Read()) >= 0;)
        {
            if (letter == '\n')
            {
                yield return line.ToString().TrimEnd('\r');
                line.Clear();
            }
            else
            {
                line.Append((char)letter);
            }
        }
    }
}
