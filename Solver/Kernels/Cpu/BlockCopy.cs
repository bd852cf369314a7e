using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>Copies one strided block to another of the same size.</summary>
internal static unsafe class BlockCopy
{
    /// <summary>The prefetch's lead. It may pass the array's end, since a prefetch never faults.</summary>
    private const int RowsAhead = 24;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run<TFrom, TTo>(TFrom* source, Block from, TTo* target, Block to)
        where TFrom : unmanaged, INumberBase<TFrom>
        where TTo : unmanaged, INumberBase<TTo>
    {
        var (width, rows, planes) = from.Size;
        bool isPlain = typeof(TFrom) == typeof(TTo) && from.StrideX == 1 && to.StrideX == 1 && width > 8;
        for (int z = 0; z < planes; z++)
        {
            var read = source + from.Start + z * from.StrideZ;
            var write = target + to.Start + z * to.StrideZ;
            for (int y = 0; y < rows; y++, read += from.StrideY, write += to.StrideY)
            {
                if (isPlain)
                {
                    new Span<TTo>(read, width).CopyTo(new Span<TTo>(write, width));
                    continue;
                }

                // The ends of lines lie too far apart for the hardware to see them coming.
                if (Sse.IsSupported)
                {
                    Sse.Prefetch0(read + RowsAhead * from.StrideY);
                    Sse.Prefetch0(write + RowsAhead * to.StrideY);
                }

                for (int x = 0; x < width; x++)
                {
                    write[x * to.StrideX] = TTo.CreateTruncating(read[x * from.StrideX]);
                }
            }
        }
    }
}
