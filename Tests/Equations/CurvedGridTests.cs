using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Equations;

/// <summary>What must hold to round-off on any curved grid.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class CurvedGridTests
{
    public const string Wavy = """
        {
          "define": { "a": "2 * pi * s1", "b": "2 * pi * s2", "c": "2 * pi * s3" },
          "fluid": { "substance": { "name": "unit", "molar_mass": 8.314462618 }, "eos": "ideal-gas", "gamma": 1.4 },
          "grid": {
            "cells": [10, 9, 8],
            "mapping": ["s1 + 0.05 * sin(b) * cos(c)", "s2 + 0.05 * sin(a + c)", "s3 + 0.05 * cos(a) * sin(b + 1)"]
          },
          "initial": { "density": 1, "temperature": 1, "velocity": [0.3, -0.2, 0.1] },
          "time": { "end": 0.3, "cfl": "auto" }
        }
        """;

    private const string Stream =
        """{"type": "far-field", "density": 1, "temperature": 1, "velocity": [0.3, -0.2, 0.1]}""";

    private const string Rough = """
        initial={"density": "1 + 0.3 * random(1)", "temperature": "1 + 0.3 * random(2)",
                 "velocity": ["0.3 * random(3)", "0.3 * random(4)", "0.3 * random(5)"]}
        """;

    private const string Extruded =
        """grid.mapping=["s1 + 0.07 * sin(b) + 0.3 * s2", "s2^2 + s2 + 0.1 * sin(a)", "s3 + 0.1 * sin(c)"]""";

    [TestCase("scheme.order=2")]
    [TestCase("scheme.order=8")]
    [TestCase("scheme.order=4", "fluid.viscosity=0.01", "fluid.conductivity=0.01", "scheme.dissipation=shock")]
    [TestCase("scheme.order=6", $"boundaries.x={{\"min\": {Stream}, \"max\": \"outflow\"}}")]
    [TestCase("scheme.order=4", Extruded, $"boundaries.y={{\"min\": {Stream}, \"max\": {Stream}}}")]
    public void AFreeStreamStays(params string[] overrides)
    {
        using var flow = With(overrides).Finish();
        Assert.That(flow["density"], Is.All.EqualTo(1).Within(1e-13));
        Assert.That(flow["velocity_x"], Is.All.EqualTo(0.3).Within(1e-13));
        Assert.That(flow["velocity_z"], Is.All.EqualTo(0.1).Within(1e-13));
    }

    // The walls are flat, but no grid line is straight or meets them at a right angle.
    [Test]
    public void AStreamAlongSlantedWallsStays([Values("none", "shock")] string dissipation)
    {
        using var flow = With(
            "scheme.order=6", $"scheme.dissipation={dissipation}", "boundaries.y=slip", "fluid.viscosity=0.01",
            "grid.cells=[10,9]", "initial.velocity=[0.4, 0.2]", "define.c=null", "define.u=s1 + 0.08 * sin(a + 3 * s2)",
            """grid.mapping=["u", "u / 2 + s2 + 0.2 * s2 * (1 - s2) * sin(a)"]""").Finish();
        Assert.That(flow["density"], Is.All.EqualTo(1).Within(1e-13));
        Assert.That(flow["velocity_y"], Is.All.EqualTo(0.2).Within(1e-13));
    }

    [TestCase("scheme.order=2", "boundaries.y=slip")]
    [TestCase("scheme.order=4", "boundaries={\"x\": \"slip\", \"y\": \"slip\", \"z\": \"slip\"}")]
    [TestCase("scheme.order=6", Extruded, "boundaries={\"y\": \"slip\", \"z\": \"slip\"}")]
    [TestCase("scheme.order=8")]
    [TestCase("scheme.order=4", "boundaries.z=slip", "fluid={\"substance\": \"CO2\", \"eos\": \"peng-robinson\"}",
        "initial.density=400 + 100 * random(1)", "initial.temperature=350 + 20 * random(2)")]
    public void ARoughFlowConservesMassEnergyAndEntropyAndKeepsItsBudget(params string[] overrides)
    {
        using var flow = With([Rough, .. overrides]);
        var before = flow.Measure();
        double work = before["pressure_dilatation"];
        Assert.That(before["entropy_rate"], Is.Zero.Within(1e-11 * Math.Abs(work)));
        Assert.That(before["kinetic_energy_rate"], Is.EqualTo(work).Within(1e-8).Percent);
        flow.Step(0.2 * flow.Simulation.Evaluate(0).SafeTimeStep);
        AssertConserved(before, flow.Measure());
    }

    [TestCase("scheme.flux=ismail-roe")]
    [TestCase("scheme.flux=chandrashekar")]
    public void OtherFluxesConserveEntropyAtWallsToo(string flux)
    {
        using var flow = With(Rough, Extruded, "scheme.order=4", "boundaries.y=slip", flux);
        Assert.That(flow.Measure()["entropy_rate"], Is.Zero.Within(1e-13));
    }

    [TestCase("scheme.order=2", "boundaries={\"x\": \"slip\", \"y\": \"wall\"}")]
    [TestCase("scheme.order=4", Extruded, "boundaries={\"y\": \"wall\", \"z\": \"slip\"}", "les.model=vreman")]
    [TestCase("scheme.order=4", Extruded, "boundaries.y=slip", "les.model=wale")]
    public void FrictionClosesTheBudgetAndWallsPassNothing(params string[] overrides)
    {
        using var flow = With(
        [
            Rough, "fluid.viscosity=0.01", "fluid.conductivity=0.03",
            """scalars.dye={"initial": "2 + sin(40 * x * y)", "diffusivity": 0.01}""", .. overrides,
        ]);
        var before = flow.Measure();
        Assert.That(before["entropy_rate"], Is.Positive);
        Assert.That(
            before["kinetic_energy_rate"],
            Is.EqualTo(before["pressure_dilatation"] - before["viscous_dissipation"]).Within(1e-13));
        var after = flow.StepUntil(0.05).Measure();
        AssertConserved(before, after);
        Assert.That(after["dye_total"], Is.EqualTo(before["dye_total"]).Within(1e-11).Percent);
    }

    [Test]
    public void ABlastBetweenCurvedWallsLosesNothing([Values("shock", "lax-friedrichs")] string dissipation)
    {
        using var flow = With(
            "grid.cells=[20,16]", "define.c=null",
            """grid.mapping=["(1 + s2) * cos(s1)", "(1 + s2) * sin(s1 + s2/4)"]""",
            """initial={"density": 1, "pressure": "if(x + y < 1.6, 100, 1)"}""", "scalars.dye.initial=y > 0.7",
            """boundaries={"x": "slip", "y": "slip"}""", "scheme.order=6", $"scheme.dissipation={dissipation}");
        var (before, after) = (flow.Measure(), flow.Finish().Measure());
        AssertConserved(before, after);
        Assert.That(after["entropy"], Is.GreaterThan(before["entropy"]));
        Assert.That(flow["dye"], Is.All.InRange(-1e-12, 1 + 1e-12));
    }

    // Nearly level pairs are below the flux's switch, where its mean density errs by the square of that.
    [Test]
    public void AnIsothermalAtmosphereStaysAtRestOverHills()
    {
        using var flow = With(
            Extruded, "scheme.order=6", "boundaries.y=slip", "sources.gravity=[0, -1, 0]",
            """initial={"density": "exp(-y)", "temperature": 1}""").Finish();
        Assert.That(flow.Measure()["mach_max"], Is.LessThan(Math.Pow(2.2e-16, 2.0 / 3)));
    }

    public static Flow With(params string[] overrides) => new(CaseFile.Parse(Wavy, "wavy.json", overrides));

    private static void AssertConserved(Dictionary<string, double> before, Dictionary<string, double> after)
    {
        Assert.That(after["mass"], Is.EqualTo(before["mass"]).Within(1e-11).Percent);
        Assert.That(after["total_energy"], Is.EqualTo(before["total_energy"]).Within(1e-11).Percent);
    }
}
