namespace ClusterFlow.Solver.Geometry;

/// <summary>A cell of a curved block: its centre, and the vector from face to face along each axis.</summary>
internal readonly record struct CellShape(Point Centre, Point AlongX, Point AlongY, Point AlongZ)
{
    public Point this[int axis] => axis == 0 ? AlongX : axis == 1 ? AlongY : AlongZ;

    /// <summary>Negative if the axes are left-handed.</summary>
    public double SignedVolume => AlongX.Dot(AlongY.Cross(AlongZ));

    /// <summary>That of the index along an axis. Its length is the cell's inverse width.</summary>
    public Point Gradient(int axis) => 1 / SignedVolume * this[(axis + 1) % 3].Cross(this[(axis + 2) % 3]);
}

/// <summary>The cells of a curved grid, to second order. It keeps one plane of an extruded grid.</summary>
internal sealed class CellShapes
{
    private readonly Grid grid;
    private readonly Memo<CellShape>? plane;
    private readonly double[] depths;
    private readonly double[] layers;

    public CellShapes(Grid grid)
    {
        (this.grid, depths, layers) = (grid, grid[2].Centres(), grid[2].Faces());
        plane = grid[2].IsCurved ? null : new(new Box(default, grid.Cells.With(2, 1)), site => Compute(site.Cell));
    }

    public CellShape this[Index3 cell] => plane?[cell.With(2, 0)] is { } shape
        ? shape with
        {
            Centre = shape.Centre.With(2, depths[cell.Z]),
            AlongZ = (layers[cell.Z + 1] - layers[cell.Z]) * Point.Along(2),
        }
        : Compute(cell);

    private CellShape Compute(Index3 cell)
    {
        Point At(int axis, double shift) =>
            grid.Mapping!.At(Point.Of(k => (cell[k] + 0.5 + (k == axis ? shift : 0)) / grid[k].Cells));
        Point Along(int axis) => grid[axis].IsCurved ? At(axis, 0.5) - At(axis, -0.5) : default;
        return new(At(0, 0), Along(0), Along(1), Along(2));
    }
}
