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
        "Whether MPI takes halos directly from GPU memory or through the host. Default: direct if it is CUDA-aware";

    /// <summary>Room on a GPU for compiled code, spilled registers and the rounding of allocations.</summary>
    private const double Allowance = 512e6;

    public static IReadOnlyList<string> Names { get; } = [Automatic, Cpu, Cuda, IlgpuCpu];

    public static IReadOnlyList<string> Exchanges { get; } = [Automatic, Direct, Staged];

    /// <summary>Opens this rank's back end, after checking that the problem fits on it. Collective.</summary>
    /// <exception cref="SetupException">There is no such device, or it lacks the memory.</exception>
    public static IBackend Open(
        RunOptions options, int threads, Problem problem, Pencils pencils, ICommunicator ranks, ILogger log)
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

        bool isStaged = device.Name != Cpu && ranks.Size > 1 && ChooseStaging(options.Exchange, device, ranks, log);
        return ranks.SetUp(() =>
        {
            CheckMemory(device, problem, pencils, ranks);
            return device.Open(threads, isStaged, ranks);
        });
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

    private static bool ChooseStaging(string exchange, DeviceChoice device, ICommunicator ranks, ILogger log)
    {
        bool canBeDirect = device.CanExchangeDirectly(ranks);
        bool isStaged = exchange == Staged || (exchange == Automatic && !canBeDirect);
        log.Information(
            "Halo exchange: {Mode}, because {Reason}.",
            isStaged ? "staged through page-locked memory" : "direct from device memory",
            exchange != Automatic ? "--exchange says so"
            : device.Name == IlgpuCpu ? "that is the host's"
            : $"MPI is {(canBeDirect ? "" : "not ")}CUDA-aware");
        if (!isStaged && !canBeDirect)
        {
            log.Warning("MPI does not say that it is CUDA-aware. If the run crashes, leave out --exchange direct.");
        }

        return isStaged;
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
