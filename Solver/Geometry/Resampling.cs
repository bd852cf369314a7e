namespace ClusterFlow.Solver.Geometry;

/// <summary>
/// Takes values from one set of points on an axis to another, by the cubic through the four nearest. Beside an end
/// those lie to one side, so that the order is four there too.
/// </summary>
/// <param name="Sources">For each new point, the old ones that it depends on.</param>
/// <param name="Weights">For each new point, their shares.</param>
internal sealed record Resampling(int[][] Sources, double[][] Weights)
{
    private const int Points = 4;

    /// <summary>Each new point takes the value of one old point, with its bits.</summary>
    public static Resampling Copying(IEnumerable<int> sources) =>
        new([.. sources.Select(source => new[] { source })], [.. sources.Select(double[] (_) => [1])]);

    /// <param name="old">Rising positions, within one period if there is one.</param>
    /// <param name="wanted">The new positions.</param>
    /// <param name="period">The distance after which the values repeat, if they do.</param>
    public static Resampling Cubic(double[] old, IEnumerable<double> wanted, double? period = null)
    {
        int count = period is null ? Math.Min(Points, old.Length) : Points;
        int Wrapped(int index) => (index % old.Length + old.Length) % old.Length;
        double Position(int index) => old[Wrapped(index)] + (index - Wrapped(index)) / old.Length * (period ?? 0);
        (int[] Sources, double[] Weights) At(double x)
        {
            x -= period is { } length ? length * Math.Floor((x - old[0]) / length) : 0;
            int first = (Array.BinarySearch(old, x) is var found && found < 0 ? ~found : found) - Points / 2;
            first = period is null ? Math.Clamp(first, 0, old.Length - count) : first;
            int[] near = [.. Enumerable.Range(first, count)];
            double Lagrange(int own) => near.Where(other => other != own).Select(Position)
                .Aggregate(1.0, (product, other) => product * (x - other) / (Position(own) - other));
            return (Array.ConvertAll(near, Wrapped), Array.ConvertAll(near, Lagrange));
        }

        var stencils = wanted.Select(At).ToList();
        return new([.. stencils.Select(point => point.Sources)], [.. stencils.Select(point => point.Weights)]);
    }
}
