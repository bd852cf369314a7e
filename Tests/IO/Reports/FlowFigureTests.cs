using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;
using ClusterFlow.IO.Reports.Sections;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Reports;

/// <summary>Maps, lines, walls and phase diagrams of real runs, against closed forms.</summary>
internal sealed class FlowFigureTests
{
    /// <summary>
    /// Between a cylinder of radius 1 that turns at 3 m/s and one of radius 2 at rest, v = 4/r − r, the stress is
    /// −8μ/r², and conduction carries κ ΔT/(r ln 2). The one step is too short to change that.
    /// </summary>
    private const string Cylinders = """
        {
          "define": { "r": "sqrt(x^2 + y^2)", "turn": "4 / r^2 - 1", "heat": "310 - 10 * log(r) / log(2)" },
          "fluid": { "substance": "CO2", "eos": "ideal-gas", "viscosity": 0.01, "conductivity": 2 },
          "grid": { "cells": [48, 40], "mapping": ["(1 + s2) * cos(2*pi*s1)", "(1 + s2) * sin(2*pi*s1)"] },
          "boundaries": { "y": { "min": { "type": "wall", "temperature": 310, "velocity": ["-3 * y", "3 * x"] },
                                 "max": { "type": "wall", "temperature": 300 } } },
          "initial": { "velocity": ["-turn * y", "turn * x"], "pressure": 1e5, "temperature": "heat" },
          "exact": { "velocity": ["-turn * y", "turn * x"], "pressure": 1e5, "temperature": "heat" },
          "time": { "end": 1e-9, "steps": 1 }
        }
        """;

    private TempFolder folder = null!;
    private Overlay ring = null!;

    [OneTimeSetUp]
    public void RunTheCylinders()
    {
        folder = new TempFolder();
        Executable.Alone.Finish(folder.Write("ring.json", Cylinders), folder["ring"]);
        ring = Open("ring");
    }

    [OneTimeTearDown]
    public void RemoveFolder() => folder.Dispose();

    [Test]
    public void ACurvedGridIsDrawnInItsTrueShape()
    {
        var map = Named<Map>(new FlowFields(ring, null).Slices(), "slice-temperature");
        var raster = map.Raster!;
        var pixels = raster.Cells.Select((cell, k) => (cell, Radius: double.Hypot(
            4 * (k % raster.Columns + 0.5) / raster.Columns - 2, 4 * (k / raster.Columns + 0.5) / raster.Rows - 2)));

        Assert.That(map.X.Faces.Concat(map.Y.Faces), Is.EqualTo(new[] { -2.0, 2, -2, 2 }).Within(1e-12));
        Assert.That(pixels.Count(pixel => pixel.Radius is < 0.99 or > 2 && pixel.cell >= 0), Is.Zero);

        // A pixel has the value of its cell's centre, which is up to 1/80 nearer or farther.
        Assert.That(
            pixels.Where(pixel => pixel.Radius is > 1 and < 1.99)
                .Max(pixel => Math.Abs(map.Values[pixel.cell] - Temperature(pixel.Radius))),
            Is.LessThan(0.22));
        Assert.That(ring.Runs[0].Volume, Is.EqualTo(3 * Math.PI).Within(0.1).Percent);
    }

    [Test]
    public void StreamlinesAreCirclesThatRunWithTheFlow()
    {
        var lines = Named<Map>(new FlowFields(ring, null).Slices(), "streamlines").Lines
            .Where((_, index) => index % 2 == 0).ToList();
        var radii = lines.ConvertAll(line => line.X.Zip(line.Y, double.Hypot).ToList());
        Assert.That(lines, Has.Count.AtLeast(5));
        Assert.That(radii.Max(along => along.Max() - along.Min()), Is.LessThan(0.02));
        Assert.That(lines.Select(line => line.X[0] * line.Y[1] - line.Y[0] * line.X[1]), Is.All.Positive);
    }

    [Test]
    public void ALineIsStraightInSpaceAndHasTheExactSolutionAndAProfileOverIt()
    {
        var profile = new ReferenceProfile(folder.Write("T.csv", "T [K];x [m]\n305;1,4\n304;-1,5\n"));
        var overlay = new Overlay(ring.Runs) { Profiles = [profile] };

        var charts = new LineProfiles(overlay, null).Lines([(new(-1.8, 0.5, 0), new(1.8, 0.5, 0))], Assert.Fail);

        var curves = Named<Chart>(charts, "line-temperature").Curves;
        double[] radii = Array.ConvertAll(curves[0].X, x => double.Hypot(x, 0.5));
        Assert.That(curves[0].Y.Select(double.IsNaN), Is.EqualTo(radii.Select(r => r < 1)));
        Assert.That(
            curves[0].Y.Zip(radii).Where(at => at.Second > 1.02).Select(at => at.First - Temperature(at.Second)),
            Is.All.Zero.Within(2e-3));
        Assert.That(curves[1].Y, Is.EqualTo(radii.Select(Temperature)).Within(1e-9));
        Assert.That(curves[2].X.Concat(curves[2].Y), Is.EqualTo(new[] { -1.5, 1.4, 304, 305 }));
    }

