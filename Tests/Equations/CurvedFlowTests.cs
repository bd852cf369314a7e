using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Equations;

/// <summary>Flows on curved grids against their closed forms.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class CurvedFlowTests
{
    // Between r = 1 and 2, on rays that are spirals. The inner wall turns at 0.3: v = 0.4/r − 0.1 r.
    private const string Annulus = """
        {
          "define": { "angle": "2 * pi * s1 + 0.4 * s2", "r": "sqrt(x^2 + y^2)", "spin": "0.4 / r^2 - 0.1" },
          "fluid": {
            "substance": { "name": "unit", "molar_mass": 8.314462618 }, "eos": "ideal-gas", "gamma": 1.4,
            "viscosity": 0.3, "conductivity": 1
          },
          "grid": { "cells": [32, 16], "mapping": ["(1 + s2) * cos(angle)", "(1 + s2) * sin(angle)"] },
          "boundaries": {
            "y": {
              "min": { "type": "wall", "velocity": ["-0.3 * y", "0.3 * x"] },
              "max": { "type": "wall", "temperature": 1 }
            }
          },
          "initial": { "density": 1, "temperature": 1 },
          "scheme": { "order": 4 },
          "time": { "end": 12, "cfl": "auto" }
        }
        """;

    // With B = 0.4 the wall gives the power 4πμB Ω, and κ (r T′)′/r = −4μB²/r⁴ has T′ = 0 on the inner wall.
    [Test]
    public void RotatingCylindersHaveCouettesVelocityAndHeat()
    {
        using var flow = With().Finish();
        double[] r = [.. Enumerable.Range(0, 16).Select(j => 1 + (j + 0.5) / 16)];
        double[] Ray(IEnumerable<double> field) => [.. field.Where((_, index) => index % 32 == 5)];
        double[] speed = Ray(flow["velocity_x"].Zip(flow["velocity_y"], double.Hypot));
        double Heating(double at) => -0.3 * 0.16 * (1 / (at * at) + 2 * Math.Log(at));
        Assert.That(speed, Is.EqualTo(r.Select(at => 0.4 / at - 0.1 * at)).Within(3e-4));
        Assert.That(Ray(flow["temperature"]), Is.EqualTo(r.Select(at => 1 + Heating(at) - Heating(2))).Within(2e-4));

        var row = flow.Measure();
        Assert.That(row["wall_power"], Is.EqualTo(4 * Math.PI * 0.3 * 0.4 * 0.3).Within(0.3).Percent);
        Assert.That(row["wall_heat_y_min"], Is.Zero.Within(1e-14));
        Assert.That(row["wall_heat_y_max"], Is.EqualTo(-row["wall_power"]).Within(0.1).Percent);
    }

    // The potential vortex v = 0.3/r is steady where its density is exp(−0.045/r²). A wall that did not turn it would
    // leave the first cells half of their centrifugal force, 0.09.
    [Test]
    public void SlipWallsTurnAVortex([Values(2, 6)] int order)
    {
        using var flow = With(
            "boundaries.y=slip", "fluid.viscosity=null", "fluid.conductivity=null", $"scheme.order={order}",
            "grid.cells=[64,16]", "initial.density=exp(-0.045 / r^2)",
            """initial.velocity=["-0.3 * y / r^2", "0.3 * x / r^2"]""");
        double[] before = flow["velocity_x"];
        flow.Step(1e-6);
        Assert.That(flow["velocity_x"].Zip(before, (now, then) => (now - then) / 1e-6), Is.All.Zero.Within(0.005));
    }

    // Archimedes: the weight of the fluid that the inner cylinder displaces, where the density is exp(−y/100).
    [Test]
    public void ACylinderAtRestFeelsItsBuoyancy()
    {
        using var flow = With(
            "boundaries.y=wall", "sources.gravity=[0, -0.01]", "initial.density=exp(-y / 100)", "grid.cells=[48,24]");
        Assert.That(flow.Measure()["wall_force_y_min_y"], Is.EqualTo(0.01 * Math.PI).Within(0.3).Percent);
        Assert.That(flow.Measure()["wall_force_y_min_x"], Is.Zero.Within(3e-4));
    }

    // A heat flux q into the inner wall: T = 1 + (q/κ) ln(2/r). A scalar between two values is a logarithm too.
    [Test]
    public void AGivenHeatFluxAndAScalarSpreadAsLogarithms()
    {
        using var flow = With(
            """boundaries.y.min={"type": "wall", "heat_flux": 0.1, "scalars": {"dye": 1}}""", "grid.cells=[24,12]",
            "boundaries.y.max.scalars.dye=0", "scalars.dye.diffusivity=0.3 / rho", "time.end=14").Finish();
        double[] shape = [.. Enumerable.Range(0, 24 * 12).Select(cell => Math.Log(2 / (1 + (cell / 24 + 0.5) / 12)))];
        Assert.That(flow.Measure()["wall_heat_y_min"], Is.EqualTo(0.2 * Math.PI).Within(0.05).Percent);
        Assert.That(flow["temperature"], Is.EqualTo(shape.Select(value => 1 + 0.1 * value)).Within(4e-4));
        Assert.That(flow["dye"], Is.EqualTo(shape.Select(value => value / Math.Log(2))).Within(2e-3));
    }

    [TestCase("""{"type": "inflow", "mass_flux": 0.2, "temperature": 1}""")]
    [TestCase("""{"type": "wall", "velocity": ["0.2 * x", "0.2 * y"], "temperature": 1}""")]
    public void ASourceFlowsOutRadially(string inner)
    {
        using var flow = With(
            $"boundaries.y.min={inner}", """boundaries.y.max={"type": "outflow", "pressure": 1}""", "time.end=60",
            "fluid.viscosity=0.003", "fluid.conductivity=0.01", "grid.cells=[24,12]", "scheme.order=2",
            """initial.velocity=["0.2 * x / r^2", "0.2 * y / r^2"]""").Finish();
        var row = flow.Measure();
        Assert.That(row["mass_flow_y_min"], Is.EqualTo(0.4 * Math.PI).Within(5).Percent);
        Assert.That(row["mass_flow_y_max"], Is.EqualTo(-row["mass_flow_y_min"]).Within(0.1).Percent);
        Assert.That((row["momentum_x"], row["momentum_y"]), Is.EqualTo((0.0, 0.0)).Within(1e-10));
    }

    // Mach 2 on a ramp of 10°: the θ-β-M relation gives 39.314°, and a pressure of 1.7066 (NACA Report 1135).
    [Test]
    public void AnObliqueShockHasItsAngle()
    {
        const string Stream = """{"density": 1.4, "pressure": 1, "velocity": [2, 0]}""";
        var (nx, ny) = (60, 40);
        using var flow = With(
            "define={\"X\": \"1.5 * s1 - 0.25\", \"floor\": \"max(X, 0) * tan(pi / 18)\"}", $"initial={Stream}",
            $"grid={{\"cells\": [{nx}, {ny}], \"mapping\": [\"X\", \"floor + (1.2 - floor) * s2\"]}}",
            $"boundaries={{\"x\": {{\"min\": {Stream}, \"max\": \"outflow\"}}}}", "boundaries.x.min.type=inflow",
            """boundaries.y={"min": "slip", "max": "outflow"}""", "fluid.viscosity=null", "fluid.conductivity=null",
            "scheme.dissipation=shock", "scheme.integrator=ssp3", "time.end=2.5").Finish();
        double[] p = flow["pressure"];
        (double X, double Y) Front(int column)
        {
            int j = Enumerable.Range(0, ny).Last(row => p[column + nx * row] > 1.3533);
            double part = (p[column + nx * j] - 1.3533) / (p[column + nx * j] - p[column + nx * (j + 1)]);
            var point = flow.Grid.PointAt(new((column + 0.5) / nx, (j + 0.5 + part) / ny, 0));
            return (point.X, point.Y);
        }

        var fronts = Enumerable.Range(22, 32).Select(Front).ToArray();
        var line = MathNet.Numerics.Fit.Line([.. fronts.Select(at => at.X)], [.. fronts.Select(at => at.Y)]);
        Assert.That(double.RadiansToDegrees(Math.Atan(line.B)), Is.EqualTo(39.314).Within(1).Percent);
        Assert.That(p[50 + nx * 5], Is.EqualTo(1.7066).Within(0.5).Percent);
    }

    [Test]
    public void ACartesianGridInDisguiseGivesTheSameChannel()
    {
        string[] channel =
        [
            "boundaries.y=wall", "sources.bulk_mass_flux=0.2", "scheme.order=2", "time={\"end\": 0.2, \"steps\": 200}",
            """initial.velocity=["0.3 * sin(pi * y)", "0.1 * sin(pi * x) * sin(pi * y)"]""", "les.model=vreman",
        ];
        using var plain = With([.. channel, """grid={"cells": [12, 10], "min": [0, 0], "max": [2, 1]}"""]).Finish();
        using var mapped = With([.. channel, """grid={"cells": [12, 10], "mapping": ["2 * s1", "s2"]}"""]).Finish();
        Assert.That(mapped["velocity_y"], Is.EqualTo(plain["velocity_y"]).Within(1e-13));
        Assert.That(mapped.Measure(), Is.EqualTo(plain.Measure()).Within(1e-11));
    }

    private static Flow With(params string[] overrides) => new(CaseFile.Parse(Annulus, "annulus.json", overrides));
}
