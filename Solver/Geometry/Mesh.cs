using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Geometry;

/// <summary>The grid as kernels see it: whatever varies along an axis is a table, and the rest is a constant.</summary>
internal sealed class Mesh
{
    private readonly List<MeshTable> tables = [];

    public Mesh(Grid grid, Index3 halo, int order)
    {
        (Grid, Halo, Order) = (grid, halo, order);
        Axes = [.. Enumerable.Range(0, 3).Select(axis => grid[axis].IsCurved
            ? new CurvedAxis(grid[axis], axis, order, this)
            : new MeshAxis(grid[axis], axis, order, this))];
    }

    public Grid Grid { get; }

    public Index3 Halo { get; }

    public int Order { get; }

    /// <summary>All three, whether the grid has them or not.</summary>
    public IReadOnlyList<MeshAxis> Axes { get; }

    public IEnumerable<MeshAxis> ActiveAxes => Axes.Take(Grid.Dimensions);

    public IReadOnlyList<MeshTable> Tables => tables;

    public Expr CellVolume => Grid.Mapping is null
        ? Axes[0].Width * Axes[1].Width * Axes[2].Width
        : BlockTable("volume", (block, cell) => block.Volume(cell)) * Axes[2].Step;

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

        int index = tables.FindIndex(
            table => table is AxisTable known && known.Axis == axis && known.Values.SequenceEqual(values));
        if (index < 0)
        {
            index = tables.Count;
            tables.Add(new AxisTable(axis, values));
        }

        return new Source(SourceKind.Table, index, axis).Value;
    }

    /// <summary>A function of the cell in a curved block. An extruded block stores it for one plane.</summary>
    public Expr BlockTable(string name, Func<BlockMetrics, Index3, double> value)
    {
        int index = tables.FindIndex(table => table is BlockTable known && known.Name == name);
        if (index < 0)
        {
            index = tables.Count;
            tables.Add(new BlockTable(name, value));
        }

        return new Source(Grid[2].IsCurved ? SourceKind.Volume : SourceKind.Plane, index).Value;
    }

    /// <summary>The same for a vector, which has no part along a straight axis.</summary>
    public Expr[] BlockVector(string name, Func<BlockMetrics, Index3, Point> value) => [.. Grid.Axes.Select(
        (axis, k) => axis.IsCurved ? BlockTable($"{name}, {"xyz"[k]}", (block, cell) => value(block, cell)[k]) : 0)];

    /// <summary>A gradient in space, from the derivative along each axis: in a cell, or on one of its faces.</summary>
    public Expr[] Gradient(Func<MeshAxis, Expr> derivative, MeshAxis? onFaceOf = null, Index3 at = default)
    {
        var parts = ActiveAxes.Select(axis => (Derivative: derivative(axis), Along: axis.Gradient(onFaceOf))).ToList();
        return [.. parts.Select((_, k) => Sum(parts.Select(part => part.Along[k].At(at) * part.Derivative)))];
    }

    /// <summary>A vector of a cell as the halo has it behind walls, which is a plain copy.</summary>
    public IReadOnlyList<Expr> Mirrored(IReadOnlyList<Expr> vector) =>
        ActiveAxes.Aggregate(vector, (reflected, axis) => axis.Mirrored(reflected));

    /// <summary>The x, y and z at which this cell's grid line meets a face.</summary>
    public Expr[] PositionOn(Face face) => [.. Axes.Select(axis => Axes[face.Axis].IsCurved && axis.IsCurved
        ? BlockTable($"{face.Name} position {axis.Number}", (block, cell) => block.Position(face, cell)[axis.Number])
        : axis.Number == face.Axis ? Grid.PositionOf(face) : axis.Position)];

    /// <summary>The cell with a <see cref="CellNumber"/>.</summary>
    public Index3 CellWith(long number)
    {
        var (nx, ny, _) = Grid.Cells;
        return new Index3((int)(number % nx), (int)(number / nx % ny), (int)(number / nx / ny));
    }

    /// <summary>Whether this cell lies in the halo behind a face.</summary>
    public Condition IsBehind(Face face) =>
        face.IsMin ? Axes[face.Axis].Index < 0 : Axes[face.Axis].Index >= Grid.Cells[face.Axis];

    /// <inheritdoc cref="MeshAxis.DistanceToImage"/>
    public Expr DistanceToImage(Face face) => Axes[face.Axis].DistanceToImage(face);

    /// <summary>A function of the number of cells between this one and a face; 0 in the halo behind that.</summary>
    public Expr ByDepth(Face face, Func<int, double> value) => Table(
        face.Axis, i => (face.IsMin ? i : Grid.Cells[face.Axis] - 1 - i) is >= 0 and var depth ? value(depth) : 0);

    /// <summary>Whether this cell touches a face from inside.</summary>
    public Condition IsBeside(Face face) => Equal(Axes[face.Axis].Index, face.IsMin ? 0 : Grid.Cells[face.Axis] - 1);
}
