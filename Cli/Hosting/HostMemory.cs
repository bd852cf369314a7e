using ClusterFlow.Decomposition;

namespace ClusterFlow.Cli.Hosting;

/// <summary>Refuses a grid that the system would otherwise accept, and then kill for lack of memory.</summary>
internal static class HostMemory
{
    /// <summary>Room for compiled code and for the buffers of file output.</summary>
    private const double Allowance = 64e6;

    /// <exception cref="SetupException">The ranks on this node need more than it has.</exception>
    public static void Check(long bytesPerRank, Pencils pencils, ICommunicator ranks)
    {
        double needed = (bytesPerRank + Allowance) * ranks.LocalSize;
        double available = Node.AvailableMemory();
        if (needed > available)
        {
            var cells = pencils.Cells;
            throw new SetupException(
                $"A grid of {cells.X} x {cells.Y} x {cells.Z} cells does not fit in memory: it needs " +
                $"{needed / 1e9:F1} GB on this node, which has {available / 1e9:F1} GB available. " +
                "Use fewer cells, or more nodes.");
        }
    }
}
