using ClusterFlow.Decomposition;
using ClusterFlow.IO.Output;
using ClusterFlow.IO.Results;
using Serilog;

namespace ClusterFlow.Cli.Running;

/// <summary>
/// How a run follows on what its folder holds: what has changed in the case, and what that means for the results so
/// far. Only rank 0 makes one.
/// </summary>
internal sealed class Continuation
{
    private readonly RunContext run;
    private readonly Start start;
    private readonly CaseText current;
    private readonly CaseText previous;
    private readonly bool keepsResults;

    /// <param name="run">With the case as it is to be recorded.</param>
    /// <param name="start">The first state.</param>
    /// <param name="keepsResults">Whether it goes on with the results of a run in the folder.</param>
    public Continuation(RunContext run, Start start, bool keepsResults)
    {
        (this.run, this.start, this.keepsResults) = (run, start, keepsResults);
        var history = keepsResults ? HistoryIn(run.Folder) : new RunHistory([]);
        current = CaseText.Parse(run.Case.Json)!;
        previous = history.Before(start.Step)?.Case ?? start.EarlierCase ?? current;
        Changes = current.ChangesFrom(previous);
        History = history.ContinuedBy(new RunPart(start.Step, start.Timeline.Now.Time, current)
        {
            Checkpoint = start.Path is null || (keepsResults && IsCheckpointOwn) ? null : Path.GetFullPath(start.Path),
            Changes = Changes,
        });
    }

    /// <summary>With the steps that are about to be taken.</summary>
    public RunHistory History { get; }

    private IReadOnlyList<string> Changes { get; }

    private bool IsCheckpointOwn => Disk.AreSame(run.Folder.Checkpoints[start.Step], start.Path);

    /// <exception cref="SetupException">The records would describe equations that no step has used.</exception>
    public void Check()
    {
        if (keepsResults && start.Timeline.IsAtEnd && !current.HasEquationsOf(previous))
        {
            throw new SetupException(
                $"No step is left in which the changes to the case could take effect ({string.Join("; ", Changes)}). " +
                "Raise time.end, or choose another --output.");
        }
    }

    /// <summary>Takes the results back to the first step, and sets aside those that cannot go on.</summary>
    public void Prepare(FolderContents contents, ILogger log)
    {
        var folder = run.Folder;
        if (keepsResults && start.DropsStatistics && folder.Checkpoints.OwnSteps().LastOrDefault(-1) == start.Step)
        {
            contents.SetStatisticsAside(start.Step);
        }

        contents.Rewind(start.Origin == Origin.InitialCondition ? -1 : start.Step);
        if (run.Case.Output.Probes is not null && !current.HasProbesOf(previous) && contents.IsOwn(folder.Probes)
            && SeriesFile.SetAside(folder.Probes, start.Step) is { } earlier)
        {
            log.Warning("The probes have changed, so their rows so far are now in {File}.", earlier);
        }
    }

    public void Announce(ILogger log)
    {
        if (Changes.Count == 0)
        {
            return;
        }

        string news = $"From step {start.Step} on, the case differs: {string.Join("; ", Changes)}.";
        if (current.HasEquationsOf(previous))
        {
            log.Information("{News}", news);
            return;
        }

        string mixture = run.Simulation.Statistics is { Weight: > 0 }
            ? " The statistics span this change; a later start_time begins them anew."
            : "";
        log.Warning("{News}{Mixture}", news, mixture);
    }

    /// <summary>A folder of the first release has no history, and all that it tells is the last case.</summary>
    private RunHistory HistoryIn(OutputFolder folder)
    {
        var history = RunHistory.Read(folder.History);
        string oldest = EarlierFiles.Of(folder.Diagnostics) is [var first, ..] ? first.Path : folder.Diagnostics;
        return history.Parts.Count == 0
            && SeriesFile.FirstRow(oldest) is var (step, time)
            && (IsCheckpointOwn ? start.EarlierCase : folder.RecordedCase()) is { } known
                ? new RunHistory([new RunPart(step, time, known)])
                : history;
    }
}
