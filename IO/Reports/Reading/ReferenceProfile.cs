using ClusterFlow.Decomposition;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>Someone else's values along a line, in the units of the figures. Columns go by their names.</summary>
internal sealed class ReferenceProfile
{
    private static readonly string[] Abscissae = ["x", "y", "z", Line.Distance];

    private static readonly Dictionary<string, string> Symbols = new()
    {
        ["density"] = "rho",
        ["pressure"] = "p",
        ["temperature"] = "T",
        ["velocity_x"] = "u",
        ["velocity_y"] = "v",
        ["velocity_z"] = "w",
        ["skin_friction"] = "cf",
    };

    private readonly NumberTable table;

    /// <exception cref="SetupException">The file is no table, or names no position.</exception>
    public ReferenceProfile(string path)
    {
        (Path, table) = (path, new NumberTable(path));
        if (!Abscissae.Any(Has))
        {
            throw new SetupException(
                $"{path}: No column is named x, y, z or {Line.Distance}. Give a header such as: x, density, pressure.");
        }
    }

    public string Path { get; }

    /// <summary>Whether any values have been asked for and found.</summary>
    public bool IsUsed { get; private set; }

    public bool Has(string name) => ColumnOf(name) is not null;

    /// <summary>A field over an abscissa, in rising order of that; null if the file lacks either.</summary>
    /// <exception cref="SetupException">A cell is not a number.</exception>
    public (double[] X, double[] Y)? Of(string field, string abscissa)
    {
        if (ColumnOf(abscissa) is not { } along || ColumnOf(field) is not { } values)
        {
            return null;
        }

        var (x, y) = (table.Column(along), table.Column(values));
        Array.Sort(x, y);
        IsUsed = true;
        return (x, y);
    }

    private int? ColumnOf(string name) => table.ColumnsNamed(name)
        .Concat(Symbols.TryGetValue(name, out string? symbol) ? table.ColumnsNamed(symbol) : [])
        .Select(column => (int?)column).FirstOrDefault();
}
