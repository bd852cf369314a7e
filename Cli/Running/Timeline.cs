using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Checkpoints;
using ClusterFlow.Solver.Schemes;

namespace ClusterFlow.Cli.Running;

/// <summary>
/// A run's steps and times. Fixed steps get their time from their number, so that no rounding builds up, and all that
/// it decides follows from the <see cref="Moment"/> alone, so that a resumed run decides the same. A relaxed
/// step ends a little off its mark; the next fixed step aims at its own mark from there, and the last lands on the end.
/// </summary>
internal sealed class Timeline
{
    /// <summary>Times within this fraction of each other are the same but for rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>In fixed steps: more than relaxation can take a run off its marks, and less than one.</summary>
    private const double RelaxedSlack = (RelaxationFactor.Most - 1) / RelaxationFactor.Least + 0.01;

    private readonly double end;
    private readonly bool isRelaxed;
    private readonly long lastStep;
    private readonly double? equalStep;
    private readonly double? unevenStep;
    private Moment now;

    /// <param name="settings">The case's plan.</param>
    /// <param name="start">Where the run stands.</param>
    /// <param name="isSamePlan">Whether it got there by the same plan.</param>
    /// <param name="isRelaxed">Whether its steps are rescaled.</param>
    /// <exception cref="SetupException">It is already past the end.</exception>
    public Timeline(TimeSettings settings, Moment start, bool isSamePlan, bool isRelaxed = false)
    {
        (end, this.isRelaxed) = (settings.End, isRelaxed);
        if (start.Time > end * (1 + Rounding))
        {
            throw new SetupException($"The checkpoint's time, {start.Time} s, is past the case's time.end, {end} s.");
        }

        now = start.Time >= end * (1 - Rounding) && !isSamePlan ? start with { Time = end } : start;
        if (settings.Steps is not { } steps)
        {
            return;
        }

        // Plans with the same end and as many steps may yet differ in their step, so the times must fit too.
        unevenStep = settings.UnevenStep;
        lastStep = LastStepOf(steps);
        if (!isSamePlan || !(isRelaxed ? Lag <= RelaxedSlack * (unevenStep ?? end / steps) : IsOnCourse))
        {
            now = now with { OriginStep = 0, OriginTime = 0 };
            lastStep = steps;
            now = IsOnCourse ? now : now with { OriginStep = now.Step, OriginTime = now.Time };
            lastStep = LastStepOf(steps);
        }

        equalStep = EqualStepsLeft(steps) is > 0 and var count ? (end - now.OriginTime) / count : end / steps;
    }

    public Moment Now => now;

    /// <summary>The length of the next step, or null if it adapts.</summary>
    public double? FixedStep => !IsAtEnd && equalStep is not null && (isRelaxed || IsBeforeShortStep)
        ? TimeOf(now.Step + 1) - now.Time
        : unevenStep ?? equalStep;

    /// <summary>Null if the step adapts.</summary>
    public long? LastStep => FixedStep is null ? null : lastStep;

    public bool IsAtEnd => now.Time >= end;

    public double Fraction => now.Time / end;

    private double Lag => Math.Abs(TimeOf(now.Step) - now.Time);

    private bool IsOnCourse => Lag <= Rounding * now.Time;

    private bool IsBeforeShortStep => unevenStep is not null && now.Step + 1 == lastStep;

    /// <summary>An adaptive step, cut short to land on the end.</summary>
    public double Clipped(double dt) => IsAtEnd || now.Time + dt < end * (1 - Rounding) ? dt : end - now.Time;

    /// <summary>The moment after one more step, which relaxation has rescaled by a factor.</summary>
    public Moment After(double dt, double factor = 1)
    {
        long step = now.Step + 1;
        double time = FixedStep is not null ? TimeOf(step) : dt == end - now.Time ? end : now.Time + dt;
        if (factor != 1 && time < end)
        {
            time = now.Time + factor * dt is var reached && reached < end * (1 - Rounding) ? reached : end;
        }

        return now with { Step = step, Time = time, PreviousTime = now.Time };
    }

    public void Advance(double dt, double factor = 1) => now = After(dt, factor);

    /// <summary>
    /// Whether this step is a multiple of the schedule's steps, or the first to reach one of its time.
    /// </summary>
    public bool IsDue(Schedule schedule) =>
        (schedule.EverySteps is { } steps && now.Step % steps == 0)
        || (schedule.EveryTime is { } interval
            && (now.Step == 0 || Intervals(now.Time, interval) > Intervals(now.PreviousTime, interval)));

    private static double Intervals(double time, double interval) => Math.Floor(time / interval * (1 + Rounding));

    private double TimeOf(long step) => step == lastStep ? end : now.OriginTime + (unevenStep is { } dt
        ? dt * (step - now.OriginStep)
        : (end - now.OriginTime) * (step - now.OriginStep) / (lastStep - now.OriginStep));

    private long LastStepOf(long steps) => now.OriginStep + (unevenStep is { } dt
        ? TimeSettings.StepsToCover(end - now.OriginTime, dt)
        : Math.Max(EqualStepsLeft(steps), 1));

    /// <summary>What remains after a change of plan is cut into equal steps no longer than the plan's.</summary>
    private long EqualStepsLeft(long steps) =>
        steps - (long)Math.Floor(steps * (now.OriginTime / end) * (1 + Rounding));
}
