using System.Text.RegularExpressions;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

[Parallelizable(ParallelScope.All)]
internal sealed class FaultTests
{
    /// <summary>True from step 13 on, in cell (2, 6, 9) alone, which the last rank holds.</summary>
    private const string There = "(t > 4.1e-4) * (abs(x - 0.19) < 0.03) * (y > 0.7) * (z > 1.2)";

    [TestCase(MpiKind.OpenMpi, "van-der-waals", $"if({There} > 0, sqrt(-1 - t), 0)", "sources.heating is not a finite")]
    [TestCase(MpiKind.Mpich, "van-der-waals", $"-2e12 * {There}", "mechanically unstable")]
    [TestCase(null, "peng-robinson", $"-1e15 * {There}", "temperature iteration failed")]
    public void ABadCellEndsTheJobAndKeepsTheGoodCheckpoints(MpiKind? mpi, string eos, string heating, string cause)
    {
        using var trial = new Trial(Trial.Lopsided, $"fluid.eos={eos}", $"sources.heating={heating}");
        var outcome = trial.Run(Executable.Under(mpi, 3), "run");
        outcome.ExpectError(1, "cell (2, 6, 9)", "x = 0.192308", "sources.heating", cause);

        var run = trial["run"];
        string step = Regex.Match(outcome.Error, "failed at step (1[3-9])").Groups[1].Value;
        Assert.That(run.Summary.GetProperty("status").GetString(), Is.EqualTo("failed"));
        Assert.That(File.ReadAllText(run["run.log"]), Does.Contain(cause));
        Assert.That(run.Snapshots[^1], Does.EndWith($"step-000000{step}.h5"));
        Assert.That(run.Checkpoints.Select(Path.GetFileName), Is.EqualTo(new[] { "step-00000010.h5" }));

        trial.Finish("run", "--resume", "--set", "sources=null");
        Assert.That(run.Snapshots.Select(path => path[^5..^3]), Is.EqualTo(new[] { "00", "12", "24", "30" }));
    }

    [Test]
    public void LeavingAModelsRangeWarnsOnce()
    {
        using var trial = new Trial(
            Trial.Lopsided, "fluid.viscosity=laesecke-muzny", "initial.temperature=1990", "sources.heating=3e10");
        string log = trial.Run("run").Expect(0).Error;
        Assert.That(log.Split('\n'), Has.One.Match("^warning: At step [1-9].*(?i)laesecke"), log);
    }

    [Test]
    public void ARankThatDiesEndsTheJob([Values] MpiKind mpi)
    {
        using var trial = new Trial(Trial.Lopsided, "time={\"end\": 1e4, \"steps\": 1e9}");
        using var child = Executable.Under(mpi, 2).TellingIds(trial.Folder).Start(trial.Arguments("run"));
        child.WaitUntil(() => File.Exists(trial["run"]["diagnostics.csv"]));
        ChildProcess.Signal(Executable.IdOfRank(trial.Folder, 1), signal: 9);
        Assert.That(child.Wait().Status, Is.Not.AnyOf(0, 75));
    }

    [TestCase(null)]
    [TestCase(MpiKind.OpenMpi)]
    [TestCase(MpiKind.Mpich, Category = "Long")]
    public void AFullDiskIsAnErrorAndTheRunResumesElsewhere(MpiKind? mpi)
    {
        using var trial = new Trial(Trial.Lopsided);
        var launch = Executable.Under(mpi, 2);
        trial.Run(launch.OnSmallDisk(trial.Folder, "size=240k"), "disk/run").ExpectError(1, "Cannot write");

        Assert.That(trial["saved/run"].Checkpoints, Is.Not.Empty);
        RunAssert.SameResults(trial.Finish("whole"), trial.Finish("saved/run", "--resume"));
    }

    [Test]
    public void ADiskThatFillsUnderTheDiagnosticsLeavesWholeRows()
    {
        using var trial = new Trial(
            Trial.Lopsided, "time.steps=1000", "output={\"diagnostics\": {\"every_steps\": 1}}");
        trial.Run(Executable.Under(MpiKind.OpenMpi, 2).OnSmallDisk(trial.Folder, "size=32k"), "disk/run")
            .ExpectError(1, "No space left", "diagnostics.csv");
        Assert.That(trial["saved/run"].Diagnostics.Count, Is.InRange(10, 999));
    }

    [Test]
    public void AReadOnlyFolderIsRefused()
    {
        using var trial = new Trial(Trial.Lopsided);
        trial.Run(Executable.Under(MpiKind.Mpich, 2).OnSmallDisk(trial.Folder, "ro"), "disk/run")
            .ExpectRefusal("Cannot write to the output folder", "Read-only");
    }
}
