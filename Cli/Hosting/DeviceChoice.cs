using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Running;

namespace ClusterFlow.Cli.Hosting;

/// <summary>The kind of device that all ranks have agreed on, and what this rank found of its own.</summary>
/// <param name="Name">The name in --device, never auto.</param>
/// <param name="Reason">Why that one.</param>
internal sealed record DeviceChoice(string Name, string Reason)
{
    public string Summary => $"{Name}, because {Reason}{(Gpu is null ? "" : $" (rank 0: {Gpu})")}";

    /// <summary>This rank's GPU, in words.</summary>
    public string? Gpu { get; private init; }

    public long FreeBytes { get; private init; }

    /// <summary>How many ranks use this rank's GPU.</summary>
    public int Sharers { get; private init; } = 1;

    public string? SharingWarning { get; private init; }

    /// <summary>Collective.</summary>
    /// <exception cref="SetupException">The name is unknown, or cuda while a rank has no usable GPU.</exception>
    public static DeviceChoice Make(string requested, ICommunicator ranks)
    {
        Devices.CheckChoice("--device", requested, Devices.Names);
        var asked = new DeviceChoice(requested, "--device says so");
        if (requested is Devices.Cpu or Devices.IlgpuCpu)
        {
            return asked;
        }

        var (gpu, lack) = TryGpu(ranks);
        using (gpu)
        {
            string? obstacle =
                ranks.FirstMessage(lack is null || ranks.Size == 1 ? lack : $"on rank {ranks.Rank} {lack}");
            return (obstacle, requested) switch
            {
                (null, Devices.Cuda) => asked.With(gpu!, ranks),
                (null, _) => new DeviceChoice(Devices.Cuda, "every rank has a GPU").With(gpu!, ranks),
                (_, Devices.Cuda) => throw new SetupException(
                    $"--device cuda cannot be used: {obstacle}. Run on a node with a GPU, or use --device cpu."),
                _ => new DeviceChoice(Devices.Cpu, obstacle),
            };
        }
    }

    /// <summary>Whether MPI can be given the device's memory on every rank. Collective.</summary>
    public bool CanExchangeDirectly(ICommunicator ranks) => Name != Devices.Cuda || !ranks.Any(!ranks.IsCudaAware);

    public IBackend Open(int threads, bool isStaged, ICommunicator ranks) => Name switch
    {
        Devices.Cpu => new CpuBackend(threads),
        Devices.Cuda => new GpuBackend(CudaGpu.Open(ranks.LocalRank), isStaged),
        _ => new GpuBackend(new IlgpuCpu(), isStaged),
    };

    /// <summary>Collective.</summary>
    public ExchangeTime TimeExchange(ExchangeTimer timer, bool isStaged, ICommunicator ranks)
    {
        using var backend = Open(threads: 1, isStaged, ranks);
        return timer.Measure(backend);
    }

    private static (CudaGpu? Gpu, string? Lack) TryGpu(ICommunicator ranks)
    {
        try
        {
            return CudaDriver.TryLoad() is { } lack ? (null, lack) : (CudaGpu.Open(ranks.LocalRank), null);
        }
        catch (Exception error) when (error is DeviceException or EntryPointNotFoundException)
        {
            return (null, char.ToLowerInvariant(error.Message[0]) + error.Message[1..].TrimEnd('.'));
        }
    }

    private DeviceChoice With(CudaGpu gpu, ICommunicator ranks)
    {
        var identities = new long[ranks.Size];
        identities[ranks.Rank] = gpu.Identity;
        ranks.Sum(identities);
        int gpus = identities.Distinct().Count();
        return this with
        {
            Gpu = gpu.Description,
            FreeBytes = gpu.FreeBytes,
            Sharers = identities.Count(identity => identity == gpu.Identity),
            SharingWarning = gpus == ranks.Size ? null
                : $"{ranks.Size} ranks share {gpus} GPU{(gpus == 1 ? "" : "s")}, which is slow. Use one per GPU.",
        };
    }
}
