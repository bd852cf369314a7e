using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Checkpoints;

namespace ClusterFlow.Cli.Running;

/// <summary>
/// A run's steps and times. Fixed steps get their time from their number, so that no rounding builds up, and all that
/// it decides follows from the <see cref="Moment"/> alone, so that a resumed run decides the same.
/// </summary>
internal sealed class Timeline
{
    /// <summary>Times within this fraction of each other are the same but for rounding.</summary>
    private const double Rounding = 1e-12;

    private readonly double end;
    private readonly long lastStep;
    private readonly double? equalStep;
    private readonly double? unevenStep;
    private Moment now;

    /// <param name="settings">The case's plan.</param>
    /// <param name="start">Where the run stands.</param>
    /// <param name="isSamePlan">Whether it got there by the same plan.</param>
    /// <exception cref="SetupException">It is already past the end.</exception>
    public Timeline(TimeSettings settings, Moment start, bool isSamePlan)
    {
        end = settings.End;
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
        if (!isSamePlan || !IsOnCourse)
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
    public double? FixedStep => unevenStep is not null && now.Step + 1 == lastStep && !IsAtEnd
        ? end - now.Time
        : unevenStep ?? equalStep;

    /// <summary>Null if the step adapts.</summary>
    public long? LastStep => FixedStep is null ? null : lastStep;

    public bool IsAtEnd => now.Time >= end;

    public double Fraction => now.Time / end;

    private bool IsOnCourse => Math.Abs(TimeOf(now.Step) - now.Time) <= Rounding * now.Time;

    /// <summary>An adaptive step, cut short to land on the end.</summary>
    public double Clipped(double dt) => IsAtEnd || now.Time + dt < end * (1 - Rounding) ? dt : end - now.Time;

    /// <summary>The moment after one more step.</summary>
    public Moment After(double dt)
    {
        long step = now.Step + 1;
        double time = FixedStep is not null ? TimeOf(step) : dt == end - now.Time ? end : now.Time + dt;
        return now with { Step = step, Time = time, PreviousTime = now.Time };
    }

    public void Advance(double dt) => now = After(dt);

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
