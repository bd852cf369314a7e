using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Boundaries;

/// <summary>An isothermal column under gravity, whose pressure is P exp(−1.4 x).</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class OpenColumnTests
{
    private const string Column = "P * exp(-1.4 * x)";

    [TestCase(2, """{"min": "slip", "max": "outflow"}""")]
    [TestCase(8, """{"min": "wall", "max": "outflow"}""")]
    [TestCase(4, $$$"""{"min": {"type": "far-field", "pressure": "{{{Column}}}", "temperature": 1}, "max": "slip"}""")]
    public void ItStaysAtRestBesideAnOpenEnd(int order, string ends)
    {
        using var flow = Tube.Run(
            $"initial.pressure={Column}", "sources.gravity=[-1]", $"boundaries.x={ends}", $"scheme.order={order}",
            "grid.stretching.x=exp(s)", "time.end=5");
        Assert.That(flow["velocity_x"], Is.All.EqualTo(0).Within(1e-12));
    }

    [Test]
    public void WallsFeelThePressureOnThemselves([Values(2, 6)] int order)
    {
        using var flow = new Flow(Tube.With(
            $"initial.pressure={Column}", "sources.gravity=[-1]", "boundaries.x=wall", $"scheme.order={order}"));
        var row = flow.Measure();
        Assert.That(row["wall_force_x_min_x"], Is.EqualTo(-Tube.Pressure).Within(0.1).Percent);
        Assert.That(row["wall_force_x_max_x"], Is.EqualTo(Tube.Pressure * Math.Exp(-1.4)).Within(0.1).Percent);
    }
}
