using ClusterFlow.Cli.Hosting;
using ClusterFlow.Cli.Running;
using ClusterFlow.Decomposition;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

[Parallelizable(ParallelScope.All)]
internal sealed class RunTests
{
    [Test]
    public void ARunLeavesTheDocumentedFilesAndItsCaseRunsAgain()
    {
        using var trial = new Trial(Trial.Lopsided);
        var here = Executable.Alone.In(trial.Folder.Path);
        var outcome = here.Run("--threads", "2", "--set", "fluid.viscosity=10", Trial.Lopsided).Expect(0);
        var run = trial["lopsided"];

        Assert.That(outcome.Output, Is.Empty);
        Assert.That(File.ReadAllText(run["run.log"]), Does.Contain("Finished at step 30"));
        Assert.That(string.Join(' ', run.Diagnostics.Names), Does.StartWith(
            "step time dt cfl mass momentum_x momentum_y momentum_z total_energy kinetic_energy entropy " +
            "pressure_dilatation dilatational_dissipation solenoidal_dissipation viscous_dissipation " +
            "kinetic_energy_rate entropy_rate"));
        Assert.That(run.Diagnostics["step"], Is.EqualTo(new[] { 0, 4, 8, 12, 16, 20, 24, 28, 30 }));
        Assert.That(run.Diagnostics["time"], Is.EqualTo(run.Diagnostics["step"].Select(step => 1e-3 * step / 30)));
        Assert.That(run.Snapshots.Select(path => path[^5..^3]), Is.EqualTo(new[] { "00", "12", "24", "30" }));
        Assert.That(
            run.Checkpoints.Select(Path.GetFileName),
            Is.EqualTo(new[] { "step-00000020.h5", "step-00000030.h5" }));
        string[] keys = ["status", "steps", "time", "ranks", "threads"];
        Assert.That(
            keys.Select(key => run.Summary.GetProperty(key).ToString()),
            Is.EqualTo(new[] { "finished", "30", "0.001", "1", "2" }));
        Assert.That(run.Summary.GetProperty("ns_per_cell_stage").GetDouble(), Is.Positive);

        RunAssert.SameResults(run, Executable.Alone.Finish(run["case.json"], trial.Folder["again"]));
    }

    [Test]
    public void AnAdaptiveRunKeepsItsCflAndReportsItsError()
    {
        using var trial = new Trial(
            Repository.PathOf("jobs/density-wave.json"),
            "time={\"end\": 0.01, \"cfl\": 0.3}",
            "output={\"diagnostics\": {\"every_steps\": 1}, \"snapshots\": false, \"checkpoints\": false}");
        var run = trial.Finish("run");

        var (time, dt) = (run.Diagnostics["time"], run.Diagnostics["dt"]);
        Assert.That(time[^1], Is.EqualTo(0.01));
        Assert.That(time[1..], Is.EqualTo(time[..^1].Zip(dt, (t, step) => t + step)).Within(1e-17));
        Assert.That(run.Diagnostics["cfl"][..^2], Is.All.EqualTo(0.3).Within(1e-15));
        Assert.That(run.Snapshots.Concat(run.Checkpoints), Is.Empty);

        // Central differences make a wave lag by k u t (k Δx)² / 6.
        double lag = Math.Tau * 10 * 0.01 * Math.Pow(Math.Tau / 33, 2) / 6;
        Assert.That(
            run.Summary.GetProperty("errors").GetProperty("density").GetDouble(),
            Is.EqualTo(lag * 0.1 / 0.939).Within(30).Percent);
    }

    [Test]
    public void TheLoopAllocatesNothingBetweenOutputs()
    {
        using var folder = new TempFolder();
        using var ranks = new SingleProcess();
        long Allocated(long steps)
        {
            string[] overrides = ["time={\"end\": 1, \"cfl\": 0.01}", "output.diagnostics.every_steps=1e9"];
            var options = new RunOptions(Repository.PathOf("jobs/density-wave.json"), overrides, folder[$"{steps}"])
            {
                // Another test may have loaded the simulated driver.
                Device = "cpu",
            };
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.That(
                Runner.Run(options with { StopAfter = steps, WallTime = TimeSpan.FromDays(1) }, ranks),
                Is.EqualTo(75));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first run fills caches. The smallest object has 24 bytes, so a third of that is none.
        Allocated(1);
        Assert.That(Allocated(100_000) - Allocated(2), Is.LessThan(8 * 100_000));
    }

    [Test]
    public void ATerminalGetsALiveBarAndABatchLogNoEscapeCodes()
    {
        using var trial = new Trial(Trial.Lopsided, "title=[red] brackets");
        const string onTerminal = "import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))";
        var terminal = (Executable.Alone with { Prefix = [Python.Path, "-c", onTerminal] }).With("TERM", "xterm");
        Assert.That(trial.Run(terminal, "terminal").Expect(0).Output, Does.Contain("\e[?25l").And.Contain("%"));

        var batch = trial.Run(Executable.Under(MpiKind.OpenMpi, 2).With("TERM", "xterm"), "batch").Expect(0);
        Assert.That(batch.Output, Is.Empty);
        Assert.That(batch.Error.Split('\n'), Has.One.StartsWith("Finished"));
        Assert.That(batch.Error.Contains('\e'), Is.False);
    }
}
