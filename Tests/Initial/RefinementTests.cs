using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Initial;

/// <summary>Runs that start from the snapshots and checkpoints of others.</summary>
internal sealed class RefinementTests
{
    /// <summary>Nitrogen across its pseudo-boiling line, at a uniform pressure.</summary>
    private const string Layer = """
        {
          "fluid": { "substance": "N2", "eos": "peng-robinson" },
          "grid": { "cells": [12, 32], "min": [0, -1], "max": [2, 1], "stretching": { "y": "sinh(2*s - 1)" } },
          "boundaries": { "y": "slip" },
          "initial": { "pressure": 5e6, "temperature": "140 + 30 * tanh(3 * y)", "velocity": ["y^2", 0] },
          "exact": { "pressure": 5e6, "temperature": "140 + 30 * tanh(3 * y)", "velocity": ["y^2", 0] },
          "scalars": { "dye": { "initial": "y^3" } },
          "time": { "end": 1e-12, "steps": 4 },
          "output": { "snapshots": { "every_steps": 2 }, "checkpoints": { "every_steps": 2 } }
        }
        """;

    private readonly TempFolder folder = new();

    private RunFolder Coarse => new(folder["coarse"]);

    [OneTimeSetUp]
    public void RunCoarse() => Executable.Alone.Finish(folder.Write("layer.json", Layer), Coarse.Path);

    [OneTimeTearDown]
    public void RemoveFiles() => folder.Dispose();

    [Test]
    public void TheSameGridGetsTheSameFlow([Values] bool isCheckpoint)
    {
        using var flow = From(isCheckpoint);
        foreach (var (name, values) in Coarse.LastFields().Where(dataset => dataset.Value.Length == 12 * 32))
        {
            Assert.That(flow[name], Is.EqualTo(values).Within(1e-13 * Math.Max(1, values.Max(Math.Abs))), name);
        }
    }

    [Test]
    public void RefiningKeepsThePressureUniformAcrossAnInterface([Values] bool isCheckpoint)
    {
        using var flow = From(isCheckpoint, "grid.cells=[9, 75]", "grid.stretching=null");
        double[] y = [.. flow.Grid[1].Centres().SelectMany(centre => Enumerable.Repeat(centre, 9))];
        Assert.That(flow["pressure"], Is.All.EqualTo(5e6).Within(1e-3));
        Assert.That(flow["dye"], Is.EqualTo(y.Select(v => v * v * v)).Within(isCheckpoint ? 1e-5 : 1e-12));
        Assert.That(flow.Errors().Density, Is.LessThan(0.01));
    }

    [Test]
    public void ACheckpointOfEachFormatServesAnyFluid([Values(1, 2)] int format)
    {
        string path = Repository.PathOf($"Tests/Cases/format-{format}.h5");
        var stored = Python.Datasets(path);
        using var same = Flow.Of("Tests/Cases/format-1.json", "initial=null", $"initial.file={path}");
        Assert.That(same.State[1], Is.EqualTo(stored["momentum_x"]).Within(1e-13).Percent);
        Assert.That(same.State[3], Is.EqualTo(stored["total_energy"]).Within(1e-12).Percent);
        using var other = Flow.Of(
            "Tests/Cases/format-1.json", "initial=null", $"initial.file={path}", "fluid.eos=peng-robinson");
        Assert.That(other["temperature"], Is.EqualTo(stored["temperature"]).Within(1e-11));
    }

    [Test]
    [Category("Long")]
    public void RanksKeepTheBitsAndAResumedRunNeedsNoFile()
    {
        File.Copy(Coarse.Snapshots[^1], folder["start.h5"]);
        using var trial = new Trial(
            folder["layer.json"], """initial={"file": "start.h5", "turbulence": {"spectrum": "exp(-k / 5)"}}""",
            """grid={"cells": [10, 21, 8], "min": [0, -1, 0], "max": [2, 1, 1]}""", "exact=null", "time.end=4e-5",
            """sponges=[{"rate": "1e4 * max(y, 0)"}]""",
            """boundaries.y={"min": "slip", "max": {"type": "outflow", "pressure": 5e6}}""");
        var whole = trial.Finish("whole");
        trial.Run(Executable.Under(MpiKind.OpenMpi, 4), "parts", "--pencils", "2x2", "--stop-after", "2").Expect(75);
        File.Delete(folder["start.h5"]);
        RunAssert.SameResults(whole, trial.Finish("parts", "--resume"));
        Assert.That(CaseFile.Load(whole["case.json"], []).Problem.Initial.File, Is.EqualTo(folder["start.h5"]));
    }

    private Flow From(bool isCheckpoint, params string[] overrides) => new(CaseFile.Parse(
        Layer,
        "layer.json",
        ["initial=null", $"initial.file={(isCheckpoint ? Coarse.Checkpoints : Coarse.Snapshots)[^1]}", .. overrides]));
}
