namespace ClusterFlow.Solver.Geometry;

/// <summary>
/// The metric terms of a curved block, at any cell, also beyond its ends. The areas are the scheme's own differences of
/// potentials (Thomas and Lombard 1979, doi:10.2514/3.61273), closed at each end as the fluxes are. Such differences
/// commute, so each cell's areas sum to zero and a free stream is exact. Lengths along an axis are counted in cells.
/// </summary>
internal sealed class BlockMetrics
{
    /// <summary>The cells around a box that its metrics are made of.</summary>
    private const int Margin = 8;

    private readonly Grid grid;
    private readonly Mapping mapping;
    private readonly int order;
    private readonly double[] weights;
    private readonly int handedness;
    private readonly Point middle;
    private readonly Point[] shifts;
    private readonly AxisMetrics[] lines;
    private readonly Memo<Point> positions;
    private readonly Memo<Point>[] potentials;
    private readonly Memo<Point>[] areas;
    private readonly Memo<double> volumes;

    /// <param name="grid">With a mapping.</param>
    /// <param name="order">Of the scheme.</param>
    /// <param name="cells">Those that will be asked about most.</param>
    public BlockMetrics(Grid grid, int order, Box cells)
    {
        (this.grid, mapping, this.order, weights) = (grid, grid.Mapping!, order, Differences.Weights(order));
        var centre = new Point(0.5, 0.5, 0.5);
        (handedness, middle) = (mapping.Handedness, mapping.At(centre));
        shifts = [.. Axes.Select(axis => mapping.Span(axis, centre))];
        lines = [.. Axes.Select(axis => new AxisMetrics(grid[axis] with { Max = grid[axis].Cells }, order))];
        var margin = new Index3(Margin, Margin, Margin);
        Cells = new Box(cells.Start - margin, cells.End + margin);
        Cells = IsPlane ? Cells.With(2, 0, 1) : Cells;
        positions = new(Cells, ComputePosition);
        potentials = [.. Axes.Select(axis => new Memo<Point>(
            Cells, site => 0.5 * (positions[site] - middle).Cross(Derivative(positions, axis, site))))];
        areas = [.. Axes.Select(axis => new Memo<Point>(Cells, site => handedness * ComputeArea(axis, site)))];
        volumes = new(Cells, site => Determinant(axis => Derivative(positions, axis, site)));
        Faces = new FaceMetrics(this, Math.Min(order, 4));
    }

    /// <summary>The curved ones.</summary>
    public IEnumerable<int> Axes => Enumerable.Range(0, mapping.Dimensions);

    public FaceMetrics Faces { get; }

    public Box Cells { get; }

    private bool IsPlane => mapping.Dimensions == 2;

    public AxisMetrics Line(int axis) => lines[axis];

    public Axis Axis(int axis) => grid[axis];

    /// <summary>The cell inside that a cell of the halo copies.</summary>
    public Index3 Image(Index3 cell) =>
        new(lines[0].Image(cell.X), lines[1].Image(cell.Y), IsPlane ? 0 : lines[2].Image(cell.Z));

    /// <summary>The centre of a cell's image.</summary>
    public Point Position(Index3 cell) => positions[Image(cell)];

    /// <summary>Where the grid line through a cell's image meets an end.</summary>
    public Point Position(Face face, Index3 cell) => positions[OnEnd(face, Image(cell))];

    /// <summary>The centre of any cell: beyond an end, shifted or reflected in the point of the face.</summary>
    public Point Extended(Site site)
    {
        for (int axis = 0; axis < mapping.Dimensions; axis++)
        {
            if (!grid[axis].IsPeriodic && IsBeyond(axis, site) is { } face)
            {
                int image = face.IsMin ? -1 - site.Cell[axis] : 2 * grid[axis].Cells - 1 - site.Cell[axis];
                return 2 * Extended(OnEnd(face, site)) - Extended(site.InCell(axis, image));
            }
        }

        return positions[site];
    }

    /// <summary>From a cell's image to that of the next cell along an axis, across a periodic end too.</summary>
    public Point Step(int axis, Index3 cell)
    {
        var from = Image(cell);
        int next = grid[axis].IsPeriodic ? from[axis] + 1 : lines[axis].Image(cell[axis] + 1);
        return positions[from.With(axis, next)] - positions[from];
    }

    /// <summary>Of a cell's image; in a plane, per unit depth. It is negative where the grid folds.</summary>
    public double Volume(Index3 cell) => volumes[Image(cell)];

    /// <summary>A cell's cross-section along an axis. Behind a wall it is odd about the wall's own.</summary>
    public Point Area(int axis, Index3 cell) => lines[axis].IsMirrored(cell[axis])
        ? 2 * EndArea(axis, cell) - areas[axis][Image(cell)]
        : areas[axis][Image(cell)];

