using System.Text.Json;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

/// <summary>What statistics are means over, in space and in time.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class StatisticsTests
{
    /// <summary>With cv = 1 and a density of 1, the temperature is 1 + 8 t, and an adaptive step shrinks.</summary>
    private const string Heated = """
        {
          "fluid": { "substance": { "name": "gas", "molar_mass": 8.31446261815324 }, "eos": "ideal-gas", "gamma": 2 },
          "grid": { "cells": [16], "min": [0], "max": [1] },
          "sources": { "heating": 8 },
          "initial": { "density": 1, "temperature": 1, "velocity": [0] },
          "time": { "end": 1, "steps": 100 },
          "output": { "statistics": { "start_time": 0.255, "every_steps": 7 } }
        }
        """;

    [TestCase("xz")]
    [TestCase("x", Category = "Long")]
    [TestCase("z", Category = "Long")]
    [TestCase("xy", Category = "Long")]
    [TestCase("xyz", Category = "Long")]
    public void OnlyTheBoundedAxesRemainOnAnyRanks(string bounded)
    {
        using var trial = new Trial(
            Trial.Lopsided,
            [
                .. bounded.Select(axis => $"boundaries.{axis}=slip"), "time={\"end\": 1e-4, \"steps\": 4}",
                "output={\"statistics\": {\"every_steps\": 2}, \"snapshots\": {\"every_steps\": 2}}",
            ]);
        var whole = trial.Finish("whole");
        trial.Run(Executable.Under(MpiKind.OpenMpi, 4), "parts", "--pencils", "2x2", "--stop-after", "3").Expect(75);
        RunAssert.SameResults(whole, trial.Finish("parts", "--resume"));

        double[] expected = Python.Json(
            """
            import h5py, numpy, sys
            mean = numpy.average([h5py.File(path)["temperature"][...] for path in sys.argv[2:]], 0, [1, 2, 1])
            print(mean.mean(tuple(k for k in range(3) if "zyx"[k] not in sys.argv[1])).ravel().tolist())
            """,
            [bounded, .. whole.Snapshots]).Deserialize<double[]>()!;
        Assert.That(Table.Read(whole["statistics.csv"])["temperature"], Is.EqualTo(expected).Within(1e-11).Percent);
        Assert.That(Python.Datasets(whole.Checkpoints[^1])["statistics_T"], Has.Length.EqualTo(expected.Length));
    }

    /// <summary>The tolerances are the bias from the first sample's head start and from foreseeing the steps.</summary>
    [TestCase("{\"end\": 1, \"steps\": 100}", 2e-4)]
    [TestCase("{\"end\": 1, \"cfl\": 0.4}", 5e-3)]
    public void TheMeanOfARampIsItsMiddleAcrossAStop(string time, double tolerance)
    {
        using var folder = new TempFolder();
        using var trial = new Trial(folder.Write("heated.json", Heated), $"time={time}");
        trial.Run("run", "--stop-after", "50").Expect(75);
        double reached = trial["run"].Summary.GetProperty("time").GetDouble();
        Assert.That(AveragingTime(trial["run"]), Is.EqualTo(reached - 0.255));

        var run = trial.Finish("run", "--resume");
        Assert.That(AveragingTime(run), Is.EqualTo(1 - 0.255));
        Assert.That(MeanTemperature(run), Is.EqualTo(1 + 4 * (1 + 0.255)).Within(tolerance));
    }

    [Test]
    public void StatisticsThatARestartBeginsCoverOnlyWhatFollowsIt()
    {
        using var folder = new TempFolder();
        using var trial = new Trial(folder.Write("heated.json", Heated));
        trial.Run("plain", "--set", "output.statistics=false", "--stop-after", "50").Expect(75);
        var run = trial.Finish("run", "--restart", trial["plain"].Checkpoints[0]);
        Assert.That((AveragingTime(run), MeanTemperature(run)), Is.EqualTo((0.5, 7.0)).Within(1e-12));

        trial.Finish("run", "--resume", "--set", "time={\"end\": 2, \"steps\": 250}");
        Assert.That((AveragingTime(run), MeanTemperature(run)), Is.EqualTo((1.5, 11.0)).Within(1e-12));
    }

    private static double MeanTemperature(RunFolder run) => Table.Read(run["statistics.csv"])["temperature"].Single();

    private static double AveragingTime(RunFolder run) =>
        JsonElement.Parse(File.ReadAllText(run["statistics.json"])).GetProperty("averaging_time").GetDouble();
}
