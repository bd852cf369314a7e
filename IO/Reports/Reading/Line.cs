using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>Points through a grid, at which fields are linear between the cells' centres, and level beyond.</summary>
internal sealed class Line
{
    public const string Distance = "distance";

    private const int Samples = 401;

    /// <summary>So many points are read as one box, which for a diagonal is far less than the whole.</summary>
    private const int PointsPerRead = 16;

    /// <summary>A line that covers this share of its length along a coordinate is drawn over that.</summary>
    private const double Aligned = 0.9;

    private readonly Index3 cells;

    /// <summary>In cells from the first centre; null outside the grid.</summary>
    private readonly Point?[] places;

    private Line(Grid grid, Point[] points, IEnumerable<Point?> coordinates)
    {
        double[][] centres = [.. Enumerable.Range(0, 3).Select(axis => grid[axis].Centres())];
        (cells, Points) = (grid.Cells, points);
        places = [.. coordinates.Select(s => s is { } at ? Point.Of(k => PlaceAmong(centres[k], at[k])) : s)];
    }

    /// <summary>In space.</summary>
    public Point[] Points { get; }

    public bool MissesGrid => places.All(place => place is null);

    public static Line Between(Grid grid, Point from, Point to)
    {
        Point[] points = [.. Enumerable.Range(0, Samples).Select(k => from + k / (Samples - 1.0) * (to - from))];
        return new(grid, points, points.Select(new Locator(grid).CoordinatesOf));
    }

    /// <summary>Along an axis, through the middle of the others.</summary>
    public static Line Along(Grid grid, int axis)
    {
        var middle = Point.Of(k => (grid[k].Min + grid[k].Max) / 2);
        Point[] coordinates = Array.ConvertAll(grid[axis].Centres(), centre => middle.With(axis, centre));
        return new(grid, Array.ConvertAll(coordinates, grid.PointAt), coordinates.Select(s => (Point?)s));
    }

    /// <summary>What to draw points over: a coordinate that they follow, or else the distance along them.</summary>
    public static (string Name, double[] Values) Abscissa(IReadOnlyList<Point> points)
    {
        double length = 0;
        double[] distances = [.. points.Select((point, k) => length += (point - points[Math.Max(k - 1, 0)]).Length)];
        int axis = Enumerable.Range(0, 3).MaxBy(k => Math.Abs(points[^1][k] - points[0][k]));
        return Math.Abs(points[^1][axis] - points[0][axis]) >= Aligned * length
            ? ($"{"xyz"[axis]}", [.. points.Select(point => point[axis])])
            : (Distance, distances);
    }

    /// <summary>NaN outside the grid.</summary>
    public double[] Sample(Func<Box, double[]> read) => [.. places.Chunk(PointsPerRead).SelectMany(stretch =>
    {
        var boxes = stretch.OfType<Point>().Select(Around).ToList();
        var box = boxes.Aggregate(boxes.FirstOrDefault(), (all, one) => all.Union(one));
        double[] values = box.IsEmpty ? [] : read(box);
        return stretch.Select(place => place is { } at
            ? Around(at).Cells.Sum(cell => Share(at, cell) * values[box.OffsetOf(cell)])
            : double.NaN);
    })];

    private static double PlaceAmong(double[] centres, double coordinate)
    {
        int found = Array.BinarySearch(centres, coordinate);
        return found >= 0 ? found
            : ~found == 0 ? 0
            : ~found == centres.Length ? centres.Length - 1
            : ~found - (centres[~found] - coordinate) / (centres[~found] - centres[~found - 1]);
    }

    private static double Share(Point place, Index3 cell) =>
        Enumerable.Range(0, 3).Aggregate(1.0, (share, axis) => share * (1 - Math.Abs(place[axis] - cell[axis])));

    private Box Around(Point place)
    {
        var first = new Index3((int)place.X, (int)place.Y, (int)place.Z);
        return new(first, Index3.Min(first + new Index3(2, 2, 2), cells));
    }
}
