using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Terms;

/// <summary>Slabs and drops of cold, dense fluid that move through its warm gas at a uniform pressure.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class InterfaceTests
{
    private const string Slab = "Tests/Cases/shocks/nitrogen-sharp.json";
    private const string ByPressure = "scheme.interfaces=pressure";

    private const string ByTemperature =
        """initial={"temperature": "if(abs(x - 0.5) < 0.25, 100, 300)", "pressure": 5e6, "velocity": [100]}""";

    [TestCase("scheme.order=6")]
    [TestCase("scheme.order=8", "scheme.integrator=wray3")]
    [TestCase("scheme.order=4", "scheme.integrator=rk4", "scheme.flux=apec")]
    [TestCase("fluid.eos=van-der-waals", ByTemperature)]
    [TestCase("fluid.eos=kunz-wagner", ByTemperature)]
    [TestCase("grid.stretching.x=s + 0.05 * sin(2 * pi * s)")]
    public void TheCarriedPressureStaysUniformAndTheEnergyThatItAddsIsCounted(params string[] overrides)
    {
        using var flow = Flow.Of(Slab, [ByPressure, "time.end=0.002", .. overrides]);
        var before = flow.Measure();
        var after = flow.Finish().Measure();
        double gain = after["total_energy"] - before["total_energy"];

        Assert.That(flow["pressure"], Is.All.EqualTo(5e6).Within(1e-2).Percent);
        Assert.That(flow["velocity_x"], Is.All.EqualTo(100).Within(1e-2).Percent);
        Assert.That(Math.Abs(gain), Is.GreaterThan(1e4));
        Assert.That(after["energy_defect"], Is.EqualTo(gain).Within(1e-8).Percent);
    }

    [Test]
    public void ADropCrossesTheGridAtAnAngle()
    {
        using var flow = Flow.Of(
            Slab, ByPressure, """grid={"cells": [40, 40], "min": [0, 0], "max": [1, 1]}""", "time.end=0.002",
            """initial={"temperature": "if((x - 0.3)^2 + (y - 0.3)^2 < 0.04, 100, 300)", "pressure": 5e6}""",
            "initial.velocity=[100, 50]").Finish();
        double[] rho = flow["density"];
        double[] excess = [.. rho.Select(value => value - rho[^1])];
        double Centre(Func<int, int> index) => excess.Select((m, k) => m * (index(k) + 0.5) / 40).Sum() / excess.Sum();

        Assert.That(flow["pressure"], Is.All.EqualTo(5e6).Within(1e-2).Percent);
        Assert.That((Centre(k => k % 40), Centre(k => k / 40)), Is.EqualTo((0.5, 0.4)).Within(1e-3));
    }

    // At a fixed volume a uniform heating q raises an ideal gas's pressure by (γ − 1) q t, whatever its density.
    [Test]
    public void TheCarriedPressureFeelsHeatingAndForcesAndDiffusion()
    {
        using var flow = Flow.Of(
            Slab, ByPressure, ByTemperature, "fluid.eos=ideal-gas", "time.end=0.002", "fluid.viscosity=0.1",
            "fluid.conductivity=1e-3", """sources={"heating": 1e9, "gravity": [1e4]}""").Finish();
        Assert.That(flow["pressure"], Is.All.EqualTo(5e6 + 0.4 * 1e9 * 0.002).Within(1e-3).Percent);
        Assert.That(flow["velocity_x"], Is.All.EqualTo(120).Within(1e-2).Percent);
    }

    [Test]
    public void ForAnIdealGasConductionAcrossAnInterfaceNeedsNoAddedEnergy()
    {
        string[] hot = [ByTemperature, "fluid.eos=ideal-gas", "time.end=5e-4", "fluid.conductivity=2e4"];
        using var carried = Flow.Of(Slab, [ByPressure, .. hot]).Finish();
        using var plain = Flow.Of(Slab, hot).Finish();
        Assert.That(plain["pressure"].Max() - plain["pressure"].Min(), Is.GreaterThan(5e3));
        Assert.That(carried["pressure"], Is.EqualTo(plain["pressure"]).Within(50));
    }

    [TestCase("peng-robinson")]
    [TestCase("Nitrogen.json")]
    public void AConservativeRunPassesThroughTheDomeAndCountsIt(string eos)
    {
        string fluid = eos.EndsWith(".json", StringComparison.Ordinal)
            ? $$$"""fluid={"eos": {"coolprop": "{{{Repository.External($"coolprop/{eos}")}}}"}}"""
            : $"fluid.eos={eos}";
        using var trial = new Trial(Repository.PathOf(Slab), fluid, ByTemperature, "time.end=0.003");
        var rows = trial.Finish("run").Diagnostics;
        Assert.That(rows["unstable_cells"].Zip(rows["floored_cells"], Math.Max).Max(), Is.InRange(1, 10));
        Assert.That(rows["total_energy"], Is.All.EqualTo(rows["total_energy"][0]).Within(1e-10).Percent);
    }

    [Test]
    public void AFlowThatReallyCondensesIsWarnedOf([Values("van-der-waals", "kunz-wagner")] string eos)
    {
        using var trial = new Trial(
            Repository.PathOf(Slab), $"fluid.eos={eos}", """initial={"density": 250, "temperature": 130}""",
            "sources.heating=-1e9", "time.end=0.004");
        Assert.That(trial.Run("run").Expect(0).Error, Does.Match("warning: .*150 cells.*two-phase region"));
    }

    [Test]
    [Category("Long")]
    public void TheCarriedPressureSurvivesARestartOnOtherRanksAndMayBeSwitchedOnThen()
    {
        using var trial = new Trial(
            Repository.PathOf("jobs/shock-drop.json"), "grid.cells=[48,20]", "time.end=2e-6", "output=null");
        trial.Run("parts", "--stop-after", "20").Expect(75);
        var parts = trial.Finish(Executable.Under(MpiKind.OpenMpi, 2), "parts", "--resume");
        RunAssert.SameResults(trial.Finish("whole"), parts);

        trial.Run("later", "--stop-after", "1", "--set", "scheme.interfaces=conservative").Expect(75);
        Assert.That(trial.Finish("later", "--resume").Diagnostics["energy_defect"][^1], Is.Not.Zero);
    }
}
