using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Boundaries;

[Parallelizable(ParallelScope.All)]
internal sealed class OutflowTests
{
    [TestCase(2, "s")]
    [TestCase(4, "exp(s / 2)")]
    [TestCase(6, "s")]
    [TestCase(8, "log(1 + s / 2)")]
    public void SoundLeavesADenseGasAlongTheSecondAxis(int order, string stretching)
    {
        using var flow = Tube.Run(
            Tube.Square(4, 200), $"grid.stretching.y={stretching}", """boundaries={"y": "outflow"}""",
            """fluid={"substance": "CO2", "eos": "peng-robinson"}""", $"scheme.order={order}",
            "define.c=sound_speed(500, 320)", "define.bump=1e3 * exp(-((y - 0.5) / 0.06)^2)",
            """initial={"density": "500 + bump / c^2", "pressure": "pressure(500, 320) + bump"}""", "time.end=1 / c",
            "define.p_0=pressure(500, 320)");
        Assert.That(flow["pressure"], Is.All.EqualTo(flow.Case.Defined("p_0")).Within(0.01 * 1e3));
    }

    [Test]
    public void AVortexLeaves()
    {
        using var flow = Tube.Run(
            Tube.Square(48, 48), "boundaries.x=outflow", "scheme.order=6", "time.end=4",
            "define.f=exp((1 - ((x - 0.5)^2 + (y - 0.5)^2) / 0.01) / 2)", "define.th=1 - 0.002 * f^2",
            """initial={"density": "th^2.5", "temperature": "th"}""",
            """initial.velocity=["0.3 - f * (y - 0.5)", "f * (x - 0.5)"]""");
        double core = Tube.Pressure * (1 - Math.Pow(1 - 0.002 * Math.E, 3.5));
        Assert.That(flow["pressure"], Is.All.EqualTo(Tube.Pressure).Within(0.05 * core));
    }

    [Test]
    public void AShockLeavesTheStateOfRankineAndHugoniot([Values(1.2, 2, 5)] double mach)
    {
        var (rho, ratio) = (2.4 / (0.4 + 2 / (mach * mach)), 1 + 2.8 / 2.4 * (mach * mach - 1));
        using var flow = Tube.Run(
            "grid.cells=[150]", "boundaries.x=outflow", $"time={{\"end\": {0.9 / mach}, \"cfl\": 0.4}}",
            """scheme={"dissipation": "shock", "integrator": "ssp3", "order": 6}""", "initial.temperature=null",
            $"initial.density=if(x < 0.3, {rho}, 1)", $"initial.pressure=if(x < 0.3, {ratio}, 1) * P",
            $"initial.velocity=[\"if(x < 0.3, {mach * (1 - 1 / rho)}, 0)\"]");
        Assert.That(flow["pressure"][^10..], Is.All.EqualTo(ratio * Tube.Pressure).Within(1).Percent);
    }

    [Test]
    public void BackflowBringsTheGivenTemperature()
    {
        using var flow = Tube.Run(
            """boundaries.x.min={"type": "wall", "velocity": [-0.2]}""", "boundaries.x.max.temperature=1.2",
            "fluid.conductivity=0.02", "time.end=100");
        Assert.That(flow["temperature"], Is.All.EqualTo(1.2).Within(1e-4));
        Assert.That(flow["velocity_x"], Is.All.EqualTo(-0.2).Within(1e-4));
        Assert.That(flow["pressure"], Is.All.EqualTo(Tube.Pressure).Within(1e-4));
    }

    [Test]
    public void AFarFieldOnEverySideStartsAnObliqueStream([Values(0.4, 1.5)] double u)
    {
        string end = $$"""{"type": "far-field", "density": 1.1, "temperature": 0.9, "velocity": [{{u}}, -0.3]}""";
        string both = $$"""{"min": {{end}}, "max": {{end}}}""";
        using var flow = Tube.Run(
            Tube.Square(12, 12), $$"""boundaries={"x": {{both}}, "y": {{both}}}""", "time.end=60", "time.cfl=0.4",
            "fluid.viscosity=0.02", "fluid.conductivity=0.05");
        Assert.That(flow["density"], Is.All.EqualTo(1.1).Within(1e-4));
        Assert.That(flow["velocity_x"], Is.All.EqualTo(u).Within(1e-4));
        Assert.That(flow["velocity_y"], Is.All.EqualTo(-0.3).Within(1e-4));
    }

    [Test]
    public void AFarFieldLetsInTheSoundThatItsStateHas()
    {
        const string State = """ "density": "1 + w", "pressure": "P + w", "velocity": ["w"] """;
        using var flow = Tube.Run(
            "grid.cells=[100]", "define.w=1e-5 * sin(10 * (x - t))", $"initial={{{State}}}", "time.end=2",
            $$"""boundaries.x={"min": {"type": "far-field", {{State}}}, "max": "outflow"}""");
        var expected = flow.Grid[0].Centres().Select(x => 1e-5 * Math.Sin(10 * (x - 2)));
        Assert.That(flow["velocity_x"], Is.EqualTo(expected).Within(0.02 * 1e-5));
    }

    [Test]
    public void AFastRelaxationLimitsTheStep()
    {
        using var flow = Tube.Run("boundaries.x.max.relaxation=2e3", "initial.pressure=1.01 * P", "time.end=0.1");
        Assert.That(flow["pressure"][^1], Is.EqualTo(Tube.Pressure).Within(1e-5));
    }
}
