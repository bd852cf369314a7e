using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Boundaries;

/// <summary>Patches, blowing and suction, and the budgets of all ends.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class PatchTests
{
    private static readonly string[] Viscous = ["fluid.viscosity=0.05", "fluid.conductivity=0.2"];

    [TestCase(2, "none")]
    [TestCase(6, "none")]
    [TestCase(4, "shock")]
    public void MassAndEnergyChangeByWhatPassesTheEnds(int order, string dissipation)
    {
        const double Step = 1e-8;
        using var flow = new Flow(
            CaseFile.Load(EveryEnd.Path, [$"scheme.order={order}", $"scheme.dissipation={dissipation}"]));
        var before = flow.Measure();
        flow.Step(Step);
        var after = flow.Measure();
        void AssertCloses(string total, params string[] starts)
        {
            double[] parts = [.. before.Keys.Where(name => starts.Any(name.StartsWith))
                .Select(name => (before[name] + after[name]) / 2)];
            Assert.That(parts, Has.Length.AtLeast(6).And.None.Zero);
            Assert.That((after[total] - before[total]) / Step, Is.EqualTo(parts.Sum()).Within(1e-7 * parts.Max()));
        }

        AssertCloses("mass", "mass_flow");
        AssertCloses("total_energy", "energy_flow", "wall_heat", "wall_power");
    }

    [TestCase("les.model=vreman")]
    [TestCase("fluid.viscosity=0.05", """boundaries.y.min[1].velocity=[0, "0.1 * x"]""")]
    public void ASlipPatchHasNoShearWhereItMeetsAWall(params string[] changes)
    {
        const double Step = 1e-7;
        using var flow = new Flow(Tube.With(
        [
            Tube.Square(12, 8), """initial.velocity=["0.3 + 0.1 * sin(2 * pi * x + y)", "0.1 * cos(2 * pi * x)"]""",
            """boundaries={"y": {"max": "slip", "min": [{"where": "x < 0.4", "type": "slip"}, {"type": "wall"}]}}""",
            .. changes,
        ]));
        var before = flow.Measure();
        flow.Step(Step);
        var after = flow.Measure();
        double onWall = (before["wall_force_y_min_x"] + after["wall_force_y_min_x"]) / 2;
        Assert.That((before["momentum_x"] - after["momentum_x"]) / Step, Is.EqualTo(onWall).Within(1e-8));
    }

    [Test]
    public void CouetteFlowWithBlowingAndSuctionHasItsClosedForm([Values(2, 6)] int order)
    {
        // With V h/ν = 2, u = U (exp(2y) − 1)/(e² − 1).
        const double Speed = 1e-3;
        using var flow = Tube.Run(
        [
            Tube.Square(3, 32), .. Viscous, $"scheme.order={order}", "initial.velocity=[0, 0.1]", "time.end=40",
            """boundaries={"y": {"min": {"type": "wall", "velocity": [0, 0.1]}}}""",
            $$"""boundaries.y.max={"type": "wall", "velocity": [{{Speed}}, 0.1]}""",
        ]);
        var (row, scale) = (flow.Measure(), Speed / (Math.Exp(2) - 1));
        var expected = flow.Grid[1].Centres().SelectMany(y => Enumerable.Repeat(scale * (Math.Exp(2 * y) - 1), 3));
        Assert.That(flow["velocity_x"], Is.EqualTo(expected).Within(2e-3 * Speed));
        Assert.That(flow["velocity_y"], Is.All.EqualTo(0.1).Within(1e-6));
        Assert.That(row["mass_flow_y_min"], Is.EqualTo(0.1).Within(1e-6));
        Assert.That(row["wall_force_y_min_x"], Is.EqualTo(0.05 * 2 * scale).Within(0.3).Percent);
        Assert.That(row["wall_force_y_max_x"], Is.EqualTo(-0.05 * 2 * scale * Math.Exp(2)).Within(0.3).Percent);
        Assert.That(row["wall_force_y_max_y"], Is.EqualTo(Tube.Pressure).Within(1e-3).Percent);
    }

    [Test]
    public void AWallBlowsInADenseGasAtItsOwnTemperature()
    {
        using var flow = Tube.Run(
            """fluid={"substance": "CO2", "eos": "peng-robinson", "conductivity": 1e6}""", "grid.cells=[20]",
            "define.P=pressure(700, 300)", "initial.temperature=320", "time.end=0.6",
            """boundaries.x.min={"type": "wall", "velocity": [30], "temperature": 300}""");
        Assert.That(flow.Measure()["mass_flow_x_min"], Is.EqualTo(700 * 30).Within(1e-3).Percent);
    }

    [Test]
    public void PatchesOfOneKindAreThatEnd()
    {
        const string Keys = """ "type": "wall", "temperature": "1 + 0.1 * x", "velocity": [0.1, 0] """;
        double[][] State(string end)
        {
            using var flow = Tube.Run(
                [Tube.Square(12, 12), .. Viscous, $$"""boundaries.y={"min": {{end}}, "max": "slip"}"""]);
            return flow.State;
        }

        Assert.That(State($$"""[{"where": "x < 0.3", {{Keys}}}, {{{Keys}}}]"""), Is.EqualTo(State($"{{{Keys}}}")));
    }

    [Test]
    public void TheFirstPatchThatHoldsApplies()
    {
        using var flow = new Flow(Tube.With(
        [
            Tube.Square(20, 8), .. Viscous, """
            boundaries.y={"max": "slip", "min": [
              {"where": "x < 0.25", "type": "slip"},
              {"where": "x < 0.6", "type": "wall", "heat_flux": "3 + 0 * sqrt(x - 0.25)"}, "wall"]}
            """,
        ]));
        var row = flow.Measure();
        Assert.That(row["wall_heat_y_min"], Is.EqualTo(3 * 0.35).Within(1e-12));
        Assert.That(row["wall_force_y_min_y"], Is.EqualTo(-Tube.Pressure * 0.75).Within(1e-12));
    }

    [Test]
    public void OnlyTheOpeningOfAWallPassesAnything([Values(2, 6)] int order)
    {
        using var flow = Tube.Run(
        [
            Tube.Square(16, 20), "fluid.viscosity=0.005", "fluid.conductivity=0.02", $"scheme.order={order}",
            """boundaries.x.min=[{"where": "abs(y - 0.5) < 0.25", "type": "inflow", "temperature": 1}, "wall"]""",
            """boundaries.x.min[0].mass_flux=0.1 * cos(2 * pi * (y - 0.5))^2""", "boundaries.y=slip", "time.end=80",
            "boundaries.x.max.temperature=1",
        ]);
        Assert.That(flow.Measure()["mass_flow_x_max"], Is.EqualTo(-0.1 * 0.25).Within(1).Percent);
    }
}
