namespace ClusterFlow.Solver.Geometry;

/// <summary>
/// What makes central differences sum by parts at an end whose halo repeats the last cell. The flux on the end's face
/// becomes that cell's own, and the difference of fluxes in cell i from the end is divided by a weight Hᵢ.
/// </summary>
internal static class Closure
{
    /// <summary>H₀ = Σ aᵣ r (r + 1)/2 and Hᵢ = 1 − Σ aᵣ max(r − i, 0): 5/12, 13/12, 1, ... at fourth order.</summary>
    public static double Weight(int order, int depth) => depth == 0
        ? Differences.Weights(order).Select((a, r) => a * (r + 1) * (r + 2) / 2).Sum()
        : 1 - Differences.Weights(order).Select((a, r) => a * Math.Max(r + 1 - depth, 0)).Sum();

    /// <summary>The share of cell i from an end in the pairs that reach across it: 2 Σ aᵣ over r > i.</summary>
    public static double Share(int order, int depth) => 2 * Differences.Weights(order).Skip(depth).Sum();

    /// <summary>The share of a uniform gradient that cell i from an end sees, if the halo is a mirror image.</summary>
    public static double MirroredSlope(int order, int depth) =>
        1 - Differences.Weights(order).Select((a, r) => a * Math.Max(2 * (r - depth) + 1, 0)).Sum();
}
