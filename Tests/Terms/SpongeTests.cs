using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Results;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Terms;

[Parallelizable(ParallelScope.All)]
internal sealed class SpongeTests
{
    // Far faster than sound crosses a cell.
    [Test]
    public void AUniformFlowRelaxesExponentially()
    {
        using var flow = new Flow(SampleCase.With(
            """initial={"density": 100, "temperature": 400}""",
            """sponges=[{"rate": 3e5}, {"rate": 1e5}]""",
            """sponges[0].target={"density": 200, "temperature": 350, "velocity": [0, 5]}""",
            """time={"end": 2.5e-6, "cfl": 0.2}""")).Finish();
        double share = 0.75 * (1 - 1 / Math.E);
        Assert.That(flow["density"], Is.All.EqualTo(100 + 100 * share).Within(1e-4));
        Assert.That(flow["velocity_y"], Is.All.EqualTo(1000 * share / (100 + 100 * share)).Within(1e-5));
    }

    // The first state comes from another root finder than the sponge's.
    [Test]
    public void TheInitialStateFeelsNoSponge(
        [Values("ideal-gas", "van-der-waals", "peng-robinson", "kunz-wagner")] string eos,
        [Values(
            """{"pressure": "1.05 * p_c * (1 + 0.01 * y)", "temperature": "300 + 60 * sin(x + y)"}""",
            """{"pressure": "0.8 * p_c", "temperature": "if(x < 2, 250, 330) + y"}""",
            """{"pressure": "1.5 * p_c", "density": "500 + 400 * sin(x)", "velocity": ["t + y", 3]}""")] string initial)
    {
        using var flow = new Flow(
            SampleCase.With($"fluid.eos={eos}", $"initial={initial}", """sponges=[{"rate": 1}]"""));
        var row = flow.Measure();
        Assert.That(row["sponge_mass_flow"] / row["mass"], Is.Zero.Within(1e-12));
        Assert.That(row["source_power"] / row["total_energy"], Is.Zero.Within(1e-12));
    }

    // CO2 boils at 287.4 K under this pressure, and the cells are 0.02 K apart.
    [Test]
    public void ATargetTakesTheStablePhaseRightUpToSaturation()
    {
        using var flow = new Flow(SampleCase.With(
            "fluid.eos=kunz-wagner", "grid.cells=[200,1]", """initial={"pressure": 5e6, "temperature": "285.5 + x"}""",
            """sponges=[{"rate": 1}]"""));
        var row = flow.Measure();
        Assert.That(row["density_max"] / row["density_min"], Is.GreaterThan(4));
        Assert.That(row["sponge_mass_flow"] / row["mass"], Is.Zero.Within(1e-12));
    }

    [Test]
    public void TheDefaultTargetHasNoNoise()
    {
        using var flow = new Flow(SampleCase.With(
            "initial.velocity=[\"1 + 0.1 * random(1)\", 0]", """sponges=[{"rate": 1e7}]""",
            """time={"end": 3e-6, "cfl": 1}""")).Finish();
        Assert.That(flow["velocity_x"], Is.All.EqualTo(1).Within(1e-9));
    }

    [Test]
    public void MassAndEnergyChangeByTheirColumns()
    {
        using var flow = new Flow(SampleCase.With(
            "boundaries.y=slip", "grid.stretching.y=s + s^2", "scheme.order=4",
            """sponges=[{"rate": "100 * max(0, x + y - 3)", "target": {"pressure": "2 * p_c"}}]""",
            "sponges[0].target.temperature=330 + 1e4 * t + sqrt(x + y - 3)"));
        const double Dt = 1e-5;
        var rows = new List<Dictionary<string, double>>();
        for (int step = 0; step < 3; step++)
        {
            rows.Add(flow.Measure());
            flow.Step(Dt);
        }

        (string, string)[] budgets = [("mass", "sponge_mass_flow"), ("total_energy", "source_power")];
        foreach (var (total, rate) in budgets)
        {
            double simpson = Dt / 3 * (rows[0][rate] + 4 * rows[1][rate] + rows[2][rate]);
            Assert.That(rows[2][total] - rows[0][total], Is.EqualTo(simpson).Within(1e-5).Percent, total);
        }
    }

