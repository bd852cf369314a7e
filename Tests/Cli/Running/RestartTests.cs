using ClusterFlow.Decomposition;
using ClusterFlow.IO.Checkpoints;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

/// <summary>What can be done with a finished run, whose checkpoints are at steps 20 and 30.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class RestartTests
{
    private Trial original = null!;

    private RunFolder Whole => original["whole"];

    [OneTimeSetUp]
    public void RunOnce()
    {
        original = new Trial(Trial.Lopsided);
        original.Finish("whole");
    }

    [OneTimeTearDown]
    public void Remove() => original.Dispose();

    [Test]
    public void AnyChangedByteAndAnyTruncationIsDetected()
    {
        using var folder = new TempFolder();
        using var ranks = new SingleProcess();
        byte[] good = File.ReadAllBytes(Whole.Checkpoints[0]);
        var random = new Random(1);
        var places = Enumerable.Range(0, 400).Select(_ => random.Next(3000))
            .Concat(Enumerable.Range(0, 100).Select(_ => random.Next(good.Length)))
            .Concat(Enumerable.Range(good.Length - 20, 20));
        foreach (int place in places)
        {
            byte[] changed = [.. good];
            changed[place] ^= (byte)random.Next(1, 256);
            foreach (byte[] bad in new[] { changed, good[..place] })
            {
                File.WriteAllBytes(folder["bad.h5"], bad);
                Assert.That(
                    () => Checkpoint.Open(folder["bad.h5"], ranks),
                    Throws.TypeOf<DamagedCheckpointException>().Or.Message.Contains("format_version"),
                    $"Byte {place}");
            }
        }
    }

    [TestCase(null, true)]
    [TestCase(MpiKind.Mpich, false)]
    public void ResumeFallsBackFromADamagedCheckpointAndRestartRefusesIt(MpiKind? mpi, bool truncate)
    {
        using var trial = new Trial(Trial.Lopsided);
        var launch = Executable.Under(mpi, 2);
        var run = trial.Copy(Whole, "run");
        Damage(run.Checkpoints[1], truncate);

        trial.Run(launch, "other", "--restart", run.Checkpoints[1]).ExpectRefusal("step-00000030.h5 is damaged");
        Assert.That(trial["other"].Path, Does.Not.Exist);
        Assert.That(
            trial.Run(launch, "run", "--resume").Expect(0).Error,
            Does.Match("warning: .*step-00000030.h5 is damaged").And.Match("Continuing from .*step-00000020.h5"));
        RunAssert.SameResults(Whole, run);
    }

    [Test]
    public void WithNoGoodCheckpointNothingIsOverwritten()
    {
        using var trial = new Trial(Trial.Lopsided);
        var run = trial.Copy(Whole, "run");
        Array.ForEach(run.Checkpoints, path => Damage(path, truncate: false));
        AssertRefusedAndUntouched(trial, ["--resume"], "No checkpoint", "is good");

        Array.ForEach(run.Checkpoints, File.Delete);
        AssertRefusedAndUntouched(trial, ["--resume", "--set", "time.end=2e-3"], "no checkpoint to resume");
    }

    [TestCase("grid.cells=[13,7,11]", "[13, 7, 10] in the checkpoint and [13, 7, 11] in the case")]
    [TestCase("grid.max=[1,0.9,1.3]", "y runs from 0 to 0.8 in the checkpoint and from 0 to 0.9 in the case")]
    [TestCase("fluid.eos=peng-robinson", "peng-robinson")]
    [TestCase("fluid.viscosity=20.001", "the viscosity is 20 in the checkpoint and 20.001 in the case")]
    [TestCase("time.end=5e-4", "is past the case's time.end")]
    public void AnotherGridOrFluidIsRefusedWithTheDifference(string change, string difference)
    {
        using var trial = new Trial(Trial.Lopsided, change);
        trial.Copy(Whole, "run");
        AssertRefusedAndUntouched(trial, ["--resume"], difference);
    }

    [Test]
    public void ANewerFormatIsRefused()
    {
        using var trial = new Trial(Trial.Lopsided);
        Python.Run(
            "import h5py, sys\nwith h5py.File(sys.argv[1], 'r+') as file: file.attrs['format_version'] = 99",
            trial.Copy(Whole, "run").Checkpoints[1]);
        AssertRefusedAndUntouched(trial, ["--resume"], "format_version 99", "newer release");
    }

    [Test]
    public void ALaterEndContinuesAsIfItHadBeenPlanned()
    {
        using var trial = new Trial(
            Trial.Lopsided,
            "time={\"end\": 2e-3, \"steps\": 60}",
            "fluid.viscosity=4 * 5",
            "output.snapshots.every_steps=30");
        trial.Copy(Whole, "run");
        RunAssert.SameResults(trial.Finish("planned"), trial.Finish("run", "--resume"));
    }

    [Test]
    public void RestartBranchesIntoAnotherFolderWhichCanBeResumed()
    {
        using var trial = new Trial(Trial.Lopsided);
        trial.Run("branch", "--restart", Whole.Checkpoints[0], "--stop-after", "3").Expect(75);
        var branch = trial.Finish("branch", "--restart", Whole.Checkpoints[0], "--resume");

        Assert.That(
            File.ReadLines(branch["diagnostics.csv"]).Skip(1),
            Is.EqualTo(File.ReadLines(Whole["diagnostics.csv"]).Skip(6)));
        Assert.That(branch.LastFields(), Is.EqualTo(Whole.LastFields()));
    }

    [Test]
    public void InterpolationConservesAndDoesNotDependOnTheRanks()
    {
        using var trial = new Trial(Trial.Lopsided, "grid.cells=[20,14,9]");
        string[] options = ["--restart", Whole.Checkpoints[0], "--interpolate"];
        trial.Run("fine", options[..2]).ExpectRefusal("--interpolate");
        var fine = trial.Finish("fine", options);

        foreach (string total in new[] { "mass", "momentum_x", "momentum_y", "momentum_z", "total_energy", "time" })
        {
            Assert.That(fine.Diagnostics[total][0], Is.EqualTo(Whole.Diagnostics[total][5]).Within(1e-12).Percent);
        }

        Assert.That(
            fine.Diagnostics["kinetic_energy"][0],
            Is.EqualTo(Whole.Diagnostics["kinetic_energy"][5]).Within(2).Percent);
        RunAssert.SameResults(fine, trial.Finish(Executable.Under(MpiKind.OpenMpi, 4), "ranks", options));
    }

    [Test]
    public void AFolderWithARunNeedsAnOptionAndOverwriteSparesOtherFiles()
    {
        using var trial = new Trial(Trial.Lopsided);
        var run = trial.Copy(Whole, "run");
        AssertRefusedAndUntouched(trial, [], "already holds a run", "--resume", "--overwrite");
        var before = RunAssert.Contents(run.Path);
        Assert.That(trial.Run("run", "--resume").Expect(0).Error, Does.Contain("already finished"));
        Assert.That(RunAssert.Contents(run.Path), Is.EqualTo(before));

        string[] own = ["run/notes.txt", "run/snapshots/step-best.h5", "run/checkpoints/step-00000020.h5.copy"];
        Array.ForEach(own, path => trial.Folder.Write(path, "mine"));
        trial.Finish("run", "--overwrite", "--set", "time={\"end\": 1e-5, \"steps\": 1}");
        Assert.That(own.Select(path => File.ReadAllText(trial.Folder[path])), Is.All.EqualTo("mine"));
        Assert.That(run.Diagnostics["step"], Is.EqualTo(new[] { 0, 1 }));
        Assert.That(run.Checkpoints.Concat(run.Snapshots), Has.None.Match("[1-9][0-9].h5$"));
    }

    private static void AssertRefusedAndUntouched(Trial trial, string[] options, params string[] phrases)
    {
        var before = RunAssert.Contents(trial["run"].Path);
        trial.Run("run", options).ExpectRefusal(phrases);
        Assert.That(RunAssert.Contents(trial["run"].Path), Is.EqualTo(before));
    }

    private static void Damage(string path, bool truncate)
    {
        byte[] bytes = File.ReadAllBytes(path);
        bytes[^1000] ^= 1;
        File.WriteAllBytes(path, truncate ? bytes[..^1000] : bytes);
    }
}
