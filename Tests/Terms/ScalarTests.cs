using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Terms;

[Parallelizable(ParallelScope.All)]
internal sealed class ScalarTests
{
    private const string Line = """
        {
          "fluid": { "substance": { "name": "unit", "molar_mass": 8.314462618 }, "eos": "ideal-gas", "gamma": 1.4 },
          "grid": { "cells": [64], "min": [0], "max": [1] },
          "initial": { "density": 2, "temperature": 1, "velocity": [0.5] },
          "scheme": { "order": 4 },
          "time": { "end": 1, "cfl": "auto" }
        }
        """;

    [Test]
    public void AWaveMovesDiffusesAndDecaysIntoAnotherScalar()
    {
        using var flow = With("""
            scalars={"a": {"initial": "sin(2*pi*x)", "diffusivity": 0.01, "source": "-0.7 * a"},
                     "b": {"diffusivity": 0.01, "source": "0.7 * a"}}
            """).Finish();
        double[] wave = [.. flow.Grid[0].Centres().Select(
            x => Math.Exp(-0.04 * Math.PI * Math.PI) * Math.Sin(2 * Math.PI * (x - 0.5)))];
        Assert.That(flow["a"], Is.EqualTo(wave.Select(w => w * Math.Exp(-0.7))).Within(1e-5));
        Assert.That(flow["b"], Is.EqualTo(wave.Select(w => w * (1 - Math.Exp(-0.7)))).Within(1e-5));
    }

    [Test]
    public void AFastReactionLimitsTheStep()
    {
        using var flow = With(
            """scalars.a={"initial": 1, "source": "-5000 * a^2"}""", "time.end=0.01", "time.cfl=0.5").Finish();
        Assert.That(flow["a"], Is.All.EqualTo(1.0 / 51).Within(0.5).Percent);
    }

    // Only the integrator changes it, by the fourth power of a step that is a hundredth of the stable one.
    [Test]
    public void ConvectionConservesTheVarianceOfARoughScalar([Values(2, 6)] int order)
    {
        using var flow = With(
            """grid={"cells": [12, 10], "min": [0, 0], "max": [1, 1], "stretching": {"y": "s + s^2"}}""",
            "boundaries.y=slip", """initial.velocity=["0.3 * random(1)", "0.3 * random(2)"]""",
            "initial.density=1 + 0.3 * random(3)", $"scheme.order={order}", "scalars.dye.initial=sin(1000 * x * y)");
        var (before, start) = (flow.Measure(), flow["dye"]);
        flow.Step(1e-4);
        var after = flow.Measure();
        Assert.That(flow["dye"].Zip(start, (a, b) => Math.Abs(a - b)).Max(), Is.GreaterThan(1e-4));
        Assert.That(after["dye_squared_total"], Is.EqualTo(before["dye_squared_total"]).Within(1e-11));
        Assert.That(after["dye_total"], Is.EqualTo(before["dye_total"]).Within(1e-15));
    }

    [TestCase("shock", 6, 0)]
    [TestCase("shock", 2, 1e-3)]
    [TestCase("lax-friedrichs", 4, 0)]
    public void AShockAndAVortexKeepASharpScalarWithinItsBounds(string dissipation, int order, double diffusivity)
    {
        using var flow = With(
            """grid={"cells": [40, 12], "min": [0, 0], "max": [1, 0.3]}""",
            """initial={"density": "if(x < 0.3, 8, 1)", "pressure": "if(x < 0.3, 30, 1)"}""",
            """initial.velocity=["cos(20 * y)", "sin(20 * x)"]""",
            """boundaries={"x": {"min": {"type": "outflow", "scalars": {"dye": 5}}, "max": "outflow"}, "y": "slip"}""",
            $"scheme.dissipation={dissipation}", $"scheme.order={order}",
            """scalars={"dye": {"initial": "if(sin(30 * x) * sin(25 * y) > 0, 5, 3)"}, "one": {"initial": 1}}""",
            $"scalars.dye.diffusivity={diffusivity}");
        for (int part = 1; part <= 30; part++)
        {
            flow.StepUntil(0.01 * part);
            Assert.That(flow["dye"], Is.All.InRange(3 - 1e-12, 5 + 1e-12));
        }

        Assert.That(flow["dye"].Max() - flow["dye"].Min(), Is.GreaterThan(1.5));
        Assert.That(flow["one"], Is.All.EqualTo(1).Within(1e-12));
    }

