using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.Cli.Checking;

/// <summary>The bytes that a run's output will take, without the headers of its files.</summary>
/// <param name="read">The case.</param>
/// <param name="steps">Of the whole run.</param>
/// <param name="diagnostics">The columns that the solver measures.</param>
internal sealed class DiskUse(Case read, double steps, int diagnostics)
{
    /// <summary>A number that round-trips as text, with its comma.</summary>
    private const double BytesPerNumber = 21;

    /// <summary>Step, time, dt and CFL number.</summary>
    private const int LeadingColumns = 4;

    /// <summary>Of a file of wall units, in three dimensions and with a budget.</summary>
    private const int WallUnitColumns = 35;

    private readonly Problem problem = read.Problem;
    private readonly OutputSettings output = read.Output;

    public double SnapshotCount => output.Snapshots is { } settings ? TimesDue(settings.Schedule) : 0;

    public double Snapshots => output.Snapshots is { } settings ? SnapshotCount * Snapshot(settings) : 0;

    /// <summary>Those that are kept, and the new one that is written before the oldest goes.</summary>
    public double CheckpointCount => output.Checkpoints is not { } settings ? 0
        : settings.Schedule.EveryMinutes is null
            ? Math.Min(settings.Keep + 1, Math.Max(1, TimesDue(settings.Schedule) - 1))
            : settings.Keep + 1;

    /// <summary>Each holds the fields, the temperature and the sums of the statistics.</summary>
    public double Checkpoints => CheckpointCount * sizeof(double) * ((problem.Fields.Count + 1) * Cells + Sums);

    /// <summary>Diagnostics, probes and statistics.</summary>
    public double Tables => Statistics + BytesPerNumber * (
        TimesDue(output.Diagnostics) * (LeadingColumns + diagnostics)
        + (output.Probes is { } probes
            ? TimesDue(probes.Schedule) * (2 + probes.Points.Count * (3 + problem.Grid.Dimensions))
            : 0));

    public double Total => Snapshots + Checkpoints + Tables;

    private double Cells => problem.Grid.Cells.Volume;

    private double Places => PeriodicSum.PlacesOf(problem.Grid, new(default, problem.Grid.Cells)).Size.Volume;

    private double SpectrumValues => Places * Spectra.Of(problem).Count
        * problem.Statistics!.SpectrumAxes.Sum(axis => problem.Grid[axis].Cells / 2 + 1);

    private double Sums => problem.Statistics is null
        ? 0
        : Places * MomentSet.Of(problem).Sum(set => set.Moments.Count()) + SpectrumValues;

    private double Statistics => output.Statistics is { } settings
        ? Places * Profiles.HeadingsOf(problem).Count * (sizeof(double) + (settings.HasTable ? BytesPerNumber : 0))
            + BytesPerNumber * (Places * settings.WallUnits.Count * WallUnitColumns + SpectrumValues)
        : 0;

    private double Snapshot(SnapshotSettings settings)
    {
        var grid = problem.Grid;
        int datasets = SnapshotFields.Datasets(settings.Fields, grid.Dimensions).Count + (grid.Mapping is null ? 0 : 3);
        double cells = (settings.Volume ? Cells : 0) + settings.Slices.Sum(slice => Cells / grid[slice.Axis].Cells);
        return datasets * cells * (settings.SinglePrecision ? sizeof(float) : sizeof(double));
    }

    /// <summary>At step 0, after each interval and at the end; without an interval, only at the end.</summary>
    private double TimesDue(Schedule schedule)
    {
        const double rounding = 1e-9;
        double[] intervals =
        [
            .. new[] { steps / schedule.EverySteps, read.Time.End / schedule.EveryTime }.OfType<double>()
                .Select(count => Math.Ceiling(count - rounding)),
        ];
        return intervals.Length == 0 ? 1 : 1 + Math.Min(steps, intervals.Sum() - (intervals.Length - 1));
    }
}
