namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>The reductions of <see cref="IBackend"/> over a block of an array.</summary>
internal static unsafe class HostSums
{
    public static double Largest(HostArray array, Block block)
    {
        // Without their signs, doubles are ordered as their bits are, with NaN last.
        long largest = 0;
        for (int z = 0; z < block.Size.Z; z++)
        {
            for (int y = 0; y < block.Size.Y; y++)
            {
                var row = (long*)RowOf(array, block, y, z);
                for (int x = 0; x < block.Size.X; x++)
                {
                    largest = Math.Max(largest, row[x] & long.MaxValue);
                }
            }
        }

        return BitConverter.Int64BitsToDouble(largest);
    }

    public static void SumRows(HostArray array, Block block, Index3 bins, FixedPoint format, Span<long> sums)
    {
        sums.Clear();
        for (int z = 0; z < block.Size.Z; z++)
        {
            for (int y = 0; y < block.Size.Y; y++)
            {
                double* row = RowOf(array, block, y, z);
                var words = sums[(FixedPoint.Words * bins.X * (y % bins.Y + bins.Y * (z % bins.Z)))..];
                for (int x = 0; x < block.Size.X; x++)
                {
                    var (high, low) = FixedPoint.Split(row[x], format.Coarse, format.Fine);
                    words[FixedPoint.Words * x] += high;
                    words[FixedPoint.Words * x + 1] += low;
                }
            }
        }
    }

    private static double* RowOf(HostArray array, Block block, int y, int z) =>
        (double*)array.Address + block.Start + y * block.StrideY + z * block.StrideZ;
}
