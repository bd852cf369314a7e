using System.Diagnostics;
using ClusterFlow.Cli.Hosting;
using ClusterFlow.Cli.Running;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Running;

namespace ClusterFlow.Cli.Benchmarks;

/// <summary>One timed case.</summary>
/// <param name="Name">The equation of state.</param>
/// <param name="Setting">The grid, the device, the ranks and the threads.</param>
/// <param name="Timing">What its steps took.</param>
/// <param name="BytesPerCell">Of the arrays on the device.</param>
/// <param name="PeakBytes">The most host memory that any rank has had so far.</param>
internal sealed record BenchmarkRow(string Name, string Setting, Timing Timing, double BytesPerCell, long PeakBytes);

/// <summary>Times the main job with each equation of state, or a user's case.</summary>
internal sealed class Benchmark(RunOptions options, ICommunicator ranks, double seconds)
{
    private const string MainJob = "tgv512";

    // The ideal gas has constant transport, as in the vortex that other solvers are timed on.
    private static readonly string[][] Fluids =
    [
        ["fluid.eos=ideal-gas", "fluid.viscosity=4e-5", "fluid.conductivity=0.04"],
        ["fluid.eos=van-der-waals"],
        ["fluid.eos=peng-robinson"],
        ["fluid.eos=kunz-wagner"],
    ];

    public List<BenchmarkRow> Run(long? cells)
    {
        if (options.CasePath != "")
        {
            var read = ranks.SetUp(() => CaseFile.Load(options.CasePath, options.Overrides));
            string[] resized = cells is { } count ? [Cells(count, read.Problem.Grid.Dimensions)] : [];
            return [Time(ranks.SetUp(() => CaseFile.Load(options.CasePath, [.. options.Overrides, .. resized])))];
        }

        string grid = Cells(cells ?? DeviceChoice.Make(options.Device, ranks).Name switch
        {
            Devices.Cuda => 256,
            Devices.IlgpuCpu => 8,
            _ => 64,
        }, 3);
        return [.. Fluids.Select(
            fluid => Time(CaseFile.Parse(Examples.Text(MainJob), MainJob, [grid, .. fluid, .. options.Overrides])))];
    }

    private static string Cells(long count, int dimensions) =>
        $"grid.cells=[{string.Join(',', Enumerable.Repeat(count, dimensions))}]";

    private BenchmarkRow Time(Case read)
    {
        var problem = read.Problem;
        var pencils = Pencils.Choose(problem.Grid.Cells, Simulation.HaloOf(problem), ranks.Size, options.Pencils);
        ranks.SetUp(() => FirstState.CheckGrid(read, pencils.BoxOf(ranks.Rank)));
        int threads = options.Threads ?? Node.ShareOfCores(ranks);
        using var backend = Devices.Open(
            options, threads, problem, pencils, ranks, Serilog.Core.Logger.None, out var exchange);
        var timing = StepTimer.Time(read, pencils, ranks, backend, seconds);
        long bytes = Devices.BytesPerRank(backend.Name, problem, pencils);
        using var process = Process.GetCurrentProcess();
        return new BenchmarkRow(
            problem.Fluid.Properties.Equation.Name,
            $"{string.Join(" x ", problem.Grid.Axes.Select(axis => axis.Cells))} cells " +
            $"at order {problem.Scheme.Order} on {backend.Name}; ranks {ranks.Size} ({pencils}), threads {threads}" +
            (exchange is null ? "" : $"; {exchange.Name} exchange"),
            timing,
            (double)bytes * ranks.Size / problem.Grid.Cells.Volume,
            ranks.Max(process.PeakWorkingSet64));
    }
}
