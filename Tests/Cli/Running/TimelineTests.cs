using ClusterFlow.Cli.Commands;
using ClusterFlow.Cli.Running;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Checkpoints;

namespace ClusterFlow.Tests.Cli.Running;

internal sealed class TimelineTests
{
    [Test]
    public void EqualStepsMeetEveryMultipleOfAnIntervalExactly([Values(0.7, 2.864671337252544e-6, 1e5)] double end)
    {
        var timeline = new Timeline(new TimeSettings(end, 40960, null), default, isSamePlan: true);
        var due = new List<long>();
        while (!timeline.IsAtEnd)
        {
            timeline.Advance(timeline.FixedStep!.Value);
            due.AddRange(timeline.IsDue(new Schedule(EveryTime: end / 10)) ? [timeline.Now.Step] : []);
        }

        Assert.That(due, Is.EqualTo(Enumerable.Range(1, 10).Select(k => 4096 * k)));
        Assert.That(timeline.Now.Time, Is.EqualTo(end));
    }

    [TestCase(3.0, 30, 30, 0.1)]
    [TestCase(2.0, 10, 15, 0.2)]
    [TestCase(2.0, 3, 12, 0.5)]
    [TestCase(2.0, 2000, 1010, 0.001)]
    public void ANewPlanContinuesInEqualStepsNoLongerThanItsOwn(double end, long steps, long lastStep, double dt)
    {
        var plan = new TimeSettings(end, steps, null);
        var timeline = new Timeline(plan, new Moment(10, 1, 0.9, 0, 0), isSamePlan: false);
        Assert.That(timeline.LastStep, Is.EqualTo(lastStep));
        Assert.That(timeline.FixedStep, Is.EqualTo(dt).Within(1e-15));

        timeline.Advance(dt);
        var resumed = new Timeline(plan, timeline.Now, isSamePlan: true);
        Assert.That((resumed.After(dt), resumed.FixedStep), Is.EqualTo((timeline.After(dt), timeline.FixedStep)));
    }

    [TestCase(0.3, 0.1, 3)]
    [TestCase(1, 0.33333333, 3)]
    [TestCase(1, 5, 1)]
    public void AStepThatDividesTheRunIsEqualSteps(double end, double dt, long steps) =>
        Assert.That(TimeSettings.WithStep(end, dt), Is.EqualTo(new TimeSettings(end, steps, null)));

    [Test]
    public void AnyOtherStepIsKeptUntilTheLastThroughStops([Values] bool stops)
    {
        var plan = TimeSettings.WithStep(1, 0.375);
        Assert.That(StepsOf(plan, default, stops), Is.EqualTo(new[] { 0.375, 0.375, 0.25 }));

        // Run on from the end, and from a third of the way under a plan with as many equal steps.
        var (finished, third) = (new Moment(3, 1, 0.75, 0, 0), new Moment(1, 1.0 / 3, 0, 0, 0));
        Assert.That(StepsOf(plan, finished, stops), Is.Empty);
        Assert.That(StepsOf(TimeSettings.WithStep(1.625, 0.375), finished, stops), Is.EqualTo(new[] { 0.375, 0.25 }));
        Assert.That(StepsOf(plan, third, stops), Is.EqualTo(new[] { 0.375, 2.0 / 3 - 0.375 }).Within(1e-15));
        Assert.That(StepsOf(new(1, 3, null), new(1, 0.375, 0, 0, 0), stops), Is.EqualTo(new[] { 0.3125, 0.3125 }));
    }

    [Test]
    public void AdaptiveStepsLandOnTheEndWithoutASliver()
    {
        var timeline = new Timeline(new TimeSettings(1, null, 0.5), default, isSamePlan: true);
        while (!timeline.IsAtEnd)
        {
            timeline.Advance(timeline.Clipped(0.1));
        }

        Assert.That((timeline.Now.Step, timeline.Now.Time), Is.EqualTo((10L, 1.0)));
    }

    [TestCase("90", 5400)]
    [TestCase("2:05", 125)]
    [TestCase("120:00:01", 432001)]
    [TestCase("2-12", 216000)]
    [TestCase("1-2:03", 93780)]
    [TestCase("1-02:03:04", 93784)]
    [TestCase("0", null)]
    [TestCase("unlimited", null)]
    public void WallTimesAreSlurms(string text, int? seconds) =>
        Assert.That(OptionValues.WallTime(text)?.TotalSeconds, Is.EqualTo(seconds));

    [Test]
    public void OtherWallTimesAreRefused([Values("", "1h", "-5", "1:2:3:4", "1.5", "99999999999")] string text) =>
        Assert.That(() => OptionValues.WallTime(text), Throws.TypeOf<SetupException>());

    private static List<double> StepsOf(TimeSettings plan, Moment start, bool stops)
    {
        var timeline = new Timeline(plan, start, isSamePlan: true);
        var steps = new List<double>();
        while (!timeline.IsAtEnd)
        {
            steps.Add(timeline.FixedStep!.Value);
            timeline.Advance(steps[^1]);
            timeline = stops ? new Timeline(plan, timeline.Now, isSamePlan: true) : timeline;
        }

        Assert.That(timeline.Now.Time, Is.EqualTo(plan.End));
        return steps;
    }
}
