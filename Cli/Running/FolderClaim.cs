using ClusterFlow.Cli.Hosting;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Output;
using ClusterFlow.IO.Results;
using Serilog;

namespace ClusterFlow.Cli.Running;

/// <summary>
/// Decides what a run may do with its output folder. Nothing in it changes until <see cref="Take"/>, which comes after
/// every other refusal. Rank 0 does the work; all methods are collective.
/// </summary>
internal sealed class FolderClaim
{
    private readonly OutputFolder folder;
    private readonly RunOptions options;
    private readonly Case setup;
    private readonly ICommunicator ranks;

    /// <exception cref="SetupException">The folder is in use, or holds a run that the options do not cover.</exception>
    public FolderClaim(OutputFolder folder, RunOptions options, Case setup, ICommunicator ranks)
    {
        (this.folder, this.options, this.setup, this.ranks) = (folder, options, setup, ranks);
        string steps = "";
        OnFirst(() =>
        {
            Inspect();
            steps = options.Resume ? string.Join(' ', folder.Checkpoints.Steps().Reverse()) : "";
        });
        Checkpoints = [.. ranks.Broadcast(steps, root: 0)
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(long.Parse)
            .Select(step => folder.Checkpoints[step])];
    }

    /// <summary>The checkpoints to resume from, newest first.</summary>
    public IReadOnlyList<string> Checkpoints { get; }

    private bool IsFinished => RunSummary.StatusIn(folder.Summary) == RunStatus.Finished;

    private bool HoldsThisCaseFinished => IsFinished && folder.RecordedCase() is { } recorded
        && CaseText.Parse(setup.Json)!.WithInitialOf(recorded).ChangesFrom(recorded).Count == 0;

    /// <summary>Whether a run that is to be resumed has nothing left to do, whatever its case says now.</summary>
    public bool IsComplete(Start start, ILogger log)
    {
        bool isComplete = false;
        OnFirst(() =>
        {
            if (!options.Resume || !folder.IsLocked || !IsFinished || folder.RecordedCase() is not { } recorded)
            {
                return;
            }

            // A run whose last checkpoint is lost makes it again, but only with the case that it had.
            var changes = CaseText.Parse(setup.Json)!.ChangesFrom(recorded);
            isComplete = start.Origin != Origin.Resumed || start.Timeline.IsAtEnd
                || (!HoldsThisCaseFinished && (double?)RunSummary.Read(folder.Summary)!["time"] >= setup.Time.End);
            if (isComplete && changes.Count > 0)
            {
                log.Warning(
                    "No step is left, so these changes are neither run nor recorded: {Changes}. Raise time.end to " +
                    "go on with them, or use --overwrite or another --output.",
                    string.Join("; ", changes));
            }
        });
        return ranks.Any(isComplete);
    }

    /// <summary>Makes the folder ready for the steps after the start, and records their case.</summary>
    /// <exception cref="SetupException">A file of the user's is in the way.</exception>
    public void Take(RunContext run, Start start) => OnFirst(() =>
    {
        bool wasLocked = folder.IsLocked;
        bool keepsResults = wasLocked && !options.Overwrite && start.Origin != Origin.InitialCondition;
        var contents = new FolderContents(folder);
        var continuation = new Continuation(run, start, keepsResults);
        continuation.Check();
        CheckRoom(contents, keepsResults ? start.Step : 0);
        folder.Lock();
        if (!wasLocked && folder.HoldsRun)
        {
            throw new SetupException($"Another run has just begun in {folder.Path}. Choose another --output.");
        }

        string logPath = folder.Log;
        KeepEditedCase(run);
        if (wasLocked && !keepsResults)
        {
            contents.Clear(sparing: options.Restart);
            File.WriteAllBytes(logPath, []);
        }

        run.Log.Open(logPath);
        continuation.Announce(run.Log.Logger);
        continuation.Prepare(contents, run.Log.Logger);
        (continuation.History with { OtherFiles = contents.Others }).Write(folder.History);
        Disk.Replace(folder.Case, run.Case.Json);
    });

    private void CheckRoom(FolderContents contents, long step)
    {
        if (contents.InTheWayOf(setup.Output, step) is { } path)
        {
            throw new SetupException(
                $"{path} was not written by a run in this folder, and this one needs its name. " +
                "Move it, or choose another --output.");
        }
    }

    /// <summary>Users edit the recorded case and run that, and their comments would be lost with it.</summary>
    private void KeepEditedCase(RunContext run)
    {
        if (File.Exists(folder.Case) && File.ReadAllText(folder.Case) is var text
            && text != run.Case.Json && text != folder.RecordedCase()?.ToString())
        {
            string kept = Disk.Keep(folder.Case);
            run.Log.Logger.Warning("{Case} has been edited, so it is kept as {Kept}.", folder.Case, kept);
        }
    }

    private void Inspect()
    {
        if (!folder.HoldsRun)
        {
            CheckRoom(new FolderContents(folder), step: 0);
            return;
        }

        folder.Lock();
        if (options is { Resume: false, Overwrite: false } and ({ Restart: null } or { Interpolate: true }))
        {
            throw new SetupException(
                $"{folder.Path} already holds a run. Continue it with --resume, replace it with --overwrite, " +
                "or choose another --output.");
        }

        // Beginning again is right for a run that died before its first checkpoint, but not for one that got further.
        bool hasEnded = RunSummary.StatusIn(folder.Summary) is RunStatus.Finished or RunStatus.Stopped;
        if (options.Resume && hasEnded && folder.Checkpoints.Steps().Count == 0 && !HoldsThisCaseFinished)
        {
            throw new SetupException(
                $"{folder.Path} holds a run, but no checkpoint to resume it from. Replace it with --overwrite, " +
                "or choose another --output.");
        }
    }

    private void OnFirst(Action work) => ranks.SetUp(() =>
    {
        try
        {
            if (ranks.Rank == 0)
            {
                work();
            }
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            throw new SetupException($"Cannot write to the output folder {folder.Path}: {error.Message}", error);
        }
    });
}