    [Test]
    public void FrictionAndHeatFluxAlongWallsHaveTheirClosedForms()
    {
        var charts = new LineProfiles(ring, null).Walls().ToList();
        var friction = Named<Chart>(charts, "along-skin-friction");
        var heat = Named<Chart>(charts, "along-wall-heat-flux");
        double conducted = 2 * 10 / Math.Log(2);
        Assert.That(friction.Curves[0].Y, Is.All.EqualTo(-0.08).Within(1).Percent);
        Assert.That(friction.Curves[1].Y, Is.All.EqualTo(0.02).Within(1).Percent);
        Assert.That(heat.Curves[0].Y, Is.All.EqualTo(conducted).Within(1).Percent);
        Assert.That(heat.Curves[1].Y, Is.All.EqualTo(-conducted / 2).Within(1).Percent);
        Assert.That(heat.Curves[1].X[^1], Is.EqualTo(4 * Math.PI * 47 / 48).Within(0.1).Percent);
    }

    [Test]
    public void AFarFieldIsLeftOutOfTheView()
    {
        static Lattice Rings(double outermost) => new(32, 16,
        [
            .. from ring in Enumerable.Range(0, 17)
               from ray in Enumerable.Range(0, 33)
               let r = Math.Pow(outermost, ring / 16.0)
               select (r * Math.Cos(Math.PI * ray / 16), r * Math.Sin(Math.PI * ray / 16)),
        ]);
        Assert.That(Rings(100).Near!.Value.Width, Is.EqualTo(20).Within(1e-9));
        Assert.That(Rings(2).Near, Is.Null);
    }

    /// <summary>The gas falls freely, so gravity works at the rate M g (g t), and no other term is left.</summary>
    [Test]
    public void AStoppedRunIsDrawnFromItsCheckpointAndHasGravityInItsBudget()
    {
        string path = folder.Write("fall.json", """
            {
              "fluid": { "substance": "CO2", "eos": "van-der-waals" },
              "grid": { "cells": [4, 4], "min": [0, 0], "max": [1, 1] },
              "initial": { "pressure": 1e7, "temperature": 400 },
              "scalars": { "dye": { "initial": 0.25 } },
              "sources": { "gravity": [0, -1000] },
              "time": { "end": 1e-3, "steps": 10 },
              "output": { "diagnostics": { "every_steps": 2 } }
            }
            """);
        Executable.Alone.Run(path, "--output", folder["fall"], "--threads", "1", "--stop-after", "4");
        var overlay = Open("fall");

        var maps = new FlowFields(overlay, null).Slices().ToList();
        var budget = Named<Chart>(new Histories(overlay, []).Energy(), "budget").Curves;

        (string, double)[] fields = [("pressure", 1e7), ("temperature", 400), ("velocity-y", -0.4), ("dye", 0.25)];
        foreach (var (name, value) in fields)
        {
            Assert.That(Named<Map>(maps, $"slice-{name}").Values, Is.All.EqualTo(value).Within(1e-7).Percent, name);
        }

        double mass = overlay.Runs[0].Diagnostics["mass"][0];
        Assert.That(maps[0].Caption, Does.Contain("t = 0.0004 s (from the checkpoint)"));
        Assert.That(budget[^1].Label, Is.EqualTo((Label)"*W*"));
        Assert.That(budget[^1].Y, Is.EqualTo(budget[^1].X.Select(t => mass * 1e6 * t)).Within(1e-7).Percent);

        var both = Open("ring", "fall");
        var scales = new FlowFields(both, null).Slices().OfType<Map>()
            .Where(map => map.Name.StartsWith("slice-pressure", StringComparison.Ordinal))
            .SelectMany(map => new[] { map.Limits!.Value.Min, map.Limits.Value.Max });
        Assert.That(scales, Is.EqualTo(new[] { 1e5, 1e7, 1e5, 1e7 }).Within(1e-3).Percent);
    }

    /// <summary>In reduced units p = 8ρT/(3 − ρ) − 3ρ². Saturation at T = 0.8 is by Maxwell's rule.</summary>
    [Test]
    public void TheDomeIsThatOfVanDerWaals()
    {
        var fluid = SampleCase.With().Problem.Fluid.Properties;
        var (Tc, pc) = (fluid.Substance.CriticalTemperature, fluid.Substance.CriticalPressure);

        var lines = PhaseLines.Of(new Inversions(fluid), coldest: 0.8 * Tc, highestPressure: 2 * pc)!;

        var critical = lines.PseudoCritical[0];
        double rhoc = 8 * pc / (3 * fluid.Substance.GasConstant * Tc);
        Assert.That(
            new[] { critical.Temperature / Tc, critical.Pressure / pc, critical.Density / rhoc },
            Is.All.EqualTo(1).Within(1e-3));
        Assert.That(
            new[] { lines.Dome[0].Pressure / pc, lines.Dome[0].Density / rhoc, lines.Dome[^1].Density / rhoc },
            Is.EqualTo(new[] { 0.38336, 0.23967, 1.93271 }).Within(1e-5));

        // cp − cv = R/(1 − 2ρ²(3 − ρ)/(p + 3ρ²)), which peaks on an isobar where p = ρ³/(2 − ρ).
        Assert.That(
            lines.PseudoCritical.Skip(1).Select(
                state => Math.Pow(state.Density / rhoc, 3) / (2 - state.Density / rhoc) * pc / state.Pressure).ToList(),
            Has.Count.AtLeast(10).And.All.EqualTo(1).Within(1e-4));
    }

    private static double Temperature(double radius) => 310 - 10 * Math.Log2(radius);

    private static T Named<T>(IEnumerable<Figure> figures, string name) =>
        figures.Where(figure => figure.Name == name).OfType<T>().Single();

    private Overlay Open(params string[] names) => new([.. names.Select(name => new Run(folder[name], Assert.Fail))]);
}
