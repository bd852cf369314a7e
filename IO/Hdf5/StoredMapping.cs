using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Hdf5;

/// <summary>
/// What a checkpoint keeps of a curved grid's shape, to recognise it by. It is the x, y and z of a few points: first a
/// mean of the corners with uneven weights, which any change moves, and then a lattice that any resolution shares.
/// </summary>
internal sealed record StoredMapping(IReadOnlyList<Point> Points)
{
    public const string Dataset = "mapping";

    /// <summary>The lattice's steps along each axis: a prime, so that no common wave hides between them.</summary>
    private const int Steps = 13;

    /// <summary>Of the grid's size. Another machine's sine may differ in its last bits.</summary>
    private const double RoundOff = 1e-13;

    /// <summary>Its multiples fill the unit interval evenly, with no period.</summary>
    private const double GoldenRatio = 0.6180339887498949;

    public static StoredMapping Of(Grid grid)
    {
        var (points, sum, count) = (new GridPoints(grid), default(Point), 0);
        var nodes = CurvedCells.Of(grid, new Box(default, grid.Cells + new Index3(1, 1, 1)));
        foreach (var corner in CurvedCells.Tiles(nodes, CurvedCells.Affordable).SelectMany(points.Corners))
        {
            sum += (++count * GoldenRatio % 1 - 0.5) * corner.With(2, grid[2].IsCurved ? corner.Z : 0);
        }

        return new([1.0 / count * sum, .. Lattice(grid.Mapping!.Dimensions).Select(grid.Mapping.At)]);
    }

    public static StoredMapping From(double[] values) =>
        new([.. values.Chunk(3).Select(point => Point.Of(axis => point.ElementAtOrDefault(axis)))]);

    public double[] ToArray() => [.. Points.SelectMany(point => new[] { point.X, point.Y, point.Z })];

    /// <summary>Whether the corners of two grids with the same cells are the same.</summary>
    public bool HasCornersOf(StoredMapping other) =>
        (Points[0] - other.Points[0]).Length <= RoundOff * Points.Max(point => point.Length);

    /// <summary>Where a mapping departs from this one by more than meshes of so many cells can, or else null.</summary>
    public string? Departure(Mapping mapping, Index3 cells)
    {
        var lattice = Lattice(mapping.Dimensions).ToList();
        return lattice.Count != Points.Count - 1
            ? "one is extruded, and the other is curved along all three axes"
            : lattice.Zip(Points.Skip(1), (s, stored) => Departure(mapping, s, stored, cells))
                .FirstOrDefault(text => text is not null);
    }

    /// <summary>The same for one point of a file.</summary>
    public static string? Departure(Mapping mapping, Point s, Point stored, Index3 cells)
    {
        string Text(Point point) => GridPoints.Describe(point, mapping.Dimensions);
        return mapping.Passes(s, stored, cells) ? null
            : $"({string.Join(", ", Enumerable.Range(0, mapping.Dimensions).Select(axis => $"{s[axis]:G4}"))}) maps " +
                $"to {Text(stored)} m in the file and to {Text(mapping.At(s))} m in the case";
    }

    private static IEnumerable<Point> Lattice(int dimensions) =>
        new Box(default, new(Steps + 1, Steps + 1, dimensions == 3 ? Steps + 1 : 1)).Cells
            .Select(index => Point.Of(axis => (double)index[axis] / Steps));
}
