using System.Text.Json;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

/// <summary>After a resume or a restart with another case, the records say what ran over which steps.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class ChangedCaseTests
{
    private static Trial Small() => new(
        Repository.PathOf("Tests/Cases/format-1.json"),
        "define={\"left\": 0.1, \"T_0\": 400}",
        "initial.temperature=T_0",
        "grid.cells=[5,6]",
        "output.probes=[[\"left\", 0.5]]",
        "output.diagnostics.every_steps=1",
        "output.checkpoints={\"every_steps\": 2, \"keep\": 9}");

    [Test]
    public void AFinishedRunIsUntouched([Values] bool hasLostItsLastCheckpoint)
    {
        using var trial = Small();
        var run = trial.Finish("run");
        if (hasLostItsLastCheckpoint)
        {
            File.Delete(run.Checkpoints[^1]);
        }

        var before = RunAssert.Contents(run.Path);
        var outcome = trial.Run("run", "--resume", "--set", "scheme.order=4").Expect(0);
        Assert.That(outcome.Error, Does.Match("warning: .*scheme.order"));
        Assert.That(RunAssert.Contents(run.Path), Is.EqualTo(before));
    }

    [TestCase("initial.temperature=500", Category = "Long")]
    [TestCase("define.T_0=500")]
    public void TheRecordedCaseKeepsTheInitialStateThatWasUsed(string change)
    {
        using var trial = Small();
        trial.Run("run", "--stop-after", "3").Expect(75);
        trial.Run("run", "--resume", "--set", change, "--stop-after", "3").Expect(75);
        Assert.That(trial.Run("run", "--resume", "--set", change).Expect(0).Error, Does.Match("warning: .*initial"));
        RunAssert.SameResults(trial["run"], Executable.Alone.Finish(trial["run"]["case.json"], trial.Folder["again"]));
    }

    [Test]
    [Category("Long")]
    public void ChangesAreRecordedAndReportedAndGoingBackUndoesThem()
    {
        using var trial = Small();
        var run = trial["run"];
        string[] changes = ["--set", "scheme.order=4", "--set", "define.left=0.9", "--set", "sources.heating=1"];
        trial.Run("run", "--stop-after", "3").Expect(75);
        trial.Run("run", ["--resume", "--stop-after", "3", .. changes]).Expect(75);
        trial.Finish(Executable.Under(MpiKind.OpenMpi, 2), "run", ["--resume", .. changes]);

        Assert.That(Parts(run, "from_step"), Is.EqualTo(new[] { "0", "3" }));
        Assert.That(Parts(run, "case").Select(text => text.Contains("order")), Is.EqualTo(new[] { false, true }));
        Assert.That(Table.Read(run["probes-before-step-3.csv"])["step"], Is.EqualTo(Enumerable.Range(0, 4)));
        Assert.That(Table.Read(run["probes.csv"])["step"], Is.EqualTo(Enumerable.Range(3, 8)));
        Executable.Alone.Run("report", run.Path).Expect(0);
        Assert.That(File.ReadAllText(run["report.html"]), Does.Contain("<td>0 to 3</td>")
            .And.Match("<td>3 to 10</td>.*scheme.order: not given → 4").And.Match("order 4, .*from step 3 on"));

        trial.Finish("run", "--restart", run.Checkpoints[0]);
        Assert.That(Parts(run, "from_step"), Is.EqualTo(new[] { "0" }));
        RunAssert.SameResults(trial.Finish("whole"), run);
    }

    [Test]
    public void OutputThatIsTurnedOffEndsWhereTheRunGoesOn()
    {
        using var trial = Small();
        trial.Run("run", "--stop-after", "4").Expect(75);
        string means = File.ReadAllText(trial["run"]["statistics.csv"]);
        var run = trial.Finish("run", "--resume", "--set", "output.statistics=false");
        Assert.That(File.ReadAllText(run["statistics-before-step-4.csv"]), Is.EqualTo(means));

        trial.Finish("run", "--restart", run.Checkpoints[0], "--set", "output.probes=null");
        Assert.That(Table.Read(run["probes.csv"])["step"], Is.EqualTo(Enumerable.Range(0, 3)));
        Assert.That(run["statistics-before-step-4.csv"], Does.Not.Exist);
    }

    [Test]
    [Category("Long")]
    public void AFolderWithoutAHistoryGainsOneAndABranchNamesItsCheckpoint()
    {
        using var trial = Small();
        trial.Run("run", "--stop-after", "4").Expect(75);
        File.Delete(trial["run"]["run-history.json"]);
        var run = trial.Finish("run", "--resume", "--set", "time.steps=20");
        Assert.That(Parts(run, "to_step"), Is.EqualTo(new[] { "4", "" }));

        var branch = trial.Finish("branch", "--restart", run.Checkpoints[0]);
        Assert.That(Parts(branch, "checkpoint"), Is.EqualTo(run.Checkpoints[..1]));
    }

    private static string[] Parts(RunFolder run, string key) =>
    [
        .. JsonElement.Parse(File.ReadAllText(run["run-history.json"])).GetProperty("parts").EnumerateArray()
            .Select(part => part.GetProperty(key).ToString()),
    ];
}
