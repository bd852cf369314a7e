using ClusterFlow.Cli.Hosting;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.IO.Output;
using ClusterFlow.IO.Results;
using ClusterFlow.Solver.Initial;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Running;
using Serilog;

namespace ClusterFlow.Cli.Running;

/// <summary>Runs a case: first all that may refuse it, the cheapest checks first, and only then any output.</summary>
internal static class Runner
{
    public static int Run(RunOptions options, ICommunicator ranks)
    {
        using var signals = new StopSignals();
        using var log = new RunLog(speaks: ranks.Rank == 0);
        using var folder = new OutputFolder(options.Output);

        var setup = ranks.SetUp(() => CaseFile.Load(options.CasePath, options.Overrides));
        setup.Warnings.ToList().ForEach(warning => log.Logger.Warning("{Warning}", warning));
        var problem = setup.Problem;
        var pencils = Pencils.Choose(problem.Grid.Cells, Simulation.HaloOf(problem), ranks.Size, options.Pencils);
        FieldFile.CheckLibraries(ranks);
        ranks.SetUp(() => FirstState.CheckGrid(setup, pencils.BoxOf(ranks.Rank)));
        var claim = new FolderClaim(folder, options, setup, ranks);
        int threads = options.Threads ?? Node.ShareOfCores(ranks);
        using IBackend backend = Devices.Open(options, threads, problem, pencils, ranks, log.Logger);
        using var simulation = new Simulation(problem, pencils, ranks, backend);

        var run = new RunContext(options, setup, simulation, folder, ranks, log);
        var start = Start.Load(run, claim.Checkpoints);
        if (claim.IsComplete(start, log.Logger))
        {
            log.Logger.Information("The run in {Folder} has already finished.", folder.Path);
            return ExitStatus.Finished;
        }

        run = run with { Case = AsItRuns(setup, start, log.Logger) };
        claim.Take(run, start);
        log.Logger.Information(
            "Running {Title}: {Cells} cells on {Device}; ranks {Ranks} ({Pencils}), threads {Threads}; " +
            "output in {Folder}.",
            setup.Title is "" ? setup.Source : setup.Title,
            string.Join(" x ", problem.Grid.Axes.Select(axis => axis.Cells)),
            backend.Name,
            ranks.Size,
            pencils.ToString(),
            threads,
            folder.Path);
        return Complete(run, start, signals, new RunSummary(RunStatus.Failed, 0, 0, ranks.Size, threads, backend.Name));
    }

    /// <summary>The case to record: with the initial state that the flow really comes from.</summary>
    private static Case AsItRuns(Case setup, Start start, ILogger log)
    {
        var given = CaseText.Parse(setup.Json)!;
        if (start.EarlierCase is not { } earlier || given.HasInitialOf(earlier))
        {
            return setup;
        }

        log.Warning(
            "The case's initial is not used, since the flow comes from {Checkpoint}. The records keep the initial " +
            "that it began with.",
            start.Path);
        return setup with { Json = given.WithInitialOf(earlier).ToString() };
    }

    private static int Complete(RunContext run, Start start, StopSignals signals, RunSummary blank)
    {
        var (log, path) = (run.Log.Logger, run.Folder.Summary);
        WallClock? clock = null;
        RunSummary Summary(RunStatus status, string? reason) => blank with
        {
            Status = status,
            Reason = reason,
            Steps = start.Timeline.Now.Step,
            Time = start.Timeline.Now.Time,
            NanosecondsPerCellStage = 1e9 * clock?.MedianStep / run.CellStages,
            WallSeconds = WallClock.Elapsed,
        };

        try
        {
            using var loop = new RunLoop(run, start, signals);
            clock = loop.Clock;
            var stop = loop.Run();
            var summary = stop == StopReason.None
                ? Summary(RunStatus.Finished, null)
                : Summary(RunStatus.Stopped, StopSignals.Describe(stop));
            summary = summary with { Errors = Errors(run, summary.Time) };
            run.Ranks.OnFirst(path, () => summary.Write(path));
            Announce(run, summary);
            return stop == StopReason.None ? ExitStatus.Finished : ExitStatus.Stopped;
        }
        catch (Exception error) when (run.Ranks.Rank == 0)
        {
            log.Error("{Fault}", Faults.Describe(error));
            try
            {
                Summary(RunStatus.Failed, error.Message).Write(path);
            }
            catch (Exception second) when (Disk.IsFault(second))
            {
                // The disk is likely the cause, which the first error tells.
            }

            throw;
        }
    }

    private static (double, double, double)? Errors(RunContext run, double time)
    {
        var problem = run.Case.Problem;
        return run.Case.Exact is { } exact
            ? new FlowSampler(problem.Fluid, problem.Grid, exact).Errors(run.Simulation.State, time, run.Ranks)
            : null;
    }

    private static void Announce(RunContext run, RunSummary summary)
    {
        string cost = summary.NanosecondsPerCellStage is { } ns ? $", at {ns:G3} ns per cell and stage" : "";
        string where = $"step {summary.Steps}, time {summary.Time:G6} s, after {summary.WallSeconds:F1} s{cost}";
        run.Log.Logger.Information("{Outcome}", summary.Status == RunStatus.Finished
            ? $"Finished at {where}."
            : $"Stopped by {summary.Reason} at {where}. Continue with --resume.");
    }
}
