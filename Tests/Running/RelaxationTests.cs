using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Running;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Tests.Architecture.Recipes;
using ClusterFlow.Tests.Gpu.Simulator;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Running;

internal sealed class RelaxationTests
{
    private const string Relaxed = "scheme.relaxation=true";

    private const string Sound = """
        {
          "fluid": { "substance": { "name": "unit", "molar_mass": 8.314462618 }, "eos": "ideal-gas", "gamma": 1.4 },
          "grid": { "cells": [16], "min": [0], "max": [1] },
          "initial": { "density": "1 + 0.2 * cos(2*pi*x)", "temperature": 1, "velocity": ["0.2 * sin(2*pi*x)"] },
          "scheme": { "relaxation": true },
          "time": { "end": 0.4, "steps": 20 }
        }
        """;

    private static readonly string[] Methods = [.. Integrator.All.Select(method => method.Name)];

    [TestCaseSource(nameof(Methods))]
    public void TheInviscidVortexKeepsItsEntropyAndItsTotals(string integrator)
    {
        using var flow = new Flow(Vortex("grid.cells=[12,12,12]", $"scheme.integrator={integrator}"));
        AssertConserves(flow, end: 10 * flow.Case.Defined("t_c"));
    }

    [Test]
    [NonParallelizable]
    public void SoItDoesOnAGpu()
    {
        using var flow = new Flow(
            Vortex("grid.cells=[6,6,6]"), new GpuBackend(SimulatedGpu.Open(), stagesMessages: false));
        AssertConserves(flow, end: 0.7 * flow.Case.Defined("t_c"));
    }

    [TestCase("wray3", 3)]
    [TestCase("ssp3", 3)]
    [TestCase("rk4", 4)]
    public void FixedStepsKeepTheirNumberTheirEndAndTheirOrder(string integrator, int order)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["sound.json"], Sound);
        string[] viscous = ["fluid.viscosity=0.002", "fluid.conductivity=0.005", $"scheme.integrator={integrator}"];
        using var exact = Of([.. viscous, "scheme={\"integrator\": \"rk4\"}", "time.steps=2000"]).Finish();
        double Error(int steps)
        {
            var run = Executable.Alone.Finish(
                folder["sound.json"], folder[$"{steps}"], [.. viscous, $"time.steps={steps}", "output.snapshots=true"]);
            Assert.That((run.Diagnostics["step"][^1], run.Diagnostics["time"][^1]), Is.EqualTo(((double)steps, 0.4)));
            return run.LastFields()["density"].Zip(exact["density"], (a, b) => Math.Abs(a - b)).Max();
        }

        Assert.That(Math.Log2(Error(40) / Error(80)), Is.EqualTo(order).Within(0.25));
    }

    // Every stage makes entropy at the rate q/T = q/(1 + q t/cv), so the rule is Simpson's with that integrand.
    [Test]
    public void UniformHeatingMakesTheEntropyOfTheMethodsQuadrature()
    {
        using var flow = Of(
            "initial.density=1", "initial.velocity=[0]", "sources.heating=2.5", "scheme.integrator=rk4");
        double before = flow.Measure()["entropy"];
        flow.Step(0.5);
        double made = flow.Time * 2.5 * (1 + 4 / 1.25 + 1 / 1.5) / 6;
        Assert.That(flow.Measure()["entropy"] - before, Is.EqualTo(made).Within(1e-9));
        Assert.That(flow["temperature"], Is.All.EqualTo(1 + flow.Time).Within(1e-9));
        Assert.That(flow.Time, Is.Not.EqualTo(0.5).Within(1e-5));
    }

    [Test]
    public void ACarriedClockKeepsTheRescaledTime()
    {
        var read = CaseFile.Parse(Sound, "sound.json", "boundaries.x=wall", "fluid.viscosity=0.01");
        var withClock = read.Problem with { Terms = [.. read.Problem.Terms, new Age(0)] };
        using var flow = new Flow(read with { Problem = withClock });
        flow.Step(0.04);
        flow.Step(0.04);
        Assert.That(flow.Time, Is.Not.EqualTo(0.08).Within(1e-6));
        Assert.That(flow.Measure()["age_total"], Is.EqualTo(flow.Time).Within(1e-15));
    }

    [TestCase("0")]
    [TestCase("0.7")]
    [TestCase("0.7 + 1e-9 * sin(2*pi*x)")]
    public void AFlowThatHardlyChangesIsLeftAlone(string velocity)
    {
        string[] uniform = ["initial.density=1", $"initial.velocity=[\"{velocity}\"]"];
        using var relaxed = Of(uniform).Finish();
        using var plain = Of([.. uniform, "scheme.relaxation=false"]).Finish();
        Assert.That(relaxed.Time, Is.EqualTo(plain.Time));
        Assert.That(relaxed.State[..^1], Is.EqualTo(plain.State[..^1]));
        Assert.That(relaxed.Simulation.HasUnrelaxedStep, Is.False);
    }

    // With Δt λ = −2, the only root of ssp3's equation is negative.
    [Test]
    public void AStepWithoutAFactorStaysAsItIsAndIsToldOfOnce()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["sound.json"], Sound);
        using var trial = new Trial(
            folder["sound.json"], "initial.density=1", "initial.velocity=[\"0.01 * sin(16*pi*x)\"]",
            "fluid.viscosity=1", "scheme.integrator=ssp3", "time={\"end\": 0.006, \"steps\": 4}");
        var relaxed = trial.Finish("relaxed");
        var plain = trial.Finish("plain", "--set", "scheme.relaxation=false");
        Assert.That(relaxed.Diagnostics["kinetic_energy"][^1], Is.EqualTo(plain.Diagnostics["kinetic_energy"][^1])
            .Within(1e-10).Percent);
        Assert.That(File.ReadLines(relaxed["run.log"]), Has.One.Contains("No factor near 1"));
    }

    [Test]
    public void ACarriedPressureIsRefused() => Assert.That(
        SampleCase.Refusal(Relaxed, "scheme.dissipation=shock", "scheme.interfaces=pressure"),
        Does.Contain("scheme.relaxation").And.Contain("scheme.interfaces"));

    [Test]
    public void ItTakesNoMoreMemory()
    {
        static double Bytes(Case read) =>
            new Footprint(read.Problem, new Pencils(read.Problem.Grid.Cells, 1, 1)).BytesOnCpu;
        Assert.That(Bytes(Vortex()), Is.EqualTo(Bytes(Vortex("scheme.relaxation=false"))));
    }

    private static Flow Of(params string[] overrides) => new(CaseFile.Parse(Sound, "sound.json", overrides));

    private static Case Vortex(params string[] overrides) => CaseFile.Load(
        Repository.PathOf("jobs/tgv-inviscid.json"), [Relaxed, "time.steps=null", "time.cfl=0.8", .. overrides]);

    private static void AssertConserves(Flow flow, double end)
    {
        var first = flow.Measure();
        var last = flow.StepUntil(end).Measure();
        Assert.That(last["entropy"], Is.EqualTo(first["entropy"]).Within(1e-12).Percent);
        Assert.That(last["mass"], Is.EqualTo(first["mass"]).Within(1e-12).Percent);
        Assert.That(last["total_energy"], Is.EqualTo(first["total_energy"]).Within(1e-12).Percent);
        Assert.That(last["momentum_x"], Is.EqualTo(0).Within(1e-14 * first["mass"] * flow.Case.Defined("V_0")));
        Assert.That(last["kinetic_energy"], Is.Not.EqualTo(first["kinetic_energy"]).Within(0.01).Percent);
    }
}
