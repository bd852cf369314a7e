using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Schemes;

namespace ClusterFlow.Cli.Running;

/// <summary>A case's time step beside the stability limit of one state.</summary>
internal sealed record StepCheck(TimeSettings Time, StepLimits Limits)
{
    /// <summary>The stability limit errs on the safe side, so only a step far past it is sure to fail.</summary>
    private const double HopelessExcess = 3;

    /// <summary>The step over the longest stable one.</summary>
    public double Excess => Step / Limits.StableTimeStep;

    public bool IsUnstable => Excess > 1;

    /// <summary>For an unstable step, what is wrong and what to do.</summary>
    public string Finding => Time.FixedStep is null
        ? $"time.cfl is {Time.Cfl:G3}, but {Limits.Limiter} make this scheme unstable on these cells above a CFL " +
            $"number of {Limits.StableCfl:G3}. Lower time.cfl, or make it \"auto\"."
        : $"time.steps or time.dt gives a step of {Step:G4} s (CFL {Step * Limits.WaveRate:G3}), which is " +
            $"{Excess:G3} times the stability limit that {Limits.Limiter} set. Use at least " +
            $"{Math.Ceiling(Time.End / Limits.StableTimeStep)} steps, or time.cfl \"auto\".";

    private double Step => Math.Min(Time.End, Time.StepFor(Limits));

    /// <exception cref="SetupException">A fixed step is far past the limit.</exception>
    public void RefuseIfHopeless(string source)
    {
        if (Time.FixedStep is not null && Excess > HopelessExcess)
        {
            throw new SetupException($"{source}: {Finding}");
        }
    }
}
