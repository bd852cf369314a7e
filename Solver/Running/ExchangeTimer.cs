using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Stepping;

namespace ClusterFlow.Solver.Running;

/// <summary>What one exchange of halos takes.</summary>
/// <param name="Seconds">On the slowest rank.</param>
/// <param name="Bytes">The most that a rank sends.</param>
internal readonly record struct ExchangeTime(double Seconds, long Bytes)
{
    public override string ToString() => $"{Seconds * 1e3:G3} ms ({Bytes / Seconds / 1e9:G3} GB/s)";
}

/// <summary>Times the messages of a stage, between the ranks that will send them. It needs no fields.</summary>
internal sealed class ExchangeTimer(Problem problem, Pencils pencils, ICommunicator ranks, TimeProvider clock)
{
    /// <summary>The first transfers open connections and register memory.</summary>
    private const int WarmUpRounds = 2;

    /// <summary>A median of so many rounds, or of the fewest if they use up the patience.</summary>
    private const int FewestRounds = 3, MostRounds = 9;

    private const double PatienceSeconds = 0.5;

    /// <summary>From the sender's device to the receiver's, so with any staging. Collective.</summary>
    public ExchangeTime Measure(IBackend backend)
    {
        var plan = HaloExchange.Plan(problem.Grid, pencils, ranks.Rank, Simulation.HaloOf(problem));
        Message Allocate(HaloPiece piece)
        {
            // The temperature's guess travels with the fields.
            long length = piece.To.Size.Volume * (problem.Fields.Count + 1);
            return new Message(piece, backend.AllocateMessage(length), length);
        }

        Message[] sends = [.. plan.Sends.Select(Allocate)];
        Message[] receives = [.. plan.Receives.Select(Allocate)];
        for (int round = 0; round < WarmUpRounds; round++)
        {
            Exchange(sends, receives);
        }

        List<double> times = [];
        while (times.Count < (times.Sum() < PatienceSeconds ? MostRounds : FewestRounds))
        {
            times.Add(Exchange(sends, receives));
        }

        Array.ForEach([.. sends, .. receives], message => message.Buffer.Dispose());
        long bytes = ranks.Max(sends.Sum(message => message.Length) * sizeof(double));
        return new ExchangeTime(times.Order().ElementAt(times.Count / 2), bytes);
    }

    private double Exchange(Message[] sends, Message[] receives)
    {
        ranks.Barrier();
        long start = clock.GetTimestamp();
        Array.ForEach(sends, message => (message.Buffer as GpuMessage)?.StageOut());
        foreach (var (piece, buffer, length) in receives)
        {
            ranks.StartReceive(buffer.Address, length, piece.FromRank, piece.Tag);
        }

        foreach (var (piece, buffer, length) in sends)
        {
            ranks.StartSend(buffer.Address, length, piece.ToRank, piece.Tag);
        }

        ranks.WaitAll();
        Array.ForEach(receives, message => (message.Buffer as GpuMessage)?.StageIn());
        return ranks.Max(clock.GetElapsedTime(start).TotalSeconds);
    }

    private sealed record Message(HaloPiece Piece, MessageBuffer Buffer, long Length);
}
