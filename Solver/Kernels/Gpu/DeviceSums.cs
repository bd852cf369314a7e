using System.Runtime.InteropServices;
using ILGPU;
using static ClusterFlow.Solver.Kernels.Gpu.GpuMemory;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>
/// The reductions of <see cref="IBackend"/> over a block of an array. A thread walks along y or z, beside its
/// neighbours in x, and hands in what it found with integer atomics, whose order does not matter.
/// </summary>
internal sealed class DeviceSums(IGpu gpu)
{
    private readonly Lazy<nint> findLargest = new(() => gpu.Load(typeof(DeviceSums).GetMethod(nameof(FindLargest))!));
    private readonly Lazy<nint> addColumns = new(() => gpu.Load(typeof(DeviceSums).GetMethod(nameof(AddColumns))!));

    /// <summary>Without their signs, doubles are ordered as their bits are, with NaN last.</summary>
    public static void FindLargest(
        int block, int thread, long values, long width, long sheets, long sheetPitch, long length, long pitch,
        long result)
    {
        long number = Number(block, thread);
        long sheet = number / width;
        if (sheet >= sheets)
        {
            return;
        }

        long start = number - sheet * width + sheet * sheetPitch;
        long largest = 0;
        for (long k = 0; k < length; k++)
        {
            largest = Math.Max(largest, Word(values, start + k * pitch) & long.MaxValue);
        }

        if (largest > Word(result, 0))
        {
            Atomic.Max(ref Word(result, 0), largest);
        }
    }

    public static void AddColumns(
        int block, int thread, long values, long width, long sheets, long sheetPitch, long length, long pitch,
        long coarseBits, long fineBits, long sums, long binPitch)
    {
        long number = Number(block, thread);
        long sheet = number / width;
        if (sheet >= sheets)
        {
            return;
        }

        long x = number - sheet * width;
        double coarse = BitConverter.Int64BitsToDouble(coarseBits);
        double fine = BitConverter.Int64BitsToDouble(fineBits);
        long highs = 0;
        long lows = 0;
        for (long k = 0; k < length; k++)
        {
            var (high, low) = FixedPoint.Split(Double(values, x + sheet * sheetPitch + k * pitch), coarse, fine);
            highs += high;
            lows += low;
        }

        long word = FixedPoint.Words * (x + sheet * binPitch);
        Atomic.Add(ref Word(sums, word), highs);
        Atomic.Add(ref Word(sums, word + 1), lows);
    }

    public double Largest(GpuArray array, Block block)
    {
        Span<double> largest = stackalloc double[1];
        using var result = new GpuArray(gpu, 1);
        Launch(findLargest.Value, array, block, alongZ: block.Size.Z > block.Size.Y, result.Address);
        result.Read(0, largest);
        return largest[0];
    }

    public void SumRows(GpuArray array, Block block, Index3 bins, FixedPoint format, Span<long> sums)
    {
        bool alongZ = bins.Y > 1 || (bins.Z == 1 && block.Size.Z > block.Size.Y);
        using var words = new GpuArray(gpu, sums.Length);
        Launch(
            addColumns.Value, array, block, alongZ,
            BitConverter.DoubleToInt64Bits(format.Coarse), BitConverter.DoubleToInt64Bits(format.Fine),
            words.Address, bins.Y * bins.Z > 1 ? bins.X : 0);
        words.Read(0, MemoryMarshal.Cast<long, double>(sums));
    }

    private void Launch(nint kernel, GpuArray array, Block block, bool alongZ, params ReadOnlySpan<long> rest)
    {
        var (y, z) = ((Count: block.Size.Y, Pitch: block.StrideY), (Count: block.Size.Z, Pitch: block.StrideZ));
        var (across, along) = alongZ ? (y, z) : (z, y);
        long first = array.Address + block.Start * sizeof(double);
        gpu.Launch(
            kernel,
            BlocksFor((long)block.Size.X * across.Count),
            [first, block.Size.X, across.Count, across.Pitch, along.Count, along.Pitch, .. rest]);
    }
}
