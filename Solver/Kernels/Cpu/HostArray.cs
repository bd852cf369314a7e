using System.Runtime.InteropServices;

namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>An array outside the managed heap that starts on a cache line.</summary>
internal sealed unsafe partial class HostArray : DeviceArray
{
    private const int PageSize = 4096;
    private const int UseHugePages = 14;

    private static int made;

    private readonly long length;
    private void* memory;

    public HostArray(long length, bool singlePrecision = false)
    {
        this.length = length;
        ElementSize = singlePrecision ? sizeof(float) : sizeof(double);

        // Arrays start at different places in a page, or their rows would compete for the same cache sets.
        int stagger = (Interlocked.Increment(ref made) * 11 & 63) * 64;
        long bytes = length * ElementSize + stagger;
        memory = NativeMemory.AllocZeroed((nuint)(bytes + PageSize));
        nint page = (nint)FieldLayout.RoundUp((long)memory, PageSize);
        Address = page + stagger;
        if (OperatingSystem.IsLinux() && bytes > 2 << 20)
        {
            _ = Advise(page, (nuint)bytes, UseHugePages);
        }
    }

    public nint Address { get; }

    public int ElementSize { get; }

    public override void Read(long start, Span<double> values)
    {
        CheckRange(start, values.Length);
        fixed (double* to = values)
        {
            Copy(Address, ElementSize, Run(start, values.Length), (nint)to, sizeof(double), Run(0, values.Length));
        }
    }

    public override void Read(Block block, Span<double> values)
    {
        ObjectDisposedException.ThrowIf(memory == null, this);
        fixed (double* to = values[..(int)block.Size.Volume])
        {
            Copy(Address, ElementSize, block, (nint)to, sizeof(double), block.PackedAt(0));
        }
    }

    public override void Write(long start, ReadOnlySpan<double> values)
    {
        CheckRange(start, values.Length);
        fixed (double* from = values)
        {
            Copy((nint)from, sizeof(double), Run(0, values.Length), Address, ElementSize, Run(start, values.Length));
        }
    }

    public void CopyTo(Block from, HostArray target, Block to) =>
        Copy(Address, ElementSize, from, target.Address, target.ElementSize, to);

    public override void Dispose()
    {
        NativeMemory.Free(memory);
        memory = null;
    }

    private static Block Run(long start, int count) => new(start, new Index3(count, 1, 1), 1, 0, 0);

    private static void Copy(nint source, int sourceSize, Block from, nint target, int targetSize, Block to)
    {
        switch (sourceSize, targetSize)
        {
            case (sizeof(double), sizeof(double)):
                BlockCopy.Run((double*)source, from, (double*)target, to);
                break;
            case (sizeof(double), _):
                BlockCopy.Run((double*)source, from, (float*)target, to);
                break;
            case (_, sizeof(double)):
                BlockCopy.Run((float*)source, from, (double*)target, to);
                break;
            default:
                BlockCopy.Run((float*)source, from, (float*)target, to);
                break;
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint bytes, int advice);

    private void CheckRange(long start, int count)
    {
        ObjectDisposedException.ThrowIf(memory == null, this);
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start + count, length);
    }
}
