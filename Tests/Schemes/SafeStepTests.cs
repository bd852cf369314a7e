using System.Numerics;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Schemes;

/// <summary><c>time.cfl: "auto"</c>.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class SafeStepTests
{
    private const string Noise = """
        {
          "fluid": { "substance": { "name": "unit", "molar_mass": 8.314462618 }, "eos": "ideal-gas", "gamma": 1.4 },
          "grid": { "cells": [16, 16], "min": [0, 0], "max": [1, 1] },
          "initial": { "density": 1, "temperature": 1, "velocity": ["1e-6 * random(1)", "1e-6 * random(2)"] },
          "time": { "end": 8, "cfl": "auto" }
        }
        """;

    [Test]
    public void NoMixOfWavesAndDiffusionLeavesTheStableRegion([Range(0, 2)] int method, [Range(0, 90, 10)] int degrees)
    {
        var integrator = Integrator.All[method];
        var (diffusion, waves) = double.SinCosPi(degrees / 180.0);
        double dt = new StepLimits(new Scheme { Integrator = integrator })
        {
            DiagonalWaveRate = waves,
            DiffusionRate = diffusion,
        }.SafeTimeStep;

        // With as many stages as its order, a method amplifies by the start of the exponential series.
        double Gain(Complex z) => Enumerable.Range(1, integrator.Stages.Count).Reverse()
            .Aggregate(Complex.One, (series, k) => 1 + z / k * series).Magnitude;
        var shares = Enumerable.Range(0, 11).Select(k => k / 10.0).ToList();
        Assert.That(
            shares.SelectMany(_ => shares, (a, b) => Gain(dt * new Complex(-a * diffusion, b * waves))),
            Is.All.AtMost(1));
        Assert.That(Gain(1.6 * dt * new Complex(-diffusion, waves)), Is.GreaterThan(1));
    }

    [Test]
    public void SoundAloneGetsNineTenthsOfItsLimit()
    {
        using var flow = new Flow(CaseFile.Parse(Noise, "noise.json", "initial.velocity=[0,0]"));
        double limit = Math.Sqrt(3) / (16 * Math.Sqrt(2 * 1.4));
        Assert.That(flow.Case.Time.StepFor(flow.Simulation.Evaluate(0)), Is.EqualTo(0.9 * limit).Within(0.2).Percent);
    }

    [TestCase("scheme.order=8", "scheme.integrator=rk4")]
    [TestCase("scheme.integrator=rk4", "fluid.viscosity=0.015", "fluid.conductivity=0.05")]
    [TestCase("scheme.order=6", "boundaries.y=wall", "fluid.viscosity=0.01", "fluid.conductivity=0.03")]
    [TestCase("scheme.order=6", "scheme.integrator=rk4", "boundaries.x=outflow", "boundaries.y=slip")]
    [TestCase("scheme.order=4", """sponges=[{"rate": 30, "target": {"density": 1, "temperature": 1}}]""")]
    public void NoiseDoesNotGrow(params string[] overrides)
    {
        using var flow = new Flow(CaseFile.Parse(Noise, "noise.json", overrides));
        double first = flow.Measure()["kinetic_energy"];
        Assert.That(flow.Finish().Measure()["kinetic_energy"], Is.LessThan(first));
    }

    [Test]
    public void ANameInDefineKeepsItsMeaning()
    {
        Assert.That(CaseFile.Parse(Noise, "noise.json").Time, Is.EqualTo(new TimeSettings(8, null, null)));
        Assert.That(CaseFile.Parse(Noise, "noise.json", "define.auto=0.25").Time.Cfl, Is.EqualTo(0.25));
    }
}