    /// <summary>That of the nearer end of the grid line through a cell.</summary>
    public Point EndArea(int axis, Index3 cell) =>
        areas[axis][OnEnd(new Face(axis, IsMin: 2 * cell[axis] < grid[axis].Cells), Image(cell))];

    /// <summary>That of the face after a cell: the mean areas of all pairs that span it, with their weights.</summary>
    public Point GatheredArea(int axis, Index3 cell) => Point.Sum(
        from r in Enumerable.Range(1, weights.Length)
        from back in Enumerable.Range(0, r)
        let first = cell - Index3.Along(axis, back)
        select weights[r - 1] * (Area(axis, first) + Area(axis, first + Index3.Along(axis, r))));

    /// <summary>The change of the position from cell to cell along an axis, in a cell's image.</summary>
    public Point Tangent(int axis, Index3 cell) => Derivative(positions, axis, Image(cell));

    /// <summary>The gradient of the index along an axis, in a cell's image.</summary>
    public Point Gradient(int axis, Index3 cell) => 1 / Volume(cell) * Area(axis, Image(cell));

    /// <summary>The difference of the area along its own axis, per unit volume.</summary>
    public Point Widening(int axis, Index3 cell) => 1 / Volume(cell) * Derivative(areas[axis], axis, Image(cell));

    /// <summary>What slanted axes add to the square of the largest wavenumber, in 1/m².</summary>
    public double Skew(Index3 cell) =>
        Axes.Sum(a => Axes.Where(b => b != a).Sum(b => Math.Abs(Gradient(a, cell).Dot(Gradient(b, cell)))));

    /// <summary>The volume that the tangents along the axes span.</summary>
    public double Determinant(Func<int, Point> tangent) => tangent(0).Dot(Cofactor(0, tangent));

    /// <summary>The area that the tangents along the other axes span.</summary>
    public Point Cofactor(int axis, Func<int, Point> tangent)
    {
        Point Along(int other) => other < mapping.Dimensions ? tangent(other) : Point.Along(2);
        return handedness * Along((axis + 1) % 3).Cross(Along((axis + 2) % 3));
    }

    private Site OnEnd(Face face, Site site) => site.Before(face.Axis, face.IsMin ? 0 : grid[face.Axis].Cells);

    private Face? IsBeyond(int axis, Site site) =>
        site.Halves[axis] < 0 || site.Halves[axis] > 2 * grid[axis].Cells ? new(axis, site.Halves[axis] < 0) : null;

    private Point ComputePosition(Site site)
    {
        for (int axis = 0; axis < mapping.Dimensions; axis++)
        {
            if (IsBeyond(axis, site) is { } face)
            {
                var inside = site.Halves + Index3.Along(axis, 2 * face.Inward * grid[axis].Cells);
                return positions[new Site(inside)] - face.Inward * shifts[axis];
            }
        }

        return mapping.At(Point.Of(axis => site.Halves[axis] / (2.0 * grid[axis].Cells)));
    }

    private Point ComputeArea(int axis, Site site)
    {
        var (next, last) = ((axis + 1) % 3, (axis + 2) % 3);
        return IsPlane
            ? handedness * Cofactor(axis, other => Derivative(positions, other, site))
            : Derivative(potentials[last], next, site) - Derivative(potentials[next], last, site);
    }

    /// <summary>The central difference, with the halo and the <see cref="Closure"/> that convection has.</summary>
    private Point Derivative(Memo<Point> values, int axis, Site site)
    {
        var (line, ends, cell) = (lines[axis], grid[axis].Ends, site.Cell[axis]);
        Point At(int i) => ends is null ? values[site.InCell(axis, i)]
            : line.IsMirrored(i) ? 2 * values[OnEnd(new Face(axis, i < 0), site)] - At(line.Image(i))
            : values[site.InCell(axis, line.Image(i))];

        var (sum, gain) = (default(Point), 1.0);
        for (int r = 1; r <= weights.Length; r++)
        {
            sum += weights[r - 1] * (At(cell + r) - At(cell - r));
        }

        foreach (var (end, depth, inward) in (ReadOnlySpan<(End?, int, int)>)
            [(ends?.Min, cell, 1), (ends?.Max, grid[axis].Cells - 1 - cell, -1)])
        {
            if (end?.Halo == EdgeRule.Repeat && depth < weights.Length)
            {
                gain += 1 / Closure.Weight(order, depth) - 1;
                for (int k = 1; depth == 0 && k < weights.Length; k++)
                {
                    sum += inward * weights.Skip(k).Sum() * (At(cell + inward * k) - At(cell));
                }
            }
        }

        return gain * sum;
    }
}
