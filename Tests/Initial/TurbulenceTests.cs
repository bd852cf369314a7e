using System.Text.Json;
using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Initial;

internal sealed class TurbulenceTests
{
    private const string Box = """
        {
          "fluid": { "substance": "N2", "eos": "ideal-gas", "gamma": 1.4 },
          "grid": { "cells": [16, 16, 16], "min": [0, 0, 0], "max": ["2*pi", "2*pi", "2*pi"] },
          "initial": { "density": 1, "temperature": 300, "turbulence": { "spectrum": "k^4 * exp(-2 * (k/4)^2)" } },
          "time": { "end": 1e-6, "steps": 1 },
          "output": { "snapshots": { "every_steps": 1 } }
        }
        """;

    private static readonly string[] Channel =
    [
        """grid={"cells": [18, 25, 14], "min": [0, -1, 0], "max": [4, 1, 2.5]}""", "boundaries.y=wall",
        "grid.stretching.y=tanh(1.5 * (2*s - 1))", "initial.turbulence.rms_velocity=3", "scheme.order=4",
    ];

    [TestCase("[16, 16, 16]", """["2*pi", "2*pi", "2*pi"]""", 2, 8)]
    [TestCase("[21, 12, 10]", "[7, 3.1, 2.3]", 6, 10)]
    [TestCase("[30, 32]", "[3.3, 7]", 4, 16)]
    public void EachShellHasItsEnergy(string cells, string max, int order, int shells)
    {
        string min = cells.Count(',') == 2 ? "[0, 0, 0]" : "[0, 0]";
        using var flow = With(
            $$"""grid={"cells": {{cells}}, "min": {{min}}, "max": {{max}}}""", $"scheme.order={order}");
        using var folder = new TempFolder();
        double[] found = Python.Json(
            """
            import json, sys, numpy as np
            cells, lengths, velocity = json.load(open(sys.argv[1]))
            k = np.meshgrid(*[np.fft.fftfreq(n, 1 / n) / l for n, l in zip(cells, lengths)], indexing="ij")
            shell = np.rint(np.sqrt(sum(c**2 for c in k)) * max(lengths)).astype(int)
            energy = sum(abs(np.fft.fftn(np.reshape(v, cells, order="F")) / len(v))**2 / 2 for v in velocity)
            print(json.dumps(np.bincount(shell.ravel(), energy.ravel()).tolist()))
            """,
            folder.Write("flow.json", JsonSerializer.Serialize<object[]>(
                [flow.Grid.Axes.Select(a => a.Cells), flow.Grid.Axes.Select(a => a.Length), Velocity(flow)])))
            .Deserialize<double[]>()!;
        double spacing = 2 * Math.PI / flow.Grid.Axes.Max(axis => axis.Length);
        double Wanted(double k) => Math.Pow(k, 4) * Math.Exp(-k * k / 8) * spacing;
        Assert.That(found[1..(shells + 1)], Is.EqualTo(
            Enumerable.Range(1, shells).Select(n => Wanted(n * spacing))).Within(1e-6).Percent);
        Assert.That(found.Skip(shells + 1).Append(found[0]), Is.All.LessThan(1e-25));
    }

    // In a step so short, a divergence of the size of the vorticity would change the density by 1e-7.
    [TestCase("scheme.order=2")]
    [TestCase("scheme.order=8", "grid.cells=[9, 20, 11]")]
    [TestCase("scheme.order=4", "boundaries.y=wall", "grid.stretching.y=tanh(2*s - 1)", "boundaries.z=slip")]
    [TestCase("scheme.order=6", "grid.stretching.x=s + 0.05 * sin(2*pi*s)", "grid.cells=[16, 12, 4]")]
    [TestCase("scheme.order=4", """grid={"cells": [20, 17], "min": [0, 0], "max": [5, 3]}""", "boundaries.x=wall")]
    public void TheSchemeFindsNoDivergence(params string[] overrides)
    {
        using var flow = With(overrides);
        flow.Step(1e-7 / flow["vorticity_magnitude"].Max());
        Assert.That(flow["density"], Is.All.EqualTo(1).Within(1e-12));
    }

