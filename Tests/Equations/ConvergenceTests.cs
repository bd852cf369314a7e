using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Terms;
using ClusterFlow.Tests.Support;
using static ClusterFlow.Solver.Symbolic.Functions;

namespace ClusterFlow.Tests.Equations;

[Parallelizable(ParallelScope.All)]
internal sealed class ConvergenceTests
{
    private const string Manufactured = """
        {
          "fluid": {
            "substance": "CO2", "eos": "peng-robinson",
            "viscosity": "3000 * (T / T_c)^2 * rho / rho_c", "bulk_viscosity": "2000 * T / T_c",
            "conductivity": "4e6 * (T / T_c)^1.5 * sqrt(rho / rho_c)"
          },
          "grid": { "cells": [8, 8, 8], "min": [0, 0, 0], "max": ["2 * pi", "2 * pi", "2 * pi"] },
          "initial": { "density": 400, "temperature": 400, "velocity": [0, 0, 0] },
          "time": { "end": 2e-3, "steps": 8 }
        }
        """;

    private const string Box = "grid.stretching=null";

    private const string Wavy = """
        grid={"mapping": ["2*pi*s1 + 0.2 * sin(2*pi*s2) * cos(2*pi*s3)", "2*pi*s2 + 0.2 * sin(2*pi*s1 + 1)",
                          "2*pi*s3 + 0.2 * cos(2*pi*s1) * sin(2*pi*s2)"]}
        """;

    [TestCase(2, 32)]
    [TestCase(4, 32)]
    [TestCase(6, 32)]
    [TestCase(8, 40)]
    public void TheDensityWaveConvergesAtTheDesignOrder(int order, int cells)
    {
        double Error(int count)
        {
            using var flow = Flow.Of(
                "jobs/density-wave.json", $"scheme.order={order}", $"grid.cells=[{count}]",
                "time.end=0.025", "time.steps=2000");
            return flow.Finish().Errors().Density;
        }

        Assert.That(Math.Log2(Error(cells) / Error(2 * cells)), Is.EqualTo(order).Within(0.2));
    }

    [TestCase(2, Box)]
    [TestCase(4, Box)]
    [TestCase(4, Wavy)]
    [TestCase(2, Wavy, Category = "Long")]
    public void AManufacturedSolutionConvergesInSpace(int order, string grid)
    {
        double[] Errors(int cells)
        {
            using var flow = new Flow(Manufacture(
                $"scheme.order={order}", grid, $"grid.cells=[{cells},{cells},{cells}]",
                "time.end=1e-3", "time.steps=16"));
            var (density, momentum, energy) = flow.Finish().Errors();
            return [density, momentum, energy];
        }

        var orders = Errors(28).Zip(Errors(56), (coarse, fine) => Math.Log2(coarse / fine));
        Assert.That(orders, Is.All.EqualTo(order).Within(0.25));
    }

    // Differences between runs on one grid leave only the error in time.
    [TestCase("wray3", 3)]
    [TestCase("ssp3", 3)]
    [TestCase("rk4", 4)]
    public void AManufacturedSolutionConvergesInTime(string integrator, int order)
    {
        double[] Velocity(int steps)
        {
            using var flow = new Flow(Manufacture($"scheme.integrator={integrator}", $"time.steps={steps}"));
            return flow.Finish()["velocity_x"];
        }

        static double Distance(double[] a, double[] b) => a.Zip(b, (x, y) => Math.Abs(x - y)).Max();
        var (coarse, middle, fine) = (Velocity(8), Velocity(16), Velocity(32));
        Assert.That(Math.Log2(Distance(coarse, middle) / Distance(middle, fine)), Is.EqualTo(order).Within(0.15));
    }

    /// <summary>
    /// An unsteady flow that conserves mass, with the force and heating that the exact equations demand.
    /// </summary>
    private static Case Manufacture(params string[] overrides)
    {
        var read = CaseFile.Parse(Manufactured, "manufactured.json", overrides);
        var fluid = read.Problem.Fluid;
        var (position, t) = (Symbols.Position, Symbols.Time);
        var (x, y, z) = (position[0], position[1], position[2]);
        var wave = 30 * Sin(x + y - 300 * t);
        var rho = 400 + wave;
        var T = 400 + 15 * Sin(x + 200 * t) * Cos(z + 1);
        Expr[] m = [300 * wave + 8e3 * Sin(y + z + 500 * t), 9e3 * Cos(x - z), 7e3 * Sin(x + 2) * Cos(y - 400 * t)];
        Expr[] v = [.. m.Select(component => component / rho)];
        Expr Divergence(Func<int, Expr> vector) => Sum(position.Select((along, j) => vector(j).Derivative(along)));

        var (p, mu) = (fluid.Properties.Pressure.Of(rho, T), fluid.Viscosity.Of(rho, T));
        var compression = (fluid.BulkViscosity.Of(rho, T) - 2.0 / 3 * mu) * Divergence(j => v[j]);
        Expr Stress(int i, int j) =>
            mu * (v[i].Derivative(position[j]) + v[j].Derivative(position[i])) + (i == j ? compression - p : 0);
        Expr[] force = [.. m.Select((_, i) => m[i].Derivative(t) + Divergence(j => m[i] * v[j] - Stress(i, j)))];
        var energy = rho * (fluid.Properties.InternalEnergy.Of(rho, T) + Dot(v, v) / 2);
        var power = energy.Derivative(t) + Divergence(j => energy * v[j]
            - Sum(v.Select((u, i) => u * Stress(i, j)))
            - fluid.Conductivity.Of(rho, T) * T.Derivative(position[j]));

        var exact = new FlowFormulas(v, rho, null, T);
        var sources = new VolumeSources(
            [.. force.Select(f => new Formula("force", f))], Acceleration: [], new("heating", power - Dot(v, force)));
        var problem = read.Problem with { Initial = exact, Terms = [.. read.Problem.Terms, sources] };
        return read with { Exact = exact, Problem = problem };
    }
}
