using System.Runtime.InteropServices;

namespace ClusterFlow.Decomposition;

/// <summary>Brings each rank the box of a field that it wants, from those that hold it. All is collective.</summary>
internal sealed class BoxExchange
{
    /// <summary>No other transfer is under way between steps, and those of one pair of ranks arrive in order.</summary>
    private const int Tag = 0;

    private readonly ICommunicator ranks;
    private readonly Box wanted;
    private readonly (int Rank, Box Box)[] sends;
    private readonly (int Rank, Box Box)[] receives;

    /// <param name="ranks">All of them.</param>
    /// <param name="held">This rank's part, which may be empty. No two parts overlap.</param>
    /// <param name="wanted">Any box, or an empty one.</param>
    public BoxExchange(ICommunicator ranks, Box held, Box wanted)
    {
        (this.ranks, this.wanted) = (ranks, wanted);
        var all = new Box[2 * ranks.Size];
        (all[2 * ranks.Rank], all[2 * ranks.Rank + 1]) = (held, wanted);

        // Other ranks have zero in this rank's entries, so adding the bits gathers them.
        ranks.Sum(MemoryMarshal.Cast<Box, long>(all.AsSpan()));
        (int, Box)[] Overlaps(Box mine, Func<int, Box> theirs) =>
        [
            .. from rank in Enumerable.Range(0, ranks.Size)
               let overlap = mine.Overlap(theirs(rank))
               where !overlap.IsEmpty
               select (rank, overlap),
        ];
        sends = Overlaps(held, rank => all[2 * rank + 1]);
        receives = Overlaps(wanted, rank => all[2 * rank]);
    }

    /// <summary>The wanted box, x fastest.</summary>
    /// <param name="read">Gives the values in a box within this rank's part, x fastest.</param>
    public double[] Run(Func<Box, double[]> read)
    {
        var pins = new List<GCHandle>();
        nint Pinned(double[] message)
        {
            pins.Add(GCHandle.Alloc(message, GCHandleType.Pinned));
            return pins[^1].AddrOfPinnedObject();
        }

        double[][] pieces =
            [.. receives.Select(piece => piece.Rank == ranks.Rank ? read(piece.Box) : new double[piece.Box.Count])];
        foreach (var (from, piece) in receives.Zip(pieces).Where(pair => pair.First.Rank != ranks.Rank))
        {
            ranks.StartReceive(Pinned(piece), piece.Length, from.Rank, Tag);
        }

        foreach (var (rank, box) in sends.Where(send => send.Rank != ranks.Rank))
        {
            ranks.StartSend(Pinned(read(box)), box.Count, rank, Tag);
        }

        ranks.WaitAll();
        pins.ForEach(pin => pin.Free());
        var values = new double[wanted.Count];
        foreach (var (from, piece) in receives.Zip(pieces))
        {
            from.Box.Copy(piece, from.Box, values, wanted);
        }

        return values;
    }
}