    [Test]
    public void ATableIsRescaledAndAddedToTheVelocity()
    {
        using var flow = With(
            """tables.E={"from": [1, 3, 9], "to": [1, 5, 0]}""", "initial.velocity=[7, 0, 0]", "define.shape=E(k)",
            """initial.turbulence={"spectrum": "shape", "rms_velocity": 2}""");
        var velocity = Velocity(flow);
        double[] variances = [.. velocity.Select(v => v.Average(u => u * u) - Math.Pow(v.Average(), 2))];
        Assert.That(velocity.Select(v => v.Average()), Is.EqualTo(new[] { 7, 0, 0 }).Within(1e-13));
        Assert.That(variances.Average(), Is.EqualTo(4).Within(1e-12));
        Assert.That(variances, Is.All.EqualTo(4).Within(15).Percent, "isotropy");
    }

    [Test]
    public void ASeedGivesTheSameEddiesOnAnyGrid()
    {
        double[] Line(int cells, int seed)
        {
            using var flow = With(
                $"grid.cells=[{cells}, {cells}, {cells}]", "scheme.order=8", $"initial.turbulence.seed={seed}",
                "initial.turbulence.spectrum=if(k < 2.5, 1, 0)");
            int ratio = cells / 12;
            var line = flow["velocity_y"].Skip(ratio / 2 * (cells * cells + cells + 1)).Take(cells);
            return [.. line.Where((_, x) => x % ratio == 0).Take(12)];
        }

        double[] coarse = Line(12, 5);
        Assert.That(Line(36, 5), Is.EqualTo(coarse).Within(5e-3));
        Assert.That(Line(12, 6).Zip(coarse, (a, b) => Math.Abs(a - b)).Max(), Is.GreaterThan(0.5));
    }

    [Test]
    public void InAChannelItHasItsEnergyAndFadesAtTheWalls()
    {
        using var flow = With([.. Channel, "grid.cells=[18, 64, 14]"]);
        double Rms(string dataset, int y) =>
            Math.Sqrt(flow[dataset].Where((_, cell) => cell / 18 % 64 == y).Average(v => v * v));
        double[] distance = [.. flow.Grid[1].Centres().Select(y => y + 1)];
        double Power(string dataset) =>
            Math.Log(Rms(dataset, 3) / Rms(dataset, 2)) / Math.Log(distance[3] / distance[2]);
        Assert.That(flow.Measure()["kinetic_energy"] / flow.Grid.Volume, Is.EqualTo(1.5 * 9).Within(1e-10));
        Assert.That(Power("velocity_x"), Is.EqualTo(1).Within(0.15));
        Assert.That(Power("velocity_y"), Is.EqualTo(2).Within(0.15));
    }

    [Test]
    [Category("Long")]
    public void RanksAndThreadsKeepTheBitsAndCheckKnowsTheStep()
    {
        using var folder = new TempFolder();
        string path = folder.Write("box.json", Box);
        using var trial = new Trial(path, Channel);
        var alone = trial.Finish("alone", "--threads", "3");
        RunAssert.SameResults(
            alone, trial.Finish(Executable.Under(MpiKind.OpenMpi, 4), "four", "--pencils", "2x2", "--threads", "1"));
        string report = Executable.Alone
            .Run(["check", path, "--json", .. Channel.SelectMany(value => new[] { "--set", value })]).Expect(0).Output;
        Assert.That(
            JsonElement.Parse(report).GetProperty("cfl").GetDouble(),
            Is.EqualTo(alone.Diagnostics["cfl"][0]).Within(0.2).Percent);
    }

    [TestCase("{}", "initial.turbulence.spectrum: Missing")]
    [TestCase("""{"spectrum": "2 - k"}""", "at k = 3.14159 rad/m")]
    [TestCase("""{"spectrum": "sqrt(2 - k)"}""", "is NaN at k")]
    [TestCase("""{"spectrum": "if(k > 1000, 1, 0)"}""", "0 at every wavenumber of the grid, from 1.5708 to 6.28319")]
    [TestCase("""{"spectrum": "k * x"}""", "may depend only on k")]
    [TestCase("""{"spectrum": 1, "seed": 0.5}""", "seed: This must be a whole number")]
    [TestCase("""{"spectrum": 1, "rms_velocity": -1}""", "0 or more")]
    public void AFaultIsRefused(string turbulence, string cause) =>
        Assert.That(SampleCase.Refusal($"initial.turbulence={turbulence}"), Does.Contain(cause));

    private static Flow With(params string[] overrides) => new(CaseFile.Parse(Box, "box.json", overrides));

    private static double[][] Velocity(Flow flow) =>
        [.. "xyz"[..flow.Grid.Dimensions].Select(axis => flow[$"velocity_{axis}"])];
}
