using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Output;
using ClusterFlow.IO.Results;
using ClusterFlow.Solver.Running;
using ClusterFlow.Solver.Schemes;
using Serilog;

namespace ClusterFlow.Cli.Running;

/// <summary>
/// Writes the results that are due at a step. A resumed run records its first step again, so a stop leaves no trace in
/// them. All methods are collective; only rank 0 has the text files.
/// </summary>
internal sealed class Recorder : IDisposable
{
    private readonly Case setup;
    private readonly Simulation simulation;
    private readonly Timeline timeline;
    private readonly OutputFolder folder;
    private readonly ICommunicator ranks;
    private readonly ILogger log;
    private readonly SnapshotWriter snapshots;
    private readonly Start start;
    private readonly Sampler? sampler;
    private readonly bool needsFirstRow;
    private SeriesFile? diagnostics;
    private SeriesFile? probes;
    private XdmfIndex? index;

    public Recorder(RunContext run, Start start)
    {
        (setup, simulation, folder, ranks, log) = (run.Case, run.Simulation, run.Folder, run.Ranks, run.Log.Logger);
        this.start = start;
        timeline = start.Timeline;
        snapshots = new SnapshotWriter(simulation, setup.Problem.Grid, ranks);
        sampler = simulation.Statistics is { } statistics
            ? new Sampler(statistics, setup.Output.Statistics!, start, setup.Time.End)
            : null;
        ranks.OnFirst(folder.Path, Open);
        needsFirstRow = ranks.Any(diagnostics is { IsEmpty: true });
    }

    /// <summary>The CFL number of the last step whose limits were known.</summary>
    public double Cfl { get; private set; }

    /// <summary>Records the present state, and returns the length of the next step.</summary>
    public double Record()
    {
        var (output, now) = (setup.Output, timeline.Now);
        bool isFirstRow = needsFirstRow && now.Step == start.Step;
        double dt = isFirstRow || IsDue(output.Diagnostics)
            ? WriteDiagnostics()
            : timeline.FixedStep ?? NextStep(simulation.Evaluate(now.Time));

        if (output.Probes is { } points && (isFirstRow || now.Step == 0 || IsDue(points.Schedule)))
        {
            WriteProbes(points);
        }

        sampler?.Record(dt);
        if (output.Snapshots is { } settings && IsDue(settings.Schedule) && !HasSnapshot(now.Step))
        {
            simulation.Evaluate(now.Time);
            WriteSnapshot(settings, now.Step, now.Time);
        }

        return dt;
    }

    /// <summary>Writes a snapshot of a state that has failed, with the whole grid whatever the case asks.</summary>
    public void WriteFailure(long step, double time)
    {
        var plain = new SnapshotSettings();
        var asked = setup.Output.Snapshots ?? plain;
        WriteSnapshot(plain with { Fields = [.. plain.Fields.Union(asked.Fields)] }, step, time);
        ranks.OnFirst(folder.Path, () => index?.Save());
    }

    /// <summary>Brings all results so far to the disk, as they must be before a checkpoint vouches for them.</summary>
    public void Flush()
    {
        ranks.OnFirst(folder.Path, () =>
        {
            diagnostics?.FlushToDisk();
            probes?.FlushToDisk();
            index?.Save();
        });
        if (simulation.Statistics is { } statistics)
        {
            new StatisticsFiles(setup, folder, ranks).Write(statistics, timeline.Now.Step, timeline.Now.Time);
        }
    }

    public void Dispose()
    {
        diagnostics?.Dispose();
        probes?.Dispose();
    }

    private void Open()
    {
        diagnostics = new SeriesFile(
            folder.Diagnostics, ["time", "dt", "cfl", .. simulation.DiagnosticNames], start.Step);
        if (setup.Output.Probes is { } settings)
        {
            var velocities = "xyz"[..setup.Problem.Grid.Dimensions].Select(axis => $"velocity_{axis}");
            string[] quantities = ["density", .. velocities, "pressure", "temperature"];
            var columns = settings.Points.SelectMany(point => quantities.Select(name => $"{point.Name}.{name}"));
            probes = new SeriesFile(folder.Probes, ["time", .. columns], start.Step);
        }

        index = new XdmfIndex(folder, setup.Title);
        index.AddExisting(warning => log.Warning("{Warning}", warning));
    }

    private bool IsDue(Schedule schedule) => timeline.IsAtEnd || timeline.IsDue(schedule);

    private bool HasSnapshot(long step) =>
        step == start.Step && ranks.Any(ranks.Rank == 0 && Signatures.IsOurs(folder.Snapshots[step]));

    private double NextStep(StepLimits limits)
    {
        double dt = timeline.FixedStep ?? timeline.Clipped(setup.Time.StepFor(limits));
        Cfl = dt * limits.WaveRate;
        return dt;
    }

    private double WriteDiagnostics()
    {
        var now = timeline.Now;
        var measurement = simulation.Measure(now.Time);
        double dt = NextStep(measurement.Limits);
        diagnostics?.Append(now.Step, [now.Time, dt, Cfl, .. measurement.Values]);
        return dt;
    }

    private void WriteProbes(ProbeSettings settings)
    {
        var now = timeline.Now;
        double[] row = [now.Time, .. settings.Points.SelectMany(point => simulation.Probe(point.Cell))];
        probes?.Append(now.Step, row);
    }

    private void WriteSnapshot(SnapshotSettings settings, long step, double time)
    {
        ranks.OnFirst(folder.Path, () => folder.Snapshots.MakeRoomFor(step));
        snapshots.Write(folder.Snapshots[step], settings, step, time);
        ranks.OnFirst(folder.Path, () => index?.Add(step));
        log.Debug("Wrote {Snapshot}.", folder.Snapshots[step]);
    }
}
