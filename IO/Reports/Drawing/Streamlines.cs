namespace ClusterFlow.IO.Reports.Drawing;

/// <summary>
/// Evenly spaced streamlines, after Jobard and Lefer (1997): a line ends where it enters a square that one has crossed.
/// </summary>
internal sealed class Streamlines
{
    // In pixels of the raster.
    private const int Spacing = 20;
    private const int StepsPerPoint = 4;
    private const int ShortestLine = 3 * Spacing;
    private const double ArrowLength = 10;

    /// <summary>Ends a line that circles a stagnation point within one square.</summary>
    private const int MostStepsInSquare = 4 * Spacing;

    /// <summary>Of the largest speed. The direction of a slower flow is that of round-off.</summary>
    private const double Stagnant = 1e-7;

    private readonly Raster raster;
    private readonly (double X, double Y)[] directions;
    private readonly HashSet<(int, int)> crossed = [];

    /// <summary>From the velocity in each cell, along the two axes of the window.</summary>
    public Streamlines(Raster raster, double[] across, double[] upwards)
    {
        this.raster = raster;
        var (xs, ys) = (raster.Columns / raster.Window.Width, raster.Rows / raster.Window.Height);
        var velocities = raster.Interpolate(across).Zip(raster.Interpolate(upwards), (u, v) => (X: u * xs, Y: v * ys))
            .Select(v => (v.X, v.Y, Speed: double.Hypot(v.X, v.Y))).ToArray();
        double least = Stagnant * velocities.Select(v => v.Speed).Aggregate(0.0, double.MaxNumber);
        directions = Array.ConvertAll(velocities, v => v.Speed > least ? (v.X / v.Speed, v.Y / v.Speed) : default);
    }

    /// <summary>Each line, and after it its arrowhead.</summary>
    public IEnumerable<Curve> Trace()
    {
        var seeds = from row in Enumerable.Range(0, raster.Rows / Spacing)
                    from column in Enumerable.Range(0, raster.Columns / Spacing)
                    select (X: (column + 0.5) * Spacing, Y: (row + 0.5) * Spacing);
        foreach (var seed in seeds.Where(seed => DirectionAt(seed) != default && crossed.Add(SquareOf(seed))))
        {
            var downstream = Follow(seed, 1);
            List<(double X, double Y)> line = [.. Enumerable.Reverse(Follow(seed, -1)), seed, .. downstream];
            if (line.Count < ShortestLine)
            {
                crossed.ExceptWith(line.Select(SquareOf));
                continue;
            }

            yield return InWindow([.. line.Where((_, index) => index % StepsPerPoint == 0), line[^1]]);
            var (tip, before) = (line[line.Count / 2], line[line.Count / 2 - 1]);
            var (dx, dy) = (ArrowLength * (tip.X - before.X), ArrowLength * (tip.Y - before.Y));
            yield return InWindow(
                [(tip.X - dx - dy / 2, tip.Y - dy + dx / 2), tip, (tip.X - dx + dy / 2, tip.Y - dy - dx / 2)]);
        }
    }

    private static (int, int) SquareOf((double X, double Y) point) => ((int)point.X / Spacing, (int)point.Y / Spacing);

    /// <summary>By the midpoint rule, in steps of a pixel, downstream or upstream.</summary>
    private List<(double X, double Y)> Follow((double X, double Y) point, int way)
    {
        var line = new List<(double X, double Y)>();
        for (int stay = 0; stay < MostStepsInSquare; stay++)
        {
            var first = DirectionAt(point);
            var middle = DirectionAt((point.X + way * first.X / 2, point.Y + way * first.Y / 2));
            var next = (point.X + way * middle.X, point.Y + way * middle.Y);
            bool leaves = SquareOf(next) != SquareOf(point);
            if (first.X * middle.X + first.Y * middle.Y <= 0 || DirectionAt(next) == default
                || (leaves && !crossed.Add(SquareOf(next))))
            {
                break;
            }

            line.Add(point = next);
            stay = leaves ? 0 : stay;
        }

        return line;
    }

    private (double X, double Y) DirectionAt((double X, double Y) point) =>
        point.X >= 0 && point.X < raster.Columns && point.Y >= 0 && point.Y < raster.Rows
            ? directions[(int)point.Y * raster.Columns + (int)point.X]
            : default;

    private Curve InWindow((double X, double Y)[] points) => new(
        null,
        Array.ConvertAll(points, point => raster.Window.Left + point.X / raster.Columns * raster.Window.Width),
        Array.ConvertAll(points, point => raster.Window.Bottom + point.Y / raster.Rows * raster.Window.Height));
}
