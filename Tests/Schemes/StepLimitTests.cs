using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Schemes;

/// <summary>In a gas with R = 1 and cv = 2.5, at rest with ρ = T = 1.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class StepLimitTests
{
    private const string Still = """
        {
          "fluid": { "substance": { "name": "unit", "molar_mass": 8.314462618 }, "eos": "ideal-gas", "gamma": 1.4 },
          "grid": { "cells": [16], "min": [0], "max": [1] },
          "initial": { "density": 1, "temperature": 1 },
          "time": { "end": 1, "cfl": 0.5 }
        }
        """;

    [TestCase("[12,12,12]", "[1,1,1]", "[0,0,0]", 2, "wray3")]
    [TestCase("[16,16]", "[1,3]", "[0,0]", 2, "rk4")]
    [TestCase("[24,24]", "[1,1]", "[2,-1]", 6, "ssp3")]
    [TestCase("[16,16,1]", "[1,1,0.01]", "[0,0.5,0]", 2, "wray3")]
    [TestCase("[32]", "[1]", "[1]", 8, "rk4")]
    public void NoiseDecaysJustBelowTheStatedLimitAndGrowsJustAbove(
        string cells, string max, string velocity, int order, string integrator)
    {
        string[] settings =
        [
            $"grid.cells={cells}", $"grid.max={max}", $"grid.min=[{string.Join(',', max.Split(',').Select(_ => 0))}]",
            $"initial.velocity={velocity}", "initial.density=1 + 1e-9 * random(1)", $"scheme.order={order}",
            $"scheme.integrator={integrator}",
        ];
        Assert.That(Noise(0.99, settings), Is.LessThan(5e-9));
        Assert.That(Noise(1.05, settings), Is.GreaterThan(1e-7));
    }

    [TestCase("""{"min": {"type": "wall", "temperature": 1}, "max": "wall"}""", "s^3", 2)]
    [TestCase("""{"min": "wall", "max": {"type": "wall", "temperature": 1}}""", "1 - (1 - s)^4", 4)]
    public void DiffusionIsStableBesideAThinWallCell(string ends, string stretching, int order) => Assert.That(
        Noise(
            1,
            $"boundaries.x={ends}", $"grid.stretching.x={stretching}", $"scheme.order={order}", "fluid.viscosity=1",
            "fluid.conductivity=4", "initial.temperature=1 + 1e-9 * random(1)"),
        Is.LessThan(1e-8));

    [Test]
    public void DiffusionIsStableInALightCellBetweenDenseOnes()
    {
        using var flow = new Flow(Read(
            "fluid.conductivity=rho", "initial={\"pressure\": 1, \"density\": \"if(abs(x - 0.53) < 0.03, 1, 50)\"}",
            "time.end=1e-3")).Finish();
        Assert.That(flow["temperature"], Is.All.InRange(0.019, 1));
    }

    // Each has a closed form, and is far faster than sound crosses a cell.
    [TestCase("sources.heating=-2500 * rho * (T - 0.9)", 1e-3, "temperature", 0.9 + 0.1 / Math.E)]
    [TestCase("sources.heating=-2500 * T^4", 7e-3 / 3, "temperature", 0.5)]
    [TestCase("sources.heating=if(t > 0.3, -2500 * (T - 0.9), 0)", 0.4, "temperature", 0.9)]
    [TestCase("""sources.body_force=["1000 * (0.1 - velocity_x)"]""", 1e-3, "velocity_x", 0.1 - 0.1 / Math.E)]
    [TestCase("""sources.gravity=["1000 * (0.1 - velocity_x)"]""", 1e-3, "velocity_x", 0.1 - 0.1 / Math.E)]
    [TestCase("""sources.body_force=["10 - 1e5 * velocity_x * abs(velocity_x)"]""", 0.02, "velocity_x", 0.01)]
    [TestCase("""sources.body_force=["100 * cos(1000 * t)"]""", Math.PI / 400, "velocity_x", 0.1)]
    public void AnAdaptiveStepFollowsAStiffSource(string source, double end, string field, double expected)
    {
        using var flow = new Flow(Read(source, $"time.end={end}")).Finish();
        Assert.That(flow[field], Is.All.EqualTo(expected).Within(0.1).Percent);
    }

    [Test]
    public void ASourceWithNoDerivativeAtRestSetsNoLimit()
    {
        using var flow = new Flow(Read("""sources.body_force=["-velocity_x * sqrt(velocity_x^2)"]"""));
        var limits = flow.Simulation.Evaluate(0);
        Assert.That(limits.TimeStep(0.5), Is.EqualTo(0.5 / 16 / Math.Sqrt(1.4)).Within(1e-12));
    }

    private static Case Read(params string[] overrides) => CaseFile.Parse(Still, "still.json", overrides);

    /// <summary>The spread of the temperature after 300 steps at a share of the stated limit.</summary>
    private static double Noise(double share, params string[] overrides)
    {
        using var flow = new Flow(Read(overrides));
        double dt = share * flow.Simulation.Evaluate(0).StableTimeStep;
        try
        {
            for (int step = 0; step < 300; step++)
            {
                flow.Step(dt);
            }
        }
        catch (FlowFailureException)
        {
            return double.PositiveInfinity;
        }

        return flow["temperature"].Max() - flow["temperature"].Min();
    }
}
