using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Diagnostics;

namespace ClusterFlow.Cli.Running;

/// <summary>
/// Takes the samples of the statistics: at the first step of their window, at multiples of their interval, and at the
/// end. Each stands for the time from where the last one left off to halfway to the next, which is the trapezoidal
/// rule. So the weights add up to the window whatever the steps do, and a step that is recorded again adds nothing.
/// </summary>
internal sealed class Sampler(Statistics statistics, StatisticsSettings settings, Start start, double end)
{
    /// <summary>Samples the present state if that is due. Collective.</summary>
    /// <param name="dt">The next step, from which the time of the next sample is foreseen.</param>
    public void Record(double dt)
    {
        var now = start.Timeline.Now;
        bool isFirst = statistics.Weight == 0;
        long stepsPast = now.Step % settings.EverySteps;
        bool isAnEnd = start.Timeline.IsAtEnd || (start.FollowsAnEnd && now.Step == start.Step);
        if (now.Time < settings.StartTime || !(isFirst || stepsPast == 0 || isAnEnd))
        {
            return;
        }

        // Statistics that a continued run begins know nothing of the time before it.
        double beginning = now.Step == start.Step ? now.Time : settings.StartTime;
        var (from, covered) = isFirst ? (beginning, beginning) : statistics.Window;
        double next = Math.Min(now.Time + (settings.EverySteps - stepsPast) * dt, end);
        double reach = (now.Time + next) / 2;
        if (reach > covered)
        {
            statistics.Sample(now.Time, reach - covered);
            statistics.Window = (from, reach);
        }
    }
}
