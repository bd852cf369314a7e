using System.Text.Json;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli;

[Parallelizable(ParallelScope.Children)]
internal sealed class CheckTests
{
    /// <summary>Sound at 300 m/s and a flow of 100 m/s, in cells of 1/n m.</summary>
    private const string Uniform = """
        {
          "define": { "n": 10, "T_0": "300^2 / (1.4 * R)", "wave": "sin(x)" },
          "fluid": { "substance": "CO2", "eos": "ideal-gas" },
          "grid": { "cells": ["n", "n", "n"], "min": [0, 0, 0], "max": [1, 1, 1] },
          "initial": { "density": 2, "temperature": "T_0", "velocity": [0, -100, 0] },
          "time": { "end": 1, "steps": "800 * n" }
        }
        """;

    [Test]
    public void MainJobIsPlannedWithoutBeingStored()
    {
        var outcome = Executable.Alone.Run("check", Repository.PathOf("jobs/tgv512.json"), "--json", "--ranks", "4");
        var report = JsonElement.Parse(outcome.Expect(0).Output);
        Assert.That(outcome.Error, Is.Empty);
        Assert.That(Number(report.GetProperty("define"), "L"), Is.EqualTo(4.125548890394506e-6).Within(1e-9).Percent);
        Assert.That(report.GetProperty("pencils").Deserialize<int[]>(), Is.EqualTo(new[] { 2, 2 }));

        // The fastest wave is about (1 + 1/Ma) V₀, in cells of 2π L/512, and a step is 20/40960 L/V₀.
        Assert.That(Number(report, "cfl"), Is.EqualTo(11 * 512 / (2 * Math.PI) * 20 / 40960).Within(1).Percent);

        // Three registers of five fields, and the temperature; halos add a little.
        Assert.That(Number(report, "bytes_per_rank") / (16 * 8 * Math.Pow(512, 3) / 4), Is.InRange(1, 1.1));
    }

    [TestCase(10)]
    [TestCase(1000)]
    public void StepLimitsHaveTheirClosedForms(int cells)
    {
        var waves = JsonElement.Parse(Check("--json", "--set", $"define.n={cells}").Expect(0).Output);
        Assert.That(Number(waves, "cfl"), Is.EqualTo(0.5).Within(1e-9));
        Assert.That(waves.GetProperty("define").EnumerateObject().Select(name => name.Name), Is.EqualTo(["n", "T_0"]));

        // Wray's method is stable up to |λ Δt| = 2.51, and λ is 3 × 4/Δx² times 4μ/3ρ.
        var viscous = JsonElement.Parse(Check(
            "--json", "--set", $"define.n={cells}", "--set", "fluid.viscosity=1500",
            "--set", """time={"end": 1, "cfl": 0.5}""").Expect(0).Output);
        Assert.That(Number(viscous, "stable_dt"), Is.EqualTo(2.51 / (12e3 * cells * cells)).Within(1e-7).Percent);
    }

    [Test]
    public void TheInitialRangesAreThoseOfTheFormulas()
    {
        string[] step = ["--set", "initial.density=if(x < 0.5, 2, 3)"];
        var ranges = JsonElement.Parse(Check([.. step, "--json"]).Expect(0).Output).GetProperty("initial");
        double T = 300 * 300 / (1.4 * 8.31446261815324 / 0.0440098);
        Assert.That(
            ranges.EnumerateObject().Select(range => range.Value.GetDouble()),
            Is.EqualTo(new[] { 2, 3, T, T, 2 * 9e4 / 1.4, 3 * 9e4 / 1.4, 1.0 / 3 }).Within(1e-9).Percent);
        Assert.That(Check(step).Expect(0).Output, Does.Contain("density 2 to 3 kg/m3")
            .And.Contain($"temperature {T:G6} K").And.Contain("up to 0.3333").And.Contain("on each GPU"));
    }

    [Test]
    public void TheDiskSpaceIsWhatARunThenTakes()
    {
        using var folder = new TempFolder();
        string path = folder.Write("case.json", Uniform);
        string[] changes =
        [
            "define.n=32", "time.end=1e-4", "time.steps=7", "boundaries.y=slip", "initial.velocity=[100, 0, 0]",
            """
            output={"snapshots": {"every_steps": 3, "precision": "single", "slices": [{"x": 0.5}]},
                    "checkpoints": {"every_steps": 4}, "statistics": {"spectra": true}}
            """,
        ];
        var report = Check(["--json", .. changes.SelectMany(change => new[] { "--set", change })]);
        var planned = JsonElement.Parse(report.Expect(0).Output).GetProperty("disk_bytes");

        Executable.Alone.Finish(path, folder["run"], changes);

        foreach (string kind in (string[])["snapshots", "checkpoints"])
        {
            long taken = new DirectoryInfo(folder[$"run/{kind}"]).GetFiles().Sum(file => file.Length);
            Assert.That(Number(planned, kind), Is.EqualTo(taken).Within(3).Percent, kind);
        }
    }

    [Test]
    public void TextSaysWhatWasChecked()
    {
        Assert.That(Check().Expect(0).Output, Does.Contain("valid in all 1000 cells").And.Contain("n = 10"));
        string[] oneBadLine =
            ["--set", "define.n=220", "--set", "initial.density=if(abs(y - 0.5) + abs(z - 0.5) < 0.005, -1, 2)"];
        Assert.That(Check(oneBadLine[..2]).Expect(0).Output, Does.Contain("valid in a sample"));
        Check([.. oneBadLine, "--all-cells"]).ExpectRefusal("initial", "-1");
    }

    [TestCase("--set time.steps=10", "stability limit")]
    [TestCase("--set initial.temperature=-x", "initial")]
    [TestCase("--ranks 101", "101 ranks")]
    [TestCase("--ranks 11", "nearest that work are 10 and 12")]
    [TestCase("--ranks 0", "--ranks")]
    public void WhatARunWouldRefuseIsRefused(string options, string phrase) =>
        Assert.That(Check(options.Split(' ')).ExpectRefusal(phrase).Output, Is.Empty);

    [Test]
    public void TheStableCflNumberIsThatOfSoundAlongACellsDiagonal()
    {
        // Wray's method is stable up to |λ Δt| = 1.73, λ is (100 + 300 √3)/Δx, and the CFL number counts 400/Δx.
        string error = Check("--set", """time={"end": 1, "cfl": 1.2}""").Expect(0).Error;
        Assert.That(error, Does.Contain($"above a CFL number of {1.73 * 400 / (100 + 300 * Math.Sqrt(3)):G3}"));
    }

    [Test]
    public void WarningsGoToStandardError() =>
        Assert.That(Check("--set", "define.m=1").Expect(0).Error, Does.StartWith("warning: ").And.Contain("define.m"));

    private static double Number(JsonElement section, string key) => section.GetProperty(key).GetDouble();

    private static Outcome Check(params string[] options)
    {
        using var folder = new TempFolder();
        var outcome = Executable.Alone.In(folder.Path).Run(["check", folder.Write("case.json", Uniform), .. options]);
        Assert.That(Directory.GetFileSystemEntries(folder.Path), Has.Length.EqualTo(1));
        return outcome;
    }
}