    // Where all fields relax alike, sound is not reflected, and decays by exp(−∫σ dx/c): here 1/e.
    [Test]
    public void SoundIsDampedWithoutAnEcho()
    {
        using var flow = new Flow(SampleCase.With(
            """fluid={"substance": {"molar_mass": 8.314462618}, "eos": "ideal-gas", "gamma": 1.4}""", "define=null",
            """define={"wave": "1e-6 * exp(-((x - 0.5) / 0.1)^2)"}""", "scheme.order=6",
            """grid={"cells": [240], "min": [0], "max": [3]}""", """time={"end": 2, "cfl": 0.5}""",
            """initial={"density": "1 + wave", "pressure": "1 / 1.4 + wave", "velocity": ["wave"]}""",
            """sponges=[{"rate": "if(abs(x - 1.5) < 0.5, 2 * sin(pi * x)^2, 0)"}]""")).Finish();
        var exact = flow.Grid[0].Centres().Select(x => 1e-6 / Math.E * Math.Exp(-Math.Pow((x - 2.5) / 0.1, 2)));
        Assert.That(flow["velocity_x"], Is.EqualTo(exact).Within(1e-9));
    }

    // Mixing the two fluids at fixed volume and energy would take the pressure below zero.
    [Test]
    public void ACarriedPressureStaysNearlyUniformAtAnInterface()
    {
        using var flow = new Flow(SampleCase.With(
            """fluid={"substance": "N2", "eos": "peng-robinson"}""", """grid={"cells": [64], "min": [0], "max": [1]}""",
            """initial={"density": "if(abs(x - 0.5) < 0.25, 793, 57)", "pressure": 5e6, "velocity": [100]}""",
            """scheme={"dissipation": "shock", "interfaces": "pressure", "integrator": "ssp3", "order": 4}""",
            """sponges=[{"rate": 1e4}]""", """time={"end": 5e-4, "cfl": 0.4}""")).Finish();
        Assert.That(flow["pressure"], Is.All.EqualTo(5e6).Within(1).Percent);
    }

    [TestCase("""{"rate": 1}""", "a list of sponges")]
    [TestCase("[{}]", "sponges[0].rate: Missing")]
    [TestCase("""[{"rate": -1}]""", "0 or more")]
    [TestCase("""[{"rate": "rho"}]""", "may depend only on x, y, t")]
    [TestCase("""[{"rate": 1, "target": {"pressure": 1e5}}]""", "exactly two")]
    [TestCase("""[{"rate": 1, "target": {"density": "0.7 * rho_c", "temperature": 200}}]""", "mechanically stable")]
    public void AFaultIsRefused(string sponges, string cause) =>
        Assert.That(SampleCase.Refusal($"sponges={sponges}"), Does.Contain(cause));

    [TestCase("""[{"rate": "x - 0.5"}]""", "sponges[0].rate is negative")]
    [TestCase("""[{"rate": 1, "target": {"density": 1, "temperature": "x - y"}}]""", "sponges[0].target.temperature")]
    public void CheckRefusesAFormulaWithoutAValidValue(string sponges, string phrase) => Executable.Alone
        .Run("check", Repository.PathOf("Tests/Cases/box.json"), "--set", $"sponges={sponges}").ExpectRefusal(phrase);

    [Test]
    public void ARestartWithAnotherInitialStateRecordsItAsTheTarget()
    {
        static CaseText Case(int density) =>
            CaseText.Parse(SampleCase.With($"initial.density={density}", """sponges=[{"rate": 1}]""").Json)!;
        var recorded = Case(50).WithInitialOf(Case(40));
        using var flow = new Flow(CaseFile.Parse($"{recorded}", "case.json"));
        Assert.That(flow.Measure()["sponge_mass_flow"], Is.EqualTo(10 * flow.Grid.Volume).Within(1e-10));
        Assert.That(recorded.HasEquationsOf(Case(40)), Is.False);
    }
}
