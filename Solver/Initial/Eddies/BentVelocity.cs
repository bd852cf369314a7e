using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.Solver.Initial.Eddies;

/// <summary>
/// Carries the eddies of a box over to a curved grid with the same cells. Each face keeps its flow of volume (Piola's
/// transform), so the velocity has no divergence but for an error of second order, and crosses no wall.
/// </summary>
internal sealed class BentVelocity : ICellSource
{
    /// <summary>Eddies stretch with their cells. Beyond this factor, their spectrum would mean little.</summary>
    private const double MostStretch = 2;

    /// <summary>The lines that an axis is measured along, across each other axis.</summary>
    private const int SampleLines = 8;

    /// <summary>Cells whose mean lengths differ by less than this share count as equal.</summary>
    private const double Unevenness = 0.01;

    private readonly ICellSource inBox;
    private readonly GridPoints points;
    private readonly double[][] widths;
    private readonly double scale = 1;

    /// <summary>Collective.</summary>
    /// <param name="inBox">The velocity in the grid's <see cref="Unbent"/> box.</param>
    /// <param name="grid">A curved one.</param>
    /// <param name="rms">Of one component over the domain, if that is given.</param>
    /// <param name="part">This rank's cells.</param>
    /// <param name="ranks">All that share the grid.</param>
    public BentVelocity(ICellSource inBox, Grid grid, double? rms, Box part, ICommunicator ranks)
    {
        (this.inBox, points, widths) = (inBox, new GridPoints(grid), WidthsOf(Unbent(grid)));
        if (rms is not null && MeanSquare(part, ranks) is > 0 and var meanSquare)
        {
            scale = rms.Value / Math.Sqrt(meanSquare);
        }
    }

    public IReadOnlyList<Expr> Variables => inBox.Variables;

    /// <summary>The box whose layers of cells are as long as those of a grid are in the mean.</summary>
    /// <exception cref="SetupException">Some cell is far from that.</exception>
    public static Grid Unbent(Grid grid)
    {
        if (grid.Mapping is null)
        {
            return grid;
        }

        var box = new Grid([.. grid.Axes.Select((axis, number) => axis.IsCurved ? MeanAxis(grid, number) : axis)]);
        var (points, widths) = (new GridPoints(grid), WidthsOf(box));
        var misfits =
            from tile in CurvedCells.Tiles(CurvedCells.Of(grid), CurvedCells.Affordable)
            from cell in points.Shapes(tile).Zip(tile.Cells, (shape, index) => (Shape: shape, Index: index))
            from axis in Enumerable.Range(0, grid.Mapping.Dimensions)
            let stretch = cell.Shape[axis].Length / widths[axis][cell.Index[axis]]
            where Math.Max(stretch, 1 / stretch) > MostStretch
            select $"Eddies are made in a box and bent with the grid, which must not stretch them more than " +
                $"{MostStretch}-fold. But along s{axis + 1}, the cell {cell.Index} is {stretch:G3} times as long as " +
                "the mean of its layer. Add noise with random() in initial.velocity instead.";
        return misfits.FirstOrDefault() is { } fault ? throw new SetupException(fault) : box;
    }

    public void Read(Box plane, double[][] values) => Read(plane, points.Shapes(plane), values);

    private static Axis MeanAxis(Grid grid, int number)
    {
        var lines = grid with
        {
            Axes = [.. grid.Coarsened(SampleLines).Axes.Select((axis, k) => k == number ? grid[k] : axis)],
        };
        var (cells, count) = (CurvedCells.Of(lines), grid[number].Cells);
        double[] lengths = [.. new GridPoints(lines).Shapes(cells).Zip(cells.Cells)
            .GroupBy(cell => cell.Second[number], cell => cell.First[number].Length, (_, layer) => layer.Average())];
        double total = 0;
        double[] faces = [0, .. lengths.Select(length => total += length)];
        double[] shares = [.. faces.Select((_, face) => (double)face / count)];
        return new(count, 0, total)
        {
            Ends = grid[number].Ends,
            Stretching = lengths.Max() > (1 + Unevenness) * lengths.Min()
                ? Interpolant.Linear(shares, faces).At(Symbols.GridFraction)
                : null,
        };
    }

    private static double[][] WidthsOf(Grid box) => [.. Enumerable.Range(0, 3).Select(axis => box[axis].Faces())
        .Select(faces => faces.Zip(faces.Skip(1), (low, high) => high - low).ToArray())];

    private void Read(Box plane, CellShape[] shapes, double[][] values)
    {
        inBox.Read(plane, values);
        foreach (var (k, cell) in plane.Cells.Index())
        {
            var (size, flow) = (Point.Of(axis => widths[axis][cell[axis]]), default(Point));
            for (int axis = 0; axis < Variables.Count; axis++)
            {
                flow += values[axis][k] * size.X * size.Y * size.Z / size[axis] * shapes[k][axis];
            }

            for (int axis = 0; axis < Variables.Count; axis++)
            {
                values[axis][k] = scale * flow[axis] / Math.Abs(shapes[k].SignedVolume);
            }
        }
    }

    private double MeanSquare(Box part, ICommunicator ranks)
    {
        var (squares, volumes) = (new long[ExactSum.Words], new long[ExactSum.Words]);
        double[][] values = [.. Variables.Select(_ => new double[part.Size.X * part.Size.Y])];
        for (int z = part.Start.Z; z < part.End.Z; z++)
        {
            var shapes = points.Shapes(part.With(2, z, z + 1));
            Read(part.With(2, z, z + 1), shapes, values);
            foreach (var (k, volume) in shapes.Select(shape => Math.Abs(shape.SignedVolume)).Index())
            {
                ExactSum.Add(squares, volume * values.Average(component => component[k] * component[k]));
                ExactSum.Add(volumes, volume);
            }
        }

        ranks.Sum(squares);
        ranks.Sum(volumes);
        return ExactSum.ToDouble(squares) / ExactSum.ToDouble(volumes);
    }
}
