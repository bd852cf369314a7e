using static ClusterFlow.Solver.Kernels.Gpu.GpuMemory;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>Copies a block of several arrays in one launch: within each, or to or from a message.</summary>
internal sealed class BlockMover(IGpu gpu)
{
    private const int ArraysPerLaunch = 6;

    /// <summary>The lowest bit of an array's address says that it holds floats.</summary>
    private const long SingleFlag = 1;

    private readonly Lazy<nint> kernel = new(() => gpu.Load(typeof(BlockMover).GetMethod(nameof(MoveBlock))!));

    /// <summary>A thread for each cell of each array. A message, if there is one, stands in for the array.</summary>
    public static void MoveBlock(
        int block, int thread, long width, long rows, long volume, long count,
        long fromMessage, long fromStart, long fromX, long fromY, long fromZ,
        long toMessage, long toStart, long toX, long toY, long toZ,
        long array0, long array1, long array2, long array3, long array4, long array5)
    {
        long number = Number(block, thread);
        long k = number / volume;
        if (k >= count)
        {
            return;
        }

        long row = (number - k * volume) / width;
        long x = number - k * volume - row * width;
        long z = row / rows;
        long y = row - z * rows;
        long array = k == 0 ? array0 : k == 1 ? array1 : k == 2 ? array2 : k == 3 ? array3 : k == 4 ? array4 : array5;
        long source = fromMessage == 0 ? array : fromMessage + k * volume * sizeof(double);
        long target = toMessage == 0 ? array : toMessage + k * volume * sizeof(double);
        long from = fromStart + x * fromX + y * fromY + z * fromZ;
        long to = toStart + x * toX + y * toY + z * toZ;
        double value = (source & SingleFlag) == 0 ? Double(source, from) : Single(source - SingleFlag, from);
        if ((target & SingleFlag) == 0)
        {
            Double(target, to) = value;
        }
        else
        {
            Single(target - SingleFlag, to) = (float)value;
        }
    }

    public void Move(DeviceArray[] arrays, Block from, Block to, GpuMessage? source = null, GpuMessage? target = null)
    {
        long volume = from.Size.Volume;
        for (int first = 0; first < arrays.Length && volume > 0; first += ArraysPerLaunch)
        {
            int count = Math.Min(ArraysPerLaunch, arrays.Length - first);
            long Part(GpuMessage? message) => message is null ? 0 : message.OnDevice + first * volume * sizeof(double);
            long Flagged(int k) => k < count && arrays[first + k] is GpuArray array
                ? array.Address + (array.IsSingle ? SingleFlag : 0)
                : 0;
            gpu.Expect(2 * count * volume * sizeof(double));
            gpu.Launch(
                kernel.Value, BlocksFor(count * volume), from.Size.X, from.Size.Y, volume, count,
                Part(source), from.Start, from.StrideX, from.StrideY, from.StrideZ,
                Part(target), to.Start, to.StrideX, to.StrideY, to.StrideZ,
                Flagged(0), Flagged(1), Flagged(2), Flagged(3), Flagged(4), Flagged(5));
        }
    }
}
