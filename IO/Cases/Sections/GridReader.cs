using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>grid</c>.</summary>
internal static class GridReader
{
    public const int MostCellsPerAxis = 100_000_000;
    public const int MostStretchedCells = 1_000_000;

    /// <summary>Up to here a count of bytes fits in 64 bits.</summary>
    private const double MostCells = 1e16;

    private static readonly string[] ShapeKeys = ["min", "max", "stretching", "mapping", "file"];

    public static IReadOnlyList<string> AxisNames { get; } = ["x", "y", "z"];

    /// <summary>The grid without its ends. A path is relative to the folder.</summary>
    public static Grid Read(Entry section, Scope scope, string folder)
    {
        section.Required("a section with cells, min and max").WithKeys(["cells", .. ShapeKeys]);
        if (section["file"].IsPresent)
        {
            RefuseBeside(section, "file");
            int[]? resampled = section["cells"].IsPresent ? Cells(section["cells"], scope) : null;
            return Unfolded(section["file"], MeshReader.Read(section, resampled, folder));
        }

        int[] cells = Cells(section["cells"], scope);
        if (section["mapping"].IsPresent)
        {
            RefuseBeside(section, "mapping");
            return Unfolded(section["mapping"], MappingReader.Read(section["mapping"], cells, scope));
        }

        var (min, max) = (section["min"].PerAxis(cells.Length), section["max"].PerAxis(cells.Length));
        var stretching = ByAxis(section["stretching"], cells.Length);
        return new([.. cells.Select((count, a) => Stretch(Span(count, min[a], max[a], scope), stretching[a], scope))]);
    }

    /// <summary>The entries x, y and z of a section, as far as the grid has those axes.</summary>
    public static Entry[] ByAxis(Entry section, int dimensions)
    {
        section.WithKeys(AxisNames);
        return AxisNames.Skip(dimensions).FirstOrDefault(name => section[name].IsPresent) is { } extra
            ? throw section[extra].Fault($"The grid has no {extra} axis.")
            : [.. AxisNames.Take(dimensions).Select(name => section[name])];
    }

    /// <summary>The index of the cell that holds a coordinate. A face belongs to the cell above it.</summary>
    public static int Locate(Entry entry, Axis axis, Scope scope)
    {
        double slack = 1e-9 * axis.Length / axis.Cells;
        double position = slack + Numbers.Checked(
            entry,
            scope.Number(entry),
            x => x >= axis.Min - slack && x <= axis.Max + slack,
            axis.IsCurved
                ? "from 0 to 1: along a curved axis, this is s and no length"
                : $"inside the grid, from {axis.Min} to {axis.Max}");
        int index = axis.Stretching is null
            ? (int)((position - axis.Min) / axis.Length * axis.Cells)
            : Array.FindLastIndex(axis.Faces(), face => face <= position);
        return Math.Clamp(index, 0, axis.Cells - 1);
    }

    private static int[] Cells(Entry entry, Scope scope)
    {
        const string Counts = "a list of 1, 2 or 3 cell counts";
        int[] cells = entry.Items(Counts) is { Count: >= 1 and <= 3 } counts
            ? [.. counts.Select(count => (int)scope.Count(count, MostCellsPerAxis))]
            : throw entry.Expected(Counts);
        return cells.Aggregate(1.0, (product, count) => product * count) is > MostCells and var total
            ? throw entry.Fault($"{total:G3} cells do not fit in the memory of any machine.")
            : cells;
    }

    private static void RefuseBeside(Entry section, string key)
    {
        if (Array.Find(ShapeKeys, other => other != key && section[other].IsPresent) is { } replaced)
        {
            throw section[replaced].Fault($"A {key} gives the whole shape of the grid, so drop {replaced}.");
        }
    }

    /// <summary>Of a large grid this sees only a sample. A run looks at every cell, each rank at its own.</summary>
    private static Grid Unfolded(Entry entry, Grid grid) => grid.Mapping is not null
        && new FoldSearch(grid).ByCorners(CurvedCells.Tiles(CurvedCells.Of(grid), CurvedCells.Affordable)) is { } fault
            ? throw entry.Fault(fault)
            : grid;

    private static Axis Span(int cells, Entry min, Entry max, Scope scope)
    {
        var axis = new Axis(cells, scope.Number(min), scope.Number(max));
        Numbers.Checked(max, axis.Max, end => end > axis.Min, $"above {min.Path}, {axis.Min}");
        double width = axis.Length / cells;
        return double.IsNormal(width * width * width) && width > 1e-14 * Math.Abs(axis.Max)
            ? axis
            : throw max.Fault($"Cells of width {width} m are beyond what double precision can hold here.");
    }

    private static Axis Stretch(Axis uniform, Entry entry, Scope scope)
    {
        if (!entry.IsPresent)
        {
            return uniform;
        }

        if (uniform.Cells > MostStretchedCells)
        {
            throw entry.Fault($"A stretched axis may have at most {MostStretchedCells} cells.");
        }

        var axis = uniform with { Stretching = scope.Formula(entry, Place.Stretching) };
        var (faces, centres) = (axis.Faces(), axis.Centres());
        int bad = Enumerable.Range(0, axis.Cells)
            .FirstOrDefault(i => !(faces[i] < centres[i] && centres[i] < faces[i + 1]), -1);
        return bad < 0 ? axis : throw entry.Fault(
            $"The formula must be finite and rise as s goes from 0 to 1, but near s = {(double)bad / axis.Cells:G4} " +
            "it does not.");
    }
}
