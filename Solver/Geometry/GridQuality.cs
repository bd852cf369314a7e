namespace ClusterFlow.Solver.Geometry;

/// <summary>The extremes of a curved grid's cells, along its curved axes: of all, or of a sample of many.</summary>
internal sealed class GridQuality
{
    private readonly Grid grid;
    private readonly GridPoints points;
    private readonly int axes;
    private readonly Face[] walls;

    public GridQuality(Grid grid)
    {
        (this.grid, points, axes) = (grid, new GridPoints(grid), grid.Mapping!.Dimensions);
        walls = [.. grid.Ends<End>()
            .Where(end => end.End.Halo == EdgeRule.Mirror && end.Face.Axis < axes).Select(end => end.Face)];
        WallSkews = [.. walls.Select(wall => (wall, new Extreme()))];
        foreach (var tile in CurvedCells.Tiles(CurvedCells.Of(grid), CurvedCells.Affordable))
        {
            Survey(tile);
            Surveyed += tile.Size.Volume;
        }
    }

    public long Surveyed { get; }

    /// <summary>The least distance between two opposite faces of a cell, in m.</summary>
    public Extreme Thinnest { get; } = new(sign: -1);

    /// <summary>The greatest, likewise.</summary>
    public Extreme Thickest { get; } = new();

    /// <summary>By how many degrees two grid lines miss a right angle.</summary>
    public Extreme Skew { get; } = new();

    /// <summary>A cell's longest side over its shortest.</summary>
    public Extreme AspectRatio { get; } = new();

    /// <summary>The ratio of two neighbours' lengths along their grid line, across a periodic end too.</summary>
    public Extreme Growth { get; } = new();

    /// <summary>In degrees, between each wall's normal and the grid line that stands on it.</summary>
    public IReadOnlyList<(Face Wall, Extreme Skew)> WallSkews { get; }

    /// <summary>The largest Σ 1/Δ² of a cell, which sets the step of diffusion, in 1/m².</summary>
    public double InverseSpacingSquared { get; private set; }

    /// <summary>The corners of the box that holds the surveyed cells.</summary>
    public (Point Min, Point Max) Bounds { get; private set; } =
        (Point.Of(_ => double.PositiveInfinity), Point.Of(_ => double.NegativeInfinity));

    private static double Degrees(Point a, Point b) => double.RadiansToDegrees(Math.Atan2(a.Cross(b).Length, a.Dot(b)));

    private void Survey(Box tile)
    {
        var corners = points.Corners(tile with { End = tile.End + new Index3(1, 1, axes - 2) });
        Bounds = (
            Point.Of(k => Math.Min(Bounds.Min[k], corners.Min(corner => corner[k]))),
            Point.Of(k => Math.Max(Bounds.Max[k], corners.Max(corner => corner[k]))));
        var shapes = points.Shapes(tile);
        foreach (var (shape, cell) in shapes.Zip(tile.Cells))
        {
            Survey(shape, cell);
        }

        for (int axis = 0; axis < axes; axis++)
        {
            int after = tile.End[axis] % grid[axis].Cells;
            var beyond = after > 0 || grid[axis].IsPeriodic ? tile.With(axis, after, after + 1) : default;
            var others = points.Shapes(beyond);
            foreach (var (shape, cell) in shapes.Zip(tile.Cells))
            {
                var next = cell[axis] + 1 < tile.End[axis] ? shapes[tile.OffsetOf(cell + Index3.Along(axis, 1))]
                    : beyond.IsEmpty ? shape
                    : others[beyond.OffsetOf(cell.With(axis, after))];
                double ratio = next[axis].Length / shape[axis].Length;
                Growth.Take(Math.Max(ratio, 1 / ratio), cell, shape);
            }
        }
    }

    private void Survey(CellShape shape, Index3 cell)
    {
        var (shortest, longest, stiffness) = (double.PositiveInfinity, 0.0, 0.0);
        for (int axis = 0; axis < axes; axis++)
        {
            double thickness = 1 / shape.Gradient(axis).Length;
            Thinnest.Take(thickness, cell, shape);
            Thickest.Take(thickness, cell, shape);
            Skew.Take(Math.Abs(90 - Degrees(shape[axis], shape[(axis + 1) % axes])), cell, shape);
            (shortest, longest) = (Math.Min(shortest, shape[axis].Length), Math.Max(longest, shape[axis].Length));
            stiffness += 1 / (thickness * thickness);
        }

        AspectRatio.Take(longest / shortest, cell, shape);
        InverseSpacingSquared = Math.Max(InverseSpacingSquared, stiffness);
        for (int k = 0; k < walls.Length; k++)
        {
            var (axis, isMin) = walls[k];
            if (cell[axis] == (isMin ? 0 : grid[axis].Cells - 1))
            {
                WallSkews[k].Skew.Take(Degrees(shape[axis], shape.Gradient(axis)), cell, shape);
            }
        }
    }
}

/// <summary>The largest value so far, or with a sign of −1 the least, and the cell that has it.</summary>
internal sealed class Extreme(int sign = 1)
{
    public double Value { get; private set; } = sign * double.NegativeInfinity;

    public Index3 Cell { get; private set; }

    public Point Position { get; private set; }

    public void Take(double value, Index3 cell, CellShape shape)
    {
        if (sign * value > sign * Value)
        {
            (Value, Cell, Position) = (value, cell, shape.Centre);
        }
    }
}
