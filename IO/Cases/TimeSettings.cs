using ClusterFlow.Solver.Schemes;

namespace ClusterFlow.IO.Cases;

/// <summary>A run from time 0 to <paramref name="End"/>, in s, with at most one of the two ways to step.</summary>
/// <param name="End">Positive.</param>
/// <param name="Steps">The number of steps, which are equal unless there is an <see cref="UnevenStep"/>.</param>
/// <param name="Cfl">The CFL number that sets each step. With neither, each step is the safe one.</param>
internal sealed record TimeSettings(double End, long? Steps, double? Cfl)
{
    /// <summary>What is left beyond whole steps, if within this share of one, comes from the digits typed.</summary>
    private const double Sliver = 1e-6;

    /// <summary>A step that does not divide the run, and so is that of all steps but the last.</summary>
    public double? UnevenStep { get; private init; }

    /// <summary>The length of a step, or null if it adapts.</summary>
    public double? FixedStep => UnevenStep ?? End / Steps;

    /// <summary>The length of a step from a state with these limits, unless the end comes first.</summary>
    public double StepFor(StepLimits limits) =>
        FixedStep ?? (Cfl is { } cfl ? limits.TimeStep(cfl) : limits.SafeTimeStep);

    public static TimeSettings WithStep(double end, double dt)
    {
        long steps = StepsToCover(end, dt);
        return new(end, steps, null) { UnevenStep = steps > 1 && end / dt < steps - Sliver ? dt : null };
    }

    public static long StepsToCover(double duration, double dt) =>
        Math.Max(1, (long)Math.Ceiling(duration / dt - Sliver));
}
