using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Running;
using ClusterFlow.Solver.Setup;
using Serilog;

namespace ClusterFlow.Cli.Hosting;

/// <summary>The back end of a run, from --device and --exchange.</summary>
internal static class Devices
{
    public const string Automatic = "auto";
    public const string Cpu = "cpu";
    public const string Cuda = "cuda";
    public const string IlgpuCpu = "ilgpu-cpu";
    public const string Direct = "direct";
    public const string Staged = "staged";

    public const string ExchangeHelp =
        "Whether MPI takes halos directly from GPU memory or through the host. Default: the faster in a trial";

    /// <summary>Room on a GPU for compiled code, spilled registers and the rounding of allocations.</summary>
    private const double Allowance = 512e6;

    public static IReadOnlyList<string> Names { get; } = [Automatic, Cpu, Cuda, IlgpuCpu];

    public static IReadOnlyList<string> Exchanges { get; } = [Automatic, Direct, Staged];

    /// <summary>Opens this rank's back end, after checking that the problem fits on it. Collective.</summary>
    /// <exception cref="SetupException">There is no such device, or it lacks the memory.</exception>
    public static IBackend Open(
        RunOptions options, int threads, Problem problem, Pencils pencils, ICommunicator ranks, ILogger log) =>
        Open(options, threads, problem, pencils, ranks, log, out _);

    /// <summary>Also tells how halos travel, where there is a choice.</summary>
    public static IBackend Open(
        RunOptions options, int threads, Problem problem, Pencils pencils, ICommunicator ranks, ILogger log,
        out ExchangeChoice? exchange)
    {
        CheckChoice("--exchange", options.Exchange, Exchanges);
        var device = DeviceChoice.Make(options.Device, ranks);
        if (options.Device != Cpu)
        {
            log.Information("Device: {Device}.", device.Summary);
        }

        if (device.SharingWarning is { } warning)
        {
            log.Warning("{Warning}", warning);
        }

        ranks.SetUp(() => CheckMemory(device, problem, pencils, ranks));
        var timer = new ExchangeTimer(problem, pencils, ranks, TimeProvider.System);
        exchange = device.Name == Cpu || ranks.Size == 1
            ? null
            : ChooseExchange(options.Exchange, device, timer, ranks, log);
        bool isStaged = exchange is { IsStaged: true };
        return ranks.SetUp(() => device.Open(threads, isStaged, ranks));
    }

    /// <summary>What the rank with the most cells will allocate on a device.</summary>
    public static long BytesPerRank(string device, Problem problem, Pencils pencils)
    {
        var footprint = new Footprint(problem, pencils);
        return device == Cpu ? footprint.BytesOnCpu : footprint.BytesOnGpu;
    }

    public static void CheckChoice(string option, string value, IReadOnlyList<string> choices)
    {
        if (!choices.Contains(value))
        {
            throw new SetupException($"{option} {value} is not known. Choose one of {string.Join(", ", choices)}.");
        }
    }

    private static ExchangeChoice ChooseExchange(
        string requested, DeviceChoice device, ExchangeTimer timer, ICommunicator ranks, ILogger log)
    {
        var exchange = ExchangeChoice.Make(requested, device, timer, ranks);
        log.Information("Halo exchange: {Exchange}.", exchange.Summary);
        if (!exchange.IsStaged && !device.CanExchangeDirectly(ranks))
        {
            log.Warning("MPI does not say that it is CUDA-aware. If the run crashes, leave out --exchange direct.");
        }

        return exchange;
    }

    private static void CheckMemory(DeviceChoice device, Problem problem, Pencils pencils, ICommunicator ranks)
    {
        long bytes = BytesPerRank(device.Name, problem, pencils);
        double needed = (bytes + Allowance) * device.Sharers;
        if (device.Name != Cuda)
        {
            HostMemory.Check(bytes, pencils, ranks);
        }
        else if (needed > device.FreeBytes)
        {
            var cells = pencils.Cells;
            throw new SetupException(
                $"A grid of {cells.X} x {cells.Y} x {cells.Z} cells does not fit in GPU memory: it needs " +
                $"{needed / 1e9:F1} GB on the GPU of rank {ranks.Rank}, which has {device.FreeBytes / 1e9:F1} GB " +
                "free. Use more GPUs with one rank each, fewer cells, or --device cpu.");
        }
    }
}
