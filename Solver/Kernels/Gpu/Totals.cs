using ClusterFlow.Solver.Kernels.Gpu.Planning;
using ILGPU;
using static ClusterFlow.Solver.Kernels.Gpu.GpuMemory;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>
/// A kernel's reductions: the keys of its maxima, then the words of its sums. Threads add to them with integer
/// atomics, whose order does not matter. Blocks take turns among a few copies, so as not to queue for one address.
/// </summary>
internal sealed unsafe class Totals : IDisposable
{
    private const int Copies = 32;

    private readonly IGpu gpu;
    private readonly int maximumCount;
    private readonly int words;
    private readonly nint fold;
    private readonly nint addRows;
    private readonly long onHost;
    private bool isOnItsWay;

    public Totals(IGpu gpu, int sumCount, int maximumCount)
    {
        (this.gpu, this.maximumCount) = (gpu, maximumCount);
        words = maximumCount + sumCount * ExactSum.Words;
        Pitch = FieldLayout.RoundUp(words, 16);
        fold = gpu.Load(typeof(Totals).GetMethod(nameof(Fold))!);
        addRows = sumCount == 0 ? 0 : gpu.Load(typeof(Totals).GetMethod(nameof(AddRows))!);
        Address = gpu.Allocate((Copies + 1) * Pitch * sizeof(long));
        onHost = gpu.AllocateOnHost(words * sizeof(long));
        StartFolding();
    }

    public long Address { get; }

    /// <summary>The words from one copy to the next.</summary>
    public long Pitch { get; }

    /// <summary>For kernels: the address of the copy that a block uses.</summary>
    public static long CopyFor(int block, long address, long pitch) =>
        address + (block & (Copies - 1)) * pitch * sizeof(long);

    /// <summary>For kernels. A value that sets no record, such as a sound cell's flag, costs one read.</summary>
    public static void Maximise(long copy, long index, double value)
    {
        long key = OrderedKey.Of(value);
        if (key > Word(copy, index))
        {
            Atomic.Max(ref Word(copy, index), key);
        }
    }

    /// <summary>A warp for each row of each sum. A lane adds every 32nd term in order, on whichever rank.</summary>
    public static void AddRows(
        int block, int thread, long terms, long width, long rows, long planes, long sumCount,
        long sumPitch, long rowPitch, long planePitch, long sums, long copyPitch)
    {
        long warp = Number(block, thread) >> 5;
        long row = warp / sumCount;
        long z = row / rows;
        if (z >= planes)
        {
            return;
        }

        long k = warp - row * sumCount;
        long start = k * sumPitch + (row - z * rows) * rowPitch + z * planePitch;
        double total = 0;
        for (long x = thread & (IGpu.WarpSize - 1); x < width; x += IGpu.WarpSize)
        {
            total += Double(terms, start + x);
        }

        long sum = CopyFor(block, sums, copyPitch) + k * ExactSum.Words * sizeof(long);
        if (!double.IsFinite(total))
        {
            Atomic.Add(ref Word(sum, ExactSum.NonFinite), 1L);
        }
        else if (total != 0)
        {
            var (word, low, middle, high) = ExactSum.Split(BitConverter.DoubleToInt64Bits(total));
            Atomic.Add(ref Word(sum, word), low);
            Atomic.Add(ref Word(sum, word + 1), middle);
            Atomic.Add(ref Word(sum, word + 2), high);
        }
    }

    /// <summary>A thread for each word: it merges the copies into the row after them, and empties them.</summary>
    public static void Fold(int block, int thread, long address, long pitch, long words, long maximumCount)
    {
        long word = Number(block, thread);
        if (word >= words)
        {
            return;
        }

        long empty = word < maximumCount ? OrderedKey.Lowest : 0;
        long total = empty;
        for (long copy = 0; copy < Copies; copy++)
        {
            long value = Word(address, copy * pitch + word);
            total = word < maximumCount ? Math.Max(total, value) : total + value;
        }

        for (long copy = 0; copy < Copies; copy++)
        {
            Word(address, copy * pitch + word) = empty;
        }

        Word(address, Copies * pitch + word) = total;
    }

    /// <summary>Adds the terms of a box, which are the first values of the work array.</summary>
    public void Add(long firstTerm, Index3 size, WorkLayout work)
    {
        long sumCount = (words - maximumCount) / ExactSum.Words;
        gpu.Expect(sumCount * size.Volume * sizeof(double));
        gpu.Launch(
            addRows, BlocksFor(sumCount * size.Y * size.Z * IGpu.WarpSize), firstTerm, size.X, size.Y, size.Z, sumCount,
            work.Fields.RowPitch, work.RowPitch, work.PlanePitch, Address + maximumCount * sizeof(long), Pitch);
    }

    public void StartCollecting()
    {
        if (!isOnItsWay)
        {
            StartFolding();
            gpu.QueueTransfer(Address + Copies * Pitch * sizeof(long), onHost, words * sizeof(long));
            isOnItsWay = true;
        }
    }

    public void Collect(Span<long> sums, Span<long> maxima)
    {
        StartCollecting();
        gpu.WaitForAll();
        isOnItsWay = false;
        var folded = new ReadOnlySpan<long>((void*)onHost, words);
        folded[..maximumCount].CopyTo(maxima);
        folded[maximumCount..].CopyTo(sums);
    }

    public void Dispose()
    {
        gpu.Free(Address);
        gpu.FreeOnHost(onHost);
    }

    private void StartFolding()
    {
        gpu.Expect((2L * Copies + 1) * words * sizeof(long));
        gpu.Launch(fold, BlocksFor(words), Address, Pitch, words, maximumCount);
    }
}
