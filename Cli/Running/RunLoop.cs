using ClusterFlow.Cli.Hosting;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Checkpoints;
using ClusterFlow.IO.Output;
using ClusterFlow.Solver.Diagnostics;

namespace ClusterFlow.Cli.Running;

/// <summary>Steps a run to its end or to a stop. A step without output allocates nothing here.</summary>
internal sealed class RunLoop : IDisposable
{
    private readonly RunContext run;
    private readonly Start start;
    private readonly Timeline timeline;
    private readonly StopSignals signals;
    private readonly Recorder recorder;
    private readonly Watchdog watchdog;
    private readonly CheckpointWriter checkpoints;
    private readonly ProgressDisplay progress;
    private double lastCheckpoint = WallClock.Elapsed;

    public RunLoop(RunContext run, Start start, StopSignals signals)
    {
        (this.run, this.start, this.signals) = (run, start, signals);
        timeline = start.Timeline;
        recorder = new Recorder(run, start);
        watchdog = new Watchdog(run, timeline);
        checkpoints = new CheckpointWriter(run.Folder.Checkpoints, run.Case, run.Simulation, run.Ranks);
        progress = new ProgressDisplay(run.Log, timeline, run.CellStages);
        Clock = new WallClock(checkpoints.Bytes);
    }

    public WallClock Clock { get; }

    /// <summary>Returns why the run stopped, which is no reason if it reached its end.</summary>
    /// <exception cref="RunFailedException">The flow has failed.</exception>
    public StopReason Run() => progress.During(Loop);

    public void Dispose() => recorder.Dispose();

    private StopReason Loop()
    {
        double stepBegan = double.NaN;
        var reaching = timeline.Now;
        try
        {
            while (true)
            {
                watchdog.Look();
                double dt = recorder.Record();
                double elapsed = WallClock.Elapsed;
                if (timeline.Now.Step > start.Step)
                {
                    Clock.AddStep(elapsed - stepBegan);
                }

                var (stop, isCheckpointDue) = Agree(elapsed);
                stepBegan = isCheckpointDue ? WriteCheckpoint() : elapsed;
                if (timeline.IsAtEnd || stop != StopReason.None)
                {
                    if (!isCheckpointDue)
                    {
                        recorder.Flush();
                    }

                    return stop;
                }

                if (elapsed >= progress.NextUpdate)
                {
                    progress.Update(elapsed, recorder.Cfl);
                }

                reaching = timeline.After(dt);
                if (!(reaching.Time > timeline.Now.Time))
                {
                    throw Failure(reaching, $"The time step has shrunk to {dt:G3} s, and time no longer advances.");
                }

                timeline.Advance(dt, factor: run.Simulation.Step(timeline.Now.Time, dt));
            }
        }
        catch (FlowFailureException failure)
        {
            throw Failure(reaching, watchdog.Explain(failure));
        }
    }

    /// <summary>Signals and clocks differ between ranks, so one reduction a step makes them all decide alike.</summary>
    private (StopReason Stop, bool IsCheckpointDue) Agree(double elapsed)
    {
        var (options, schedule) = (run.Options, run.Case.Output.Checkpoints?.Schedule);
        long taken = timeline.Now.Step - start.Step;
        var stop = signals.Received is not StopReason.None and var signal ? signal
            : taken >= options.StopAfter ? StopReason.StepCount
            : taken > 0 && elapsed + Clock.Reserve >= options.WallTime?.TotalSeconds ? StopReason.WallTime
            : StopReason.None;
        bool isOverdue = elapsed - lastCheckpoint >= 60 * schedule?.EveryMinutes;
        long wish = run.Ranks.Max(((long)stop << 1) | (isOverdue ? 1L : 0L));

        stop = timeline.IsAtEnd ? StopReason.None : (StopReason)(wish >> 1);
        bool isScheduled = schedule is not null && (taken == 0
            ? start.Origin == Origin.Restarted
            : wish != 0 || timeline.IsAtEnd || timeline.IsDue(schedule));
        bool exists = taken == 0 && start.Origin == Origin.Resumed;
        return (stop, !exists && (isScheduled || stop != StopReason.None));
    }

    /// <summary>Returns the wall time afterwards.</summary>
    private double WriteCheckpoint()
    {
        double began = WallClock.Elapsed;

        // A failed state must never take the place of a good checkpoint.
        run.Simulation.Evaluate(timeline.Now.Time);
        recorder.Flush();
        string path = checkpoints.Write(timeline.Now);
        lastCheckpoint = WallClock.Elapsed;
        Clock.AddCheckpoint(lastCheckpoint - began);
        run.Log.Logger.Debug("Wrote {Checkpoint} in {Seconds:F2} s.", path, lastCheckpoint - began);
        return lastCheckpoint;
    }

    private RunFailedException Failure(Moment moment, string cause)
    {
        string evidence = $"The state is in {run.Folder.Snapshots[moment.Step]}.";
        try
        {
            recorder.WriteFailure(moment.Step, moment.Time);
        }
        catch (OutputException fault)
        {
            evidence = fault.Message;
        }

        return new RunFailedException(
            $"The run failed at step {moment.Step}, time {moment.Time:G6} s. {cause} {evidence}");
    }
}
