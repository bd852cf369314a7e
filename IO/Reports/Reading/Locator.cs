using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>Finds the coordinates along a grid's axes of points in space.</summary>
internal sealed class Locator(Grid grid)
{
    private const int StartsPerAxis = 24;

    /// <summary>Where a block closes on itself, the nearest start may lie on the other side of the seam.</summary>
    private const int Attempts = 6;

    private const int MostIterations = 40;
    private const double LongestStep = 0.1;

    /// <summary>Of an axis.</summary>
    private const double Tolerance = 1e-8;

    private (Point Coordinates, Point Position)[] Starts => field ??=
    [
        .. from cell in new Box(default, new(StartsPerAxis, StartsPerAxis, grid[2].IsCurved ? StartsPerAxis : 1)).Cells
           let s = Point.Of(axis => (cell[axis] + 0.5) / StartsPerAxis)
           select (s, grid.Mapping!.At(s)),
    ];

    /// <summary>Null outside the grid.</summary>
    public Point? CoordinatesOf(Point point)
    {
        var target = grid[2].IsCurved ? point : point.With(2, 0);
        var found = grid.Mapping is null ? point : Starts.OrderBy(start => (start.Position - target).Length)
            .Take(Attempts).Select(start => Newton(start.Coordinates, target)).FirstOrDefault(s => s is not null);
        var coordinates = grid[2].IsCurved ? found : found?.With(2, point.Z);
        return coordinates is { } s && grid.Axes.Index().All(axis =>
            Math.Abs(Math.Clamp(s[axis.Index], axis.Item.Min, axis.Item.Max) - s[axis.Index])
                <= Tolerance * axis.Item.Length)
            ? s
            : null;
    }

    private Point? Newton(Point s, Point target)
    {
        var map = grid.Mapping!;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            var shape = new CellShape(map.At(s), map.Tangent(0, s), map.Tangent(1, s), map.Tangent(2, s));
            var step = Point.Of(axis => shape.Gradient(axis).Dot(target - shape.Centre));
            if (!(step.Length >= Tolerance))
            {
                return step.Length < Tolerance ? s : null;
            }

            var next = s + Math.Min(1, LongestStep / step.Length) * step;
            s = Point.Of(axis => Math.Clamp(next[axis], 0, 1));
        }

        return null;
    }
}
