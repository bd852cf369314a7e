namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// x ln x of a mole fraction, continued convexly through 0. Fractions of exactly 0 occur in pure streams, and slightly
/// negative ones by truncation error. Below 0 the slope falls only as a logarithm, so that an undershoot holds little
/// entropy. Being a function of the composition alone, it changes neither pressure nor energy.
/// </summary>
internal static class MixingEntropy
{
    /// <summary>Above the round-off of a species that is the rest. It shifts an entropy by 3e-13 R.</summary>
    public const double Trace = 1e-14;

    private static readonly double LogOfTrace = Math.Log(Trace);

    public static Expr Of(Expr x) =>
        (Abs(x) + Trace) * Log(Abs(x) + Trace) + (2 * (1 + LogOfTrace) * If(x < 0, x, 0) - Trace * LogOfTrace);

    /// <summary>The derivative less 1, which is ln x.</summary>
    public static Expr Logarithm(Expr x) => If(x < 0, 2 * LogOfTrace - Log(Abs(x) + Trace), Log(Abs(x) + Trace));
}
