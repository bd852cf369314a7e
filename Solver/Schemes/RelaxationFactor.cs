namespace ClusterFlow.Solver.Schemes;

/// <summary>The entropy that a step rescaled by γ makes beyond what its stages' rates do, in J/K.</summary>
/// <param name="Value">It is 0 at γ = 0, and nearly a parabola in γ.</param>
/// <param name="Slope">Its derivative by γ.</param>
/// <param name="Magnitude">The size of the terms whose round-off it has.</param>
internal readonly record struct EntropyExcess(double Value, double Slope, double Magnitude);

/// <summary>Solves for the γ of a relaxed step.</summary>
internal static class RelaxationFactor
{
    /// <summary>A root below this comes of modes that the step damps without following them.</summary>
    public const double Least = 0.75;

    /// <summary>Stable waves ask for up to 1.35, with the classical method near its limit.</summary>
    public const double Most = 1.5;

    private const double RoundOff = 2e-16;

    /// <summary>Where round-off moves γ by more than this, the flow changes too little to tell it.</summary>
    private const double Resolution = 1e-4;

    /// <summary>The share of the round-off that the iteration may leave. It has one sign, and so adds up.</summary>
    private const double Leftover = 0.01;

    /// <summary>Twice what a smooth entropy needs.</summary>
    private const int MostTrials = 8;

    /// <summary>
    /// Newton's method on the excess over γ, which is nearly linear and lacks the root at 0. Returns 1 for a step that
    /// hardly changes the flow, and null if there is no root near 1 or a state on the way has no entropy.
    /// </summary>
    public static double? Find(Func<double, EntropyExcess> excessAt)
    {
        double factor = 1;
        for (int trial = 0; trial < MostTrials && factor is >= Least and <= Most; trial++)
        {
            var (value, slope, magnitude) = excessAt(factor);
            double bend = slope - value / factor;
            double noise = RoundOff * magnitude;
            if (trial == 0 && Math.Abs(bend) * Resolution <= noise)
            {
                return 1;
            }

            double correction = value / bend;
            factor -= correction;
            if (Math.Abs(bend) * correction * correction <= Leftover * noise)
            {
                return factor;
            }
        }

        return null;
    }
}
