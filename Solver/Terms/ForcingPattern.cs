using ClusterFlow.Solver.Geometry;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// A random field Σ (a cos k·x + b sin k·x) over a band of waves. Its amplitudes are drawn anew after each lifetime,
/// and turn smoothly from one draw into the next. They follow from the seed and the time, so a checkpoint has nothing
/// to keep for them.
/// </summary>
/// <param name="grid">A periodic box.</param>
/// <param name="waves">How many periods each has along each axis.</param>
/// <param name="dilatationalShare">Of the field's mean square.</param>
/// <param name="power">In W/kg. It sets the lifetime.</param>
/// <param name="seed">Of the draws.</param>
internal sealed class ForcingPattern(
    Grid grid, IReadOnlyList<Index3> waves, double dilatationalShare, double power, int seed)
{
    /// <summary>A wave on the edge of a band belongs to it, also if the box's size has only five digits.</summary>
    private const double Slack = 1e-4;

    public IReadOnlyList<Index3> Waves => waves;

    /// <summary>The time in which the largest eddy turns over, (P k²)^(−1/3).</summary>
    public double Lifetime { get; } = 1 / Math.Cbrt(power * Math.Pow(waves.Min(wave => Norm(Vector(grid, wave))), 2));

    /// <summary>One of each pair of opposite waves that the grid resolves, between two wavenumbers.</summary>
    public static IEnumerable<Index3> WavesIn(Grid grid, double least, double largest)
    {
        IEnumerable<int> Along(int axis)
        {
            double inBand = (1 + Slack) * largest * grid[axis].Length / (2 * Math.PI);
            int most = (int)Math.Min(inBand, (grid[axis].Cells - 1) / 2);
            return Enumerable.Range(-most, 2 * most + 1);
        }

        return
            from x in Along(0)
            from y in Along(1)
            from z in Along(2)
            where (x, y, z).CompareTo((0, 0, 0)) > 0
            let k = Norm(Vector(grid, new(x, y, z)))
            where k >= (1 - Slack) * least && k <= (1 + Slack) * largest
            select new Index3(x, y, z);
    }

    /// <summary>For each wave in turn, the vectors a and b.</summary>
    public IEnumerable<double[]> AmplitudesAt(double time)
    {
        double draw = Math.Floor(time / Lifetime);
        var (sin, cos) = Math.SinCos(Math.PI / 2 * (time / Lifetime - draw));
        var (fading, growing) = (Draw((long)draw), Draw((long)draw + 1));
        double across = grid.Dimensions > 1 ? Math.Sqrt((1 - dilatationalShare) / (grid.Dimensions - 1)) : 0;
        return waves.SelectMany(wave => Enumerable.Repeat(Vector(grid, wave), 2)).Select(k =>
        {
            double[] a = [.. k.Select(_ => cos * fading.Sample() + sin * growing.Sample())];
            double along = a.Zip(k, (p, q) => p * q).Sum() / (Norm(k) * Norm(k));
            return a.Zip(k, (p, q) => across * (p - along * q) + Math.Sqrt(dilatationalShare) * along * q).ToArray();
        });
    }

    private static double[] Vector(Grid grid, Index3 wave) =>
        [.. grid.Axes.Select((axis, n) => 2 * Math.PI * wave[n] / axis.Length)];

    private static double Norm(double[] vector) => Math.Sqrt(vector.Sum(part => part * part));

    /// <summary>The large odd factor keeps the draws of neighbouring seeds apart.</summary>
    private Normal Draw(long number) => new(new MersenneTwister(unchecked(seed * 1_000_000_007 + (int)number), false));
}