    // With a uniform source S between walls at 1 and 3: φ = 1 + 2x + S x (1 − x) / 2D.
    [Test]
    public void WallsHoldTheirValuesAndOthersPassNothing()
    {
        using var flow = With(
            "grid.cells=[12]", "initial.velocity=[0]", "time.end=3",
            """scalars={"held": {"diffusivity": 0.5, "source": 4}, "kept": {"diffusivity": 0.5, "initial": "x"}}""",
            """boundaries.x.min={"type": "wall", "scalars": {"held": 1}}""",
            """boundaries.x.max={"type": "wall", "scalars": {"held": 3}}""").Finish();
        var row = flow.Measure();
        Assert.That(flow["held"], Is.EqualTo(flow.Grid[0].Centres().Select(x => 1 + 6 * x - 4 * x * x)).Within(1e-5));
        Assert.That((row["held_flow_x_min"], row["held_flow_x_max"]), Is.EqualTo((-6.0, -2.0)).Within(1e-4));
        Assert.That(flow["kept"], Is.All.EqualTo(0.5).Within(1e-6));
    }

    // An open end acts at the first centre, so the half cell before that is filled on top.
    [TestCase("""{"type": "inflow", "velocity": [0.5], "temperature": 1}""", 0.5)]
    [TestCase("""{"type": "far-field", "velocity": [0.5], "temperature": 1, "density": 2}""", 0.5)]
    [TestCase("""{"type": "wall", "velocity": [0.5]}""", 0)]
    public void AnEndLetsInJustWhatTheFluidBrings(string end, double cells)
    {
        using var flow = With(
            $"boundaries.x.min={end}", "boundaries.x.min.scalars.dye=6 * t^2", "boundaries.x.max=outflow",
            "scalars.dye={}", "scheme.order=2").Finish();
        Assert.That(flow.Measure()["dye_total"], Is.EqualTo(2 + 12 * cells / 64).Within(0.1).Percent);
        Assert.That(flow.Measure()["dye_flow_x_min"], Is.EqualTo(6 + 24 * cells / 64).Within(0.1).Percent);
        Assert.That(flow["dye"][8], Is.EqualTo(6 * Math.Pow(1 - 2 * (8.5 - cells) / 64, 2)).Within(0.01));
    }

    [TestCase("scalars.density={}", "a field or a column of this name")]
    [TestCase("scalars.mass_flow={}", "a field or a column of this name")]
    [TestCase("""scalars={"a,<b": {}}""", "ASCII letters")]
    [TestCase("scalars.T.source=-T", "another meaning")]
    [TestCase("scalars.dye.diffusivity=-1", "0 or more")]
    [TestCase("scalars.dye.initial=dye", "depends on the scalar dye")]
    [TestCase("""boundaries.x={"min": {"type": "wall", "scalars": {"dye": 1}}, "max": "slip"}""", "has no scalars")]
    public void AMistakeIsNamed(string setting, string words) =>
        Assert.That(SampleCase.Refusal(setting), Does.Contain(words));

    [Test]
    public void AScalarWithoutAValueIsNamed()
    {
        using var trial = new Trial(Repository.PathOf("Tests/Cases/box.json"), "scalars.dye.initial=log(-1 - x^2)");
        Assert.That(trial.Run("run").Expect(2).Error, Does.Contain("scalars.dye").And.Contain("not a finite number"));
    }

    [Test]
    [Category("Long")]
    public void ScalarsEddiesAndForcingSurviveARestartOnOtherRanks()
    {
        using var trial = new Trial(
            Repository.PathOf("jobs/forced-turbulence.json"), "grid.cells=[8,10,12]", "scheme.order=2",
            "fluid={\"substance\": \"CO2\", \"eos\": \"van-der-waals\", \"viscosity\": 3e-5}",
            """time={"end": "0.1 * t_c", "steps": 12}""", "output=null");
        trial.Run("parts", "--stop-after", "5").Expect(75);
        var parts = trial.Finish(Executable.Under(MpiKind.OpenMpi, 2), "parts", "--resume");
        RunAssert.SameResults(trial.Finish("whole"), parts);
    }

    private static Flow With(params string[] overrides) => new(CaseFile.Parse(Line, "line.json", overrides));
}
