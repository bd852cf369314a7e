using ClusterFlow.Decomposition;
using ClusterFlow.IO.Checkpoints;
using ClusterFlow.IO.Initial;
using ClusterFlow.IO.Results;

namespace ClusterFlow.Cli.Running;

/// <summary>Where a run's first state comes from.</summary>
internal enum Origin
{
    InitialCondition,

    /// <summary>One of the output folder's own checkpoints.</summary>
    Resumed,

    /// <summary>The checkpoint named on the command line.</summary>
    Restarted,
}

/// <summary>A run's first state, loaded and checked. Nothing has been written yet.</summary>
internal sealed record Start(Origin Origin, Timeline Timeline, bool IsSamePlan)
{
    public long Step { get; } = Timeline.Now.Step;

    /// <summary>Whether the state is the last of a run that reached its end.</summary>
    public bool FollowsAnEnd { get; private init; }

    /// <summary>The checkpoint that gave the state, if one did.</summary>
    public string? Path { get; private init; }

    /// <summary>The case that wrote the checkpoint.</summary>
    public CaseText? EarlierCase { get; private init; }

    /// <summary>Whether the checkpoint has statistics that this run does not go on with.</summary>
    public bool DropsStatistics { get; private init; }

    /// <summary>
    /// Fills the state from the first source that applies, and refuses one that cannot be run. Collective.
    /// </summary>
    /// <param name="run">The run.</param>
    /// <param name="checkpoints">Those to resume from, newest first.</param>
    public static Start Load(RunContext run, IReadOnlyList<string> checkpoints)
    {
        var start = checkpoints.Count > 0 ? Resume(run, checkpoints)
            : run.Options.Restart is { } path ? Restart(run, path)
            : Afresh(run);
        var limits = FirstState.Examine(
            run.Case, () => run.Simulation.Evaluate(start.Timeline.Now.Time, measuresNext: true));
        if (start is { IsSamePlan: false, Timeline.IsAtEnd: false })
        {
            new StepCheck(run.Case.Time, limits).RefuseIfHopeless(run.Case.Source);
        }

        run.Ranks.SetUp(() => FirstState.CheckExact(run.Case, run.Simulation.State[0].Part));
        return start;
    }

    private static Start Afresh(RunContext run)
    {
        int threads = run.Options.Threads ?? Node.ShareOfCores(run.Ranks);
        var survey = FirstState.Sample(
            run.Case, problem => InitialFlow.Fill(problem, run.Simulation.State, run.Ranks, threads));
        if (run.Ranks.FirstMessage(survey.DomeWarning) is { } warning)
        {
            run.Log.Logger.Warning("{Warning}", warning);
        }

        var timeline = new Timeline(run.Case.Time, default, isSamePlan: true, run.Case.Problem.Scheme.IsRelaxed);
        return new Start(Origin.InitialCondition, timeline, IsSamePlan: false);
    }

    private static Start Resume(RunContext run, IReadOnlyList<string> checkpoints)
    {
        foreach (string path in checkpoints)
        {
            try
            {
                return FromCheckpoint(run, path, Origin.Resumed);
            }
            catch (DamagedCheckpointException damage)
            {
                run.Log.Logger.Warning("{Damage} Falling back on the checkpoint before it, if any.", damage.Message);
            }
        }

        throw new SetupException(
            $"No checkpoint in {run.Folder.Checkpoints.Folder} is good, and nothing has been changed. " +
            "Use --restart with a copy of one, or --overwrite to begin again.");
    }

    private static Start Restart(RunContext run, string path)
    {
        try
        {
            return FromCheckpoint(run, path, Origin.Restarted);
        }
        catch (DamagedCheckpointException damage)
        {
            throw new SetupException(damage.Message, damage);
        }
    }

    private static Start FromCheckpoint(RunContext run, string path, Origin origin)
    {
        var grid = run.Case.Problem.Grid;
        using var checkpoint = Checkpoint.Open(path, run.Ranks);
        checkpoint.CheckFits(run.Case, run.Options.Interpolate && origin == Origin.Restarted);
        bool hasCells = checkpoint.HasCellsOf(grid);
        bool isSamePlan = hasCells && checkpoint.HasPlan(run.Case.Time);
        var timeline = new Timeline(run.Case.Time, checkpoint.Moment, isSamePlan, run.Case.Problem.Scheme.IsRelaxed);
        checkpoint.LoadState(run.Simulation.State, grid);
        bool keepsStatistics = hasCells && run.Simulation.Statistics is { } statistics
            && checkpoint.TryLoad(statistics, run.Case.Output.Statistics!);
        bool dropsStatistics = checkpoint.HasStatistics && !keepsStatistics;
        if (dropsStatistics && run.Simulation.Statistics is not null)
        {
            run.Log.Logger.Warning(
                "The statistics begin anew, since the grid has changed, their start is later or they gather more.");
        }

        run.Log.Logger.Information(
            "{Verb} {Checkpoint}, at step {Step} and time {Time:G6} s.",
            hasCells ? "Continuing from" : "Interpolated the flow of",
            path,
            timeline.Now.Step,
            timeline.Now.Time);
        return new Start(origin, timeline, isSamePlan)
        {
            FollowsAnEnd = checkpoint.IsFinal,
            Path = path,
            EarlierCase = CaseText.Parse(checkpoint.CaseJson),
            DropsStatistics = dropsStatistics,
        };
    }
}
