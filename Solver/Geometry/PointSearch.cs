namespace ClusterFlow.Solver.Geometry;

/// <summary>Inverts a grid's mapping by Newton's method, from the nearest points of a coarse lattice.</summary>
internal sealed class PointSearch
{
    private const int LatticePoints = 1 << 14;

    /// <summary>The nearest may lie across a thin body or a seam, from where no path leads to the point.</summary>
    private const int Starts = 32;

    private const int MostSteps = 60;

    /// <summary>Of s. Longer steps can leap to another sheet of a mapping that bends.</summary>
    private const double LongestStep = 0.05;

    /// <summary>Of a cell. Within it, a point is on a face.</summary>
    private const double OnFace = 1e-6;

    private readonly Grid grid;
    private readonly Mapping mapping;
    private readonly Point[] lattice;
    private readonly Point[] positions;

    public PointSearch(Grid grid)
    {
        (this.grid, mapping) = (grid, grid.Mapping!);
        int side = (int)Math.Pow(LatticePoints, 1.0 / mapping.Dimensions);
        var box = CurvedCells.Of(grid, new Box(default, new(side, side, side)));
        lattice = [.. box.Cells.Select(index => Point.Of(axis => (index[axis] + 0.5) / side))];
        positions = mapping.At(lattice);
    }

    /// <summary>
    /// The cell that holds a point, by its indices along the curved axes; or null if none does. A face belongs to the
    /// cell above it, and a point on a wall counts though the mesh's chords may pass it by.
    /// </summary>
    public Index3? CellOf(Point point)
    {
        var (best, miss) = (default(Point), double.PositiveInfinity);
        foreach (int start in Enumerable.Range(0, lattice.Length).OrderBy(Distance).Take(Starts))
        {
            var (s, cellsOff) = Approach(point, lattice[start]);
            if (cellsOff < OnFace)
            {
                return CellAt(s);
            }

            double gap = (mapping.At(s) - point).Length;
            (best, miss) = gap < miss ? (s, gap) : (best, miss);
        }

        return mapping.Passes(best, point, grid.Cells) ? CellAt(best) : null;

        double Distance(int start) => (positions[start] - point).Length;
    }

    /// <summary>Where the iteration ends, and by how many cells it would still move.</summary>
    private (Point S, double CellsOff) Approach(Point point, Point s)
    {
        double cellsOff = double.PositiveInfinity;
        for (int step = 0; step < MostSteps && cellsOff > OnFace / 10; step++)
        {
            var frame = new CellShape(default, mapping.Tangent(0, s), mapping.Tangent(1, s), mapping.Tangent(2, s));
            var rest = point - mapping.At(s);
            var change = Point.Of(axis => axis < mapping.Dimensions ? frame.Gradient(axis).Dot(rest) : 0);
            if (!double.IsFinite(change.Length))
            {
                break;
            }

            cellsOff = Point.Of(axis => change[axis] * grid[axis].Cells).Length;
            s = Point.Of(axis => Math.Clamp(s[axis] + Math.Clamp(change[axis], -LongestStep, LongestStep), 0, 1));
        }

        return (s, cellsOff);
    }

    private Index3 CellAt(Point s)
    {
        int Index(int axis)
        {
            int cells = grid[axis].Cells;
            int index = grid[axis].IsCurved ? (int)(s[axis] * cells + OnFace) : 0;
            return index < cells ? index
                : grid[axis].IsPeriodic && mapping.Span(axis, s).Length < OnFace * grid.LengthAlong(axis) ? 0
                : cells - 1;
        }

        return new(Index(0), Index(1), Index(2));
    }
}
