using ClusterFlow.Cli.Running;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Initial;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Initial;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Running;
using ClusterFlow.Solver.Schemes;

namespace ClusterFlow.Cli.Checking;

/// <summary>What a run would find at its start, worked out in little memory whatever the grid.</summary>
internal sealed class DryRun
{
    private const long MostSurveyedCells = 1 << 23;
    private const double MostStoredCells = 1 << 19;

    private readonly List<string> warnings;

    /// <exception cref="SetupException">A run would refuse the case.</exception>
    public DryRun(Case read, int ranks, bool everyCell)
    {
        var problem = read.Problem;
        Case = read;
        warnings = [.. read.Warnings];
        Pencils = Pencils.Choose(problem.Grid.Cells, Simulation.HaloOf(problem), ranks);
        FirstState.CheckGrid(read, new Box(default, Pencils.Cells), everyCell ? long.MaxValue : (long)MostStoredCells);
        Quality = problem.Grid.Mapping is null ? null : new GridQuality(problem.Grid);
        var footprint = new Footprint(problem, Pencils);
        (BytesPerRank, BytesPerGpu) = (footprint.BytesOnCpu, footprint.BytesOnGpu);
        var boxes = BoxesToSurvey(everyCell);
        CheckedCells = boxes.Sum(box => box.Size.Volume);
        var surveys = FirstState.Sample(read, problem => InitialFlow.Survey(problem, boxes));
        warnings.AddRange(surveys.Select(survey => survey.DomeWarning).OfType<string>().Take(1));
        FirstState.CheckExact(read, boxes);
        (Start, var stirred, var calm) = Trial();
        Limits = Start.Limits with
        {
            WaveRate = surveys.Max(survey => survey.WaveRate) * Ratio(stirred.WaveRate, calm.WaveRate),
            DiagonalWaveRate = surveys.Max(survey => survey.DiagonalWaveRate)
                * Ratio(stirred.DiagonalWaveRate, calm.DiagonalWaveRate),
        };
        var step = new StepCheck(read.Time, Limits);
        step.RefuseIfHopeless(read.Source);
        warnings.AddRange(step.IsUnstable ? [step.Finding] : []);
    }

    public Case Case { get; }

    public Pencils Pencils { get; }

    /// <summary>Of a curved grid.</summary>
    public GridQuality? Quality { get; }

    public long BytesPerRank { get; }

    public long BytesPerGpu { get; }

    public DiskUse Disk => new(Case, Steps, Start.Names.Count);

    public StepLimits Limits { get; }

    /// <summary>The diagnostics of the first state, on a coarser grid unless <see cref="IsMeasuredWhole"/>.</summary>
    public Measurement Start { get; }

    public bool IsMeasuredWhole => Case.Problem.Grid.Cells.Volume <= MostStoredCells;

    public long CheckedCells { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The first step, in s.</summary>
    public double TimeStep => Math.Min(Case.Time.End, Case.Time.StepFor(Limits));

    /// <summary>With an adaptive step, as many as it would take if it stayed the same.</summary>
    public double Steps => Case.Time.Steps ?? Math.Ceiling(Case.Time.End / TimeStep);

    public double Cfl => TimeStep * Limits.WaveRate;

    public static double Narrowest(Axis axis)
    {
        double[] faces = axis.Stretching is null ? [0, axis.Length / axis.Cells] : axis.Faces();
        return faces.Zip(faces.Skip(1), (low, high) => high - low).Min();
    }

    private static double Ratio(double value, double to) => to > 0 ? value / to : 1;

    /// <summary>Evenly spread indices, with the first and the last: cells at walls are the narrowest.</summary>
    private static IEnumerable<int> Spread(int cells, double share)
    {
        int count = Math.Min(cells, Math.Max(2, (int)(cells * share)));
        return Enumerable.Range(0, count).Select(k => (int)(k * (cells - 1L) / Math.Max(count - 1, 1)));
    }

    /// <summary>All lines of cells along x, or a sample of them.</summary>
    private List<Box> BoxesToSurvey(bool everyCell)
    {
        var cells = Pencils.Cells;
        double share = Math.Pow((double)MostSurveyedCells / cells.Volume, cells.Z > 1 ? 0.5 : 1);
        return everyCell || share >= 1
            ? [new Box(default, cells)]
            : [.. Spread(cells.Z, share).SelectMany(
                z => Spread(cells.Y, share).Select(y => new Box(new(0, y, z), new(cells.X, y + 1, z + 1))))];
    }

    /// <summary>
    /// The solver's own measures on a grid small enough to store, with diffusion scaled by 1/Δx²; and the waves there
    /// with and without the initial turbulence, which a survey leaves out.
    /// </summary>
    private (Measurement Start, FlowSurvey Stirred, FlowSurvey Calm) Trial()
    {
        var grid = Case.Problem.Grid;
        var small = IsMeasuredWhole ? grid : grid.Coarsened((int)Math.Pow(MostStoredCells, 1.0 / grid.Dimensions));
        var trial = Case with { Problem = Case.Problem with { Grid = small, Statistics = null } };
        using var backend = new CpuBackend(threads: 1);
        using var simulation = new Simulation(trial.Problem, new(small.Cells, 1, 1), new SingleProcess(), backend);
        var stirred = FirstState.Sample(
            trial, problem => InitialFlow.Fill(problem, simulation.State, new SingleProcess()));
        var calm = trial.Problem.Initial.Turbulence is null
            ? stirred
            : InitialFlow.Survey(trial.Problem, [new Box(default, small.Cells)])[0];
        var measured = FirstState.Examine(Case, () => simulation.Measure(time: 0));
        warnings.AddRange(new RangeWatch(Case.Problem.Fluid).NewWarnings(measured));
        double refinement = InverseSpacingSquared(grid) / InverseSpacingSquared(small);
        var limits = measured.Limits with { DiffusionRate = measured.Limits.DiffusionRate * refinement };
        return (measured with { Limits = limits }, stirred, calm);
    }

    private double InverseSpacingSquared(Grid grid)
    {
        var curved = Quality is null || grid.Cells == Pencils.Cells ? Quality : new GridQuality(grid);
        return grid.Axes.Where(axis => !axis.IsCurved).Sum(axis => InverseSpacingSquared(axis))
            + (curved?.InverseSpacingSquared ?? 0);
    }

    private double InverseSpacingSquared(Axis axis) => axis.Stretching is null
        ? Math.Pow(Narrowest(axis), -2)
        : Enumerable.Range(0, axis.Cells).Max(new AxisMetrics(axis, Case.Problem.Scheme.Order).InverseSpacingSquared);
}
