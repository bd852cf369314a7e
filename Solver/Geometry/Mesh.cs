using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Geometry;

/// <summary>The grid as kernels see it: whatever varies along an axis is a table, and the rest is a constant.</summary>
internal sealed class Mesh
{
    private readonly List<(int Axis, double[] Values)> tables = [];

    public Mesh(Grid grid, Index3 halo, int order)
    {
        (Grid, Halo) = (grid, halo);
        Axes = [.. Enumerable.Range(0, 3).Select(axis => new MeshAxis(grid[axis], axis, order, this))];
    }

    public Grid Grid { get; }

    public Index3 Halo { get; }

    /// <summary>All three, whether the grid has them or not.</summary>
    public IReadOnlyList<MeshAxis> Axes { get; }

    public IEnumerable<MeshAxis> ActiveAxes => Axes.Take(Grid.Dimensions);

    /// <summary>Each over the whole axis, from the start of the halo.</summary>
    public IReadOnlyList<(int Axis, double[] Values)> Tables => tables;

    public Expr CellVolume => Axes[0].Width * Axes[1].Width * Axes[2].Width;

    /// <summary>The cell's number in the whole grid, x fastest.</summary>
    public Expr CellNumber => Axes[0].Index + Grid.Cells.X * (Axes[1].Index + Grid.Cells.Y * Axes[2].Index);

    /// <summary>A function of the global index along an axis, halo included.</summary>
    public Expr Table(int axis, Func<int, double> value)
    {
        double[] values = [.. Enumerable.Range(-Halo[axis], Grid.Cells[axis] + 2 * Halo[axis]).Select(value)];
        if (Array.TrueForAll(values, entry => entry == values[0]))
        {
            return values[0];
        }

        int index = tables.FindIndex(table => table.Axis == axis && table.Values.SequenceEqual(values));
        if (index < 0)
        {
            index = tables.Count;
            tables.Add((axis, values));
        }

        return new Source(SourceKind.Table, index, axis).Value;
    }

    /// <summary>The cell with a <see cref="CellNumber"/>.</summary>
    public Index3 CellWith(long number)
    {
        var (nx, ny, _) = Grid.Cells;
        return new Index3((int)(number % nx), (int)(number / nx % ny), (int)(number / nx / ny));
    }

    /// <summary>Whether this cell lies in the halo behind a face.</summary>
    public Condition IsBehind(Face face) =>
        face.IsMin ? Axes[face.Axis].Index < 0 : Axes[face.Axis].Index >= Grid.Cells[face.Axis];

    /// <summary>From this cell to its mirror image in a face.</summary>
    public Expr DistanceToImage(Face face) =>
        Table(face.Axis, i => 2 * Math.Abs(Axes[face.Axis].Metrics.Centre(i) - Grid.PositionOf(face)));

    /// <summary>A function of the number of cells between this one and a face; 0 in the halo behind that.</summary>
    public Expr ByDepth(Face face, Func<int, double> value) => Table(
        face.Axis, i => (face.IsMin ? i : Grid.Cells[face.Axis] - 1 - i) is >= 0 and var depth ? value(depth) : 0);

    /// <summary>Whether this cell touches a face from inside.</summary>
    public Condition IsBeside(Face face) => Equal(Axes[face.Axis].Index, face.IsMin ? 0 : Grid.Cells[face.Axis] - 1);
}
