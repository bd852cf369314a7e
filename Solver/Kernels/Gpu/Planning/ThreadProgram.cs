using System.Collections.Concurrent;

namespace ClusterFlow.Solver.Kernels.Gpu.Planning;

/// <summary>The steps of a pass within a thread's registers, and the places of the values that leave them.</summary>
internal sealed class ThreadProgram
{
    /// <summary>The doubles for each thread in the 48 KB of shared memory that every GPU gives a block.</summary>
    public const int MostSharedSlots = 48 * 1024 / sizeof(double) / Tile.Threads;

    /// <summary>Two batches are in shared memory at once. Smaller ones take more barriers.</summary>
    private static readonly int[] Batches = [20, 12, 6];

    private static readonly ConcurrentDictionary<(GpuPass, int), ThreadProgram?> Known = new();

    private readonly Dictionary<Expr, Place> places = [];

    private ThreadProgram(GpuPass pass, int batch, int sharedSlots, bool fillsSharedMemory = false)
    {
        (Pass, Steps) = (pass, RegisterBudget.Fit(StepOrder.Of(pass, batch), fillsSharedMemory));
        var exchanged = pass.Nodes.Where(Stencil.IsNeighbour).Select(node => node.Operands[0]).ToHashSet();
        var stays = Stays().ToLookup(stay => exchanged.Contains(stay.Value));

        // Other threads may still be reading a slot until the next barrier.
        int forExchange = Assign(
            stays[true].Select(stay => stay with { Last = IndexOf(Act.Barrier, stay.Last) }), slot => new(true, slot));
        int free = Math.Max(0, sharedSlots - forExchange);
        int own = Assign(stays[false], slot => slot < free ? new(true, forExchange + slot) : new(false, slot - free));
        (SharedSlots, SpareSlots) = (forExchange + Math.Min(own, free), Math.Max(0, own - free));

        int spareMoves = Steps.Count(step => step.Act is Act.Put or Act.Recall && !places[step.Value].IsShared);
        var readByAll = Steps.TakeWhile(step => step.Act != Act.Retire).Select(step => step.Value.Payload);
        BytesPerThread = Roofline.BytesRead(readByAll.OfType<Source>());
        BytesPerCell = Roofline.Bytes(pass) - BytesPerThread + spareMoves * sizeof(double);
    }

    public GpuPass Pass { get; }

    public List<Step> Steps { get; }

    public int SharedSlots { get; }

    /// <summary>The slots of the work array that it needs for what fits neither registers nor shared memory.</summary>
    public int SpareSlots { get; }

    /// <summary>What every thread reads from device memory, in the margins of a tile too.</summary>
    public int BytesPerThread { get; }

    /// <summary>What only those move that have a cell of their own.</summary>
    public int BytesPerCell { get; }

    /// <summary>On a large grid, in ns per cell.</summary>
    public double Bound => Roofline.Bound(Pass, Pass.Tile.Overhead * BytesPerThread + BytesPerCell);

    /// <summary>
    /// Null if a pass with a tile does not fit: two blocks have threads on one cell, so it cannot use the work array.
    /// Any other pass fits.
    /// </summary>
    public static ThreadProgram? Of(GpuPass pass, int sharedSlots) => Known.GetOrAdd((pass, sharedSlots), _ =>
        pass.Tile == default
            ? WithoutTile(pass, sharedSlots)
            : Batches.Select(batch => new ThreadProgram(pass, batch, sharedSlots))
                .FirstOrDefault(program => program.SpareSlots == 0 && program.SharedSlots <= sharedSlots));

    public Place PlaceOf(Expr value) => places[value];

    private static ThreadProgram WithoutTile(GpuPass pass, int sharedSlots) =>
        new ThreadProgram(pass, Batches[0], sharedSlots) is var program && program.SharedSlots < MostSharedSlots
            ? program
            : new ThreadProgram(pass, Batches[0], sharedSlots, fillsSharedMemory: true);

    private int IndexOf(Act act, int from) =>
        Steps.FindIndex(from, step => step.Act == act) is >= 0 and int found ? found : Steps.Count;

    /// <summary>From each put to the last read of its value. A loop reads again what was put before it.</summary>
    private List<Stay> Stays()
    {
        var stays = new OrderedDictionary<Expr, Stay>();
        var (loopStart, loopEnd) = (0, 0);
        foreach (var (index, (act, value, _, _)) in Steps.Index())
        {
            if (act == Act.Loop)
            {
                (loopStart, loopEnd) = (index, IndexOf(Act.Repeat, index));
            }
            else if (act == Act.Put)
            {
                stays[value] = new Stay(value, index, index);
            }
            else if (act == Act.Recall || (act is Act.Compute or Act.Reread && Stencil.IsNeighbour(value)))
            {
                var stay = stays[act == Act.Recall ? value : value.Operands[0]];
                stays[stay.Value] = stay with { Last = stay.First < loopStart ? Math.Max(index, loopEnd) : index };
            }
        }

        return [.. stays.Values];
    }

    /// <summary>Gives each stay the lowest slot that is free, and returns how many that takes.</summary>
    private int Assign(IEnumerable<Stay> stays, Func<int, Place> place)
    {
        var busyUntil = new List<int>();
        foreach (var (value, first, last) in stays)
        {
            int slot = busyUntil.FindIndex(end => end < first) is >= 0 and int free ? free : busyUntil.Count;
            busyUntil.AddRange(slot == busyUntil.Count ? [0] : []);
            (busyUntil[slot], places[value]) = (last, place(slot));
        }

        return busyUntil.Count;
    }

    private sealed record Stay(Expr Value, int First, int Last);
}
