using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Geometry;

/// <summary>Central differences on a grid of unit spacing.</summary>
internal static class Differences
{
    private static readonly double[] LargestWavenumbers = [.. Enumerable.Range(1, 4).Select(
        half => Enumerable.Range(0, 181).Max(degrees => ModifiedWavenumber(2 * half, degrees * Math.PI / 180)))];

    /// <summary>The weights a₁, a₂, ... of the first derivative Σ aᵣ (uᵢ₊ᵣ − uᵢ₋ᵣ).</summary>
    public static double[] Weights(int order) => order switch
    {
        2 => [1.0 / 2],
        4 => [2.0 / 3, -1.0 / 12],
        6 => [3.0 / 4, -3.0 / 20, 1.0 / 60],
        8 => [4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280],
        _ => throw new ArgumentOutOfRangeException(nameof(order)),
    };

    /// <summary>The largest modified wavenumber, which sets the stability limit for waves.</summary>
    public static double LargestWavenumber(int order) => LargestWavenumbers[order / 2 - 1];

    /// <summary>The first derivative of a stored value at this cell.</summary>
    public static Expr Central(Expr value, int axis, int order) =>
        Weights(order)[0] * Unscaled(value, axis, order, default);

    /// <summary>The derivative at the cell at an offset, over a₁, which can then merge with other factors.</summary>
    public static Expr Unscaled(Expr value, int axis, int order, Index3 at)
    {
        Expr At(int distance) => value.At(at + Index3.Along(axis, distance));
        double[] weights = Weights(order);
        return Sum(weights.Select((a, r) => a / weights[0] * (At(r + 1) - At(-r - 1))));
    }

    private static double ModifiedWavenumber(int order, double angle) =>
        Weights(order).Select((a, r) => 2 * a * Math.Sin((r + 1) * angle)).Sum();
}
