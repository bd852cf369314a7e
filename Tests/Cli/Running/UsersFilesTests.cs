using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

/// <summary>No option lets a run replace or remove a file that it did not write.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class UsersFilesTests
{
    private static readonly string[] Everything =
        ["output={\"statistics\": true, \"probes\": [[0.5, 0.5]], \"snapshots\": {\"slices\": [{\"x\": 0}]}}"];

    private static string Small => Repository.PathOf("Tests/Cases/format-1.json");

    [TestCase("diagnostics.csv")]
    [TestCase("probes.csv")]
    [TestCase("statistics.json")]
    [TestCase("summary.json")]
    [TestCase("case.json.partial")]
    [TestCase("slice_x_0.xdmf")]
    [TestCase("snapshots")]
    [TestCase("statistics.csv/inside")]
    [TestCase("checkpoints/step-00000010.h5")]
    public void AFileWhoseNameIsNeededIsRefused(string name)
    {
        using var trial = new Trial(Small, Everything);
        trial.Folder.Write($"run/{name}", "mine");
        var before = RunAssert.Contents(trial["run"].Path);
        trial.Run("run", "--overwrite").ExpectRefusal(name.Replace("/inside", ""), "not written by a run");
        Assert.That(RunAssert.Contents(trial["run"].Path), Is.EqualTo(before));
    }

    [Test]
    [Category("Long")]
    public void OtherFilesOutliveEveryOptionEvenIfTheyAreCopiesOfOurs()
    {
        using var trial = new Trial(Small, "output={}");
        var source = trial.Finish("source", "--set", Everything[0]);
        var files = new Dictionary<string, string>
        {
            ["statistics.csv"] = File.ReadAllText(source["statistics.csv"]),
            ["probes.csv"] = File.ReadAllText(source["probes.csv"]),
            ["report.html"] = "<a href=\"report-a.svg\">",
            ["report-a.svg"] = "mine",
            ["run.log"] = "mine",
        };
        files.ToList().ForEach(file => trial.Folder.Write($"run/{file.Key}", file.Value));
        trial.Run("run", "--resume", "--stop-after", "2").Expect(75);

        string[] later =
            ["statistics.json", "slice_y_1.xdmf", "probes-before-step-5.csv", "snapshots/step-00000007.h5"];
        Array.ForEach(later, name => trial.Folder.Write($"run/{name}", files[name] = "mine"));
        trial.Folder.Write("run/snapshots/step-00000010.h5", "in the way");
        trial.Finish("run", "--resume");
        var run = trial.Finish("run", "--overwrite");

        Assert.That(files.Keys.Select(name => File.ReadAllText(run[name])), Is.EqualTo(files.Values));
        Assert.That(File.ReadAllText(run["snapshots/step-00000010.kept-1.h5"]), Is.EqualTo("in the way"));
        Assert.That(File.ReadAllText(run["run-2.log"]), Does.Contain("Finished").And.Not.Contain("Stopped"));
    }

    [Test]
    public void OverwriteKnowsEveryFileThatARunAndItsReportWrite()
    {
        using var trial = new Trial(Small, Everything);
        trial.Run("run", "--stop-after", "2").Expect(75);
        var run = trial.Finish(
            "run", "--resume", "--set", "output.probes=[[0, 0]]", "--set", "sources.heating=1",
            "--set", "output.statistics={\"start_time\": 5e-4}");
        Assert.That(
            Directory.GetFiles(run.Path, "*-before-step-2.*")
                .Select(path => Path.GetFileName(path).Replace("-before-step-2", "")),
            Is.EquivalentTo(
                "diagnostics.csv probes.csv statistics.csv statistics.json statistics.h5 statistics.xdmf".Split(' ')));
        Executable.Alone.Run("report", run.Path).Expect(0);

        trial.Finish("run", "--overwrite", "--set", "output={\"snapshots\": false, \"checkpoints\": false}");
        Assert.That(
            RunAssert.Contents(run.Path).Keys.Select(Path.GetFileName),
            Is.EqualTo(".lock case.json diagnostics.csv run-history.json run.log summary.json".Split(' ')));
    }

    [Test]
    public void ALogThatTheShellRedirectsIsNoRunAndStaysWhole()
    {
        using var trial = new Trial(Small);
        string log = trial.Folder.Write("run/run.log", "");
        var shell = Executable.Alone with { Prefix = ["sh", "-c", "exec \"$@\" > \"$0\" 2>&1", log] };
        trial.Finish(shell, "run");
        Assert.That(File.ReadAllText(log), Does.Match("^Device: .*\nRunning .*\n(?s:.*)Finished .*\n$"));
    }

    [Test]
    public void AnEditedCaseIsKeptWithItsComments()
    {
        using var trial = new Trial(Small);
        trial.Run("run", "--stop-after", "2").Expect(75);
        var run = trial["run"];
        string edited = "// mine\n" + File.ReadAllText(run["case.json"]);
        File.WriteAllText(run["case.json"], edited);
        Executable.Alone.Run(run["case.json"], "--output", run.Path, "--resume").Expect(0);
        Assert.That(File.ReadAllText(run["case.kept-1.json"]), Is.EqualTo(edited));
    }
}
