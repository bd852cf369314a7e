using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Running;

namespace ClusterFlow.Cli.Hosting;

/// <summary>How halos leave a GPU, as all ranks have agreed.</summary>
/// <param name="IsStaged">Whether they pass through the host.</param>
/// <param name="Reason">Why that way.</param>
internal sealed record ExchangeChoice(bool IsStaged, string Reason)
{
    public string Name => IsStaged ? Devices.Staged : Devices.Direct;

    public string Summary =>
        $"{(IsStaged ? "staged through page-locked memory" : "direct from device memory")}, because {Reason}";

    /// <summary>An MPI that takes device memory may still be far slower at it than staging is. Collective.</summary>
    public static ExchangeChoice Make(string requested, DeviceChoice device, ExchangeTimer timer, ICommunicator ranks)
    {
        if (requested != Devices.Automatic)
        {
            return new(requested == Devices.Staged, "--exchange says so");
        }

        if (!device.CanExchangeDirectly(ranks))
        {
            return new(IsStaged: true, "MPI is not CUDA-aware");
        }

        var staged = device.TimeExchange(timer, isStaged: true, ranks);
        var direct = device.TimeExchange(timer, isStaged: false, ranks);
        return new(
            staged.Seconds < direct.Seconds,
            $"{staged.Bytes / 1e6:G3} MB per rank take {staged} staged and {direct} direct");
    }
}
