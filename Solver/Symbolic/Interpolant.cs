using System.Numerics;
using MathNet.Numerics.Interpolation;

namespace ClusterFlow.Solver.Symbolic;

/// <summary>
/// A function through given points, which keeps its first and last value beyond them. Its graph has a few dozen
/// operations however many points there are, and has derivatives like any other.
/// </summary>
internal sealed class Interpolant
{
    /// <summary>With so many equal buckets for each point, few points share one, and the search is short.</summary>
    private const int BucketsPerPoint = 4;

    /// <summary>Of a bucket's width. It covers the rounding of a position into the bucket next door.</summary>
    private const double Overlap = 0.01;

    private readonly double first;
    private readonly double last;
    private readonly int buckets;
    private readonly int searchSteps;
    private readonly NumberList firstInBucket;
    private readonly NumberList starts;
    private readonly NumberList[] coefficients;

    /// <param name="x">At least two positions, each above the one before.</param>
    /// <param name="coefficients">For each power of the distance from a point, its factor at each point.</param>
    private Interpolant(double[] x, params double[][] coefficients)
    {
        (first, last, buckets) = (x[0], x[^1], BucketsPerPoint * x.Length);
        double[] inBuckets = [.. x.Select(position => (position - first) * BucketsPerLength)];
        int PointBefore(double place) =>
            Math.Max(0, Array.BinarySearch(inBuckets, place) is var found && found >= 0 ? found : ~found - 1);
        int[] lowest = [.. Enumerable.Range(0, buckets + 1).Select(bucket => PointBefore(bucket - Overlap))];
        int most = lowest.Select((point, bucket) => PointBefore(bucket + 1 + Overlap) - point).Max();
        searchSteps = BitOperations.Log2((uint)most) + 1;
        firstInBucket = new([.. lowest.Select(point => (double)point)]);
        starts = new([.. x, .. Enumerable.Repeat(double.PositiveInfinity, 1 << searchSteps)]);
        this.coefficients = [.. coefficients.Select(factors => new NumberList(factors))];
    }

    private double BucketsPerLength => buckets / (last - first);

    public static Interpolant Linear(double[] x, double[] y) => new(x, y, OverIntervals(x, k => Secant(x, y, k)));

    /// <summary>
    /// With a continuous slope and no overshoot: the monotone cubic of Fritsch and Butland (1984). Two points give a
    /// line.
    /// </summary>
    public static Interpolant Cubic(double[] x, double[] y)
    {
        if (x.Length == 2)
        {
            return Linear(x, y);
        }

        double[] slopes = Array.ConvertAll(x, CubicSpline.InterpolatePchipSorted(x, y).Differentiate);
        double Width(int k) => x[k + 1] - x[k];
        return new(
            x,
            y,
            slopes,
            OverIntervals(x, k => (3 * Secant(x, y, k) - 2 * slopes[k] - slopes[k + 1]) / Width(k)),
            OverIntervals(x, k => (slopes[k] + slopes[k + 1] - 2 * Secant(x, y, k)) / Width(k) / Width(k)));
    }

    /// <summary>NaN where the position is.</summary>
    public Expr At(Expr position)
    {
        var inside = Clamp(position, first, last);
        var point = firstInBucket[FurtherFunctions.Floor((inside - first) * BucketsPerLength)];
        for (int step = searchSteps - 1; step >= 0; step--)
        {
            var further = point + (1 << step);
            point = If(starts[further] <= inside, further, point);
        }

        var distance = inside - starts[point];
        return coefficients.Reverse().Aggregate((Expr)0, (sum, factors) => sum * distance + factors[point]);
    }

    private static double Secant(double[] x, double[] y, int k) => (y[k + 1] - y[k]) / (x[k + 1] - x[k]);

    /// <summary>The last point takes the value of the interval before it, and so gives the slope there.</summary>
    private static double[] OverIntervals(double[] x, Func<int, double> value) =>
        [.. x.Select((_, k) => value(Math.Min(k, x.Length - 2)))];
}
