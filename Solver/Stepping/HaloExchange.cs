using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Stepping;

/// <summary>
/// Carries out a <see cref="HaloPlan"/> on a back end. Work on the core goes between start and finish.
/// </summary>
internal sealed class HaloExchange : IDisposable
{
    private readonly IBackend backend;
    private readonly ICommunicator ranks;
    private readonly Action progress;
    private readonly (Block From, Block To)[] lineEnds;
    private readonly (Block From, Block To)[] copies;
    private readonly Transfer[] sends;
    private readonly Transfer[] receives;

    public HaloExchange(HaloPlan plan, FieldLayout layout, int arrayCount, IBackend backend, ICommunicator ranks)
    {
        (this.backend, this.ranks, progress) = (backend, ranks, ranks.Progress);
        Block Cells(Index3 first, Index3 size, Index3 step) =>
            new(layout.IndexOf(first), size, step.X, step.Y * layout.RowPitch, step.Z * layout.PlanePitch);
        Block From(HaloPiece piece) => Cells(piece.First, piece.To.Size, piece.Step);
        Block To(HaloPiece piece) => Cells(piece.To.Start, piece.To.Size, new Index3(1, 1, 1));
        Transfer Message(Block block, int rank, int tag)
        {
            long length = block.Size.Volume * arrayCount;
            return new Transfer(block, backend.AllocateMessage(length), length, rank, tag);
        }

        lineEnds = [.. plan.LineEnds.Select(piece => (From(piece), To(piece)))];
        copies = [.. plan.Copies.Select(piece => (From(piece), To(piece)))];
        sends = [.. plan.Sends.Select(piece => Message(From(piece), piece.ToRank, piece.Tag))];
        receives = [.. plan.Receives.Select(piece => Message(To(piece), piece.FromRank, piece.Tag))];
    }

    public static HaloPlan Plan(Grid grid, Pencils pencils, int rank, Index3 halo)
    {
        var edges = Enumerable.Range(0, 3).Select(
            axis => grid[axis].Ends is var (min, max) ? (min.Halo, max.Halo) : (EdgeRule.Periodic, EdgeRule.Periodic));
        return new HaloPlan(pencils, rank, halo, [.. edges]);
    }

    /// <summary>Fills what this rank can fill itself, and sends the rest on its way.</summary>
    public void Start(DeviceArray[] arrays)
    {
        backend.Copy(arrays, lineEnds);
        foreach (var send in sends)
        {
            backend.Pack(arrays, send.Block, send.Buffer);
        }

        if (sends.Length > 0 && !backend.IsAsynchronous)
        {
            Post();
            backend.WhileRunning = progress;
        }

        if (copies.Length > 0)
        {
            backend.Copy(arrays, copies);
        }
    }

    public void Finish(DeviceArray[] arrays)
    {
        // A GPU has been given the core by now, and works on it while the messages leave.
        if (sends.Length > 0 && backend.IsAsynchronous)
        {
            Post();
        }

        backend.WhileRunning = null;
        ranks.WaitAll();
        foreach (var receive in receives)
        {
            backend.Unpack(arrays, receive.Block, receive.Buffer);
        }
    }

    public void Dispose() => Array.ForEach([.. sends, .. receives], transfer => transfer.Buffer.Dispose());

    private void Post()
    {
        backend.FinishPacking();
        foreach (var receive in receives)
        {
            ranks.StartReceive(receive.Buffer.Address, receive.Length, receive.Rank, receive.Tag);
        }

        foreach (var send in sends)
        {
            ranks.StartSend(send.Buffer.Address, send.Length, send.Rank, send.Tag);
        }
    }

    private sealed record Transfer(Block Block, MessageBuffer Buffer, long Length, int Rank, int Tag);
}
