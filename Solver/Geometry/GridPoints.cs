namespace ClusterFlow.Solver.Geometry;

/// <summary>Where the cells of any grid lie in space, a box at a time and x fastest.</summary>
internal sealed class GridPoints(Grid grid)
{
    private readonly double[]?[] centres = new double[3][];
    private readonly double[]?[] faces = new double[3][];

    /// <summary>Such as "x = 1, y = 2".</summary>
    public static string Describe(Point position, int dimensions) =>
        string.Join(", ", Enumerable.Range(0, dimensions).Select(axis => $"{"xyz"[axis]} = {position[axis]:G6}"));

    public Point Centre(Index3 cell) => Centres(new Box(cell, cell + new Index3(1, 1, 1)))[0];

    public Point[] Centres(Box cells) => In(cells, _ => false);

    /// <summary>The middle of the face before each cell along an axis. The box may go one beyond the grid.</summary>
    public Point[] FacesBefore(int axis, Box cells) => In(cells, other => other == axis);

    /// <summary>The first corner of each cell, likewise.</summary>
    public Point[] Corners(Box cells) => In(cells, _ => true);

    public CellShape[] Shapes(Box cells)
    {
        Point[] Along(int axis)
        {
            var wider = cells.IsEmpty ? cells : cells with { End = cells.End + Index3.Along(axis, 1) };
            var (ends, next) = (FacesBefore(axis, wider), Index3.Along(axis, 1));
            return [.. cells.Cells.Select(cell => ends[wider.OffsetOf(cell + next)] - ends[wider.OffsetOf(cell)])];
        }

        var (x, y, z) = (Along(0), Along(1), Along(2));
        return [.. Centres(cells).Select((centre, k) => new CellShape(centre, x[k], y[k], z[k]))];
    }

    private Point[] In(Box cells, Func<int, bool> isOnFace)
    {
        if (cells.IsEmpty)
        {
            return [];
        }

        double[][] along = [.. Enumerable.Range(0, 3).Select(
            axis => Coordinates(axis, cells.Start[axis], cells.End[axis], isOnFace(axis)))];
        var points = new Point[cells.Count];
        for (int k = 0; k < points.Length; k++)
        {
            var (row, x) = Math.DivRem(k, along[0].Length);
            var (z, y) = Math.DivRem(row, along[1].Length);
            points[k] = new(along[0][x], along[1][y], along[2][z]);
        }

        if (grid.Mapping is not { } mapping)
        {
            return points;
        }

        var mapped = mapping.At(points.AsSpan(0, grid[2].IsCurved ? points.Length : cells.Size.X * cells.Size.Y));
        return grid[2].IsCurved ? mapped : [.. points.Select((own, k) => mapped[k % mapped.Length].With(2, own.Z))];
    }

    private double[] Coordinates(int axis, int start, int end, bool onFaces) => grid[axis].IsCurved
        ? [.. Enumerable.Range(start, end - start).Select(i => (i + (onFaces ? 0 : 0.5)) / grid[axis].Cells)]
        : (onFaces ? faces[axis] ??= grid[axis].Faces() : centres[axis] ??= grid[axis].Centres())[start..end];
}
