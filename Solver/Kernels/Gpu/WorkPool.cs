using ClusterFlow.Solver.Kernels.Gpu.Planning;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>The one work array that all kernels share. It grows to what they need, up to a budget.</summary>
/// <param name="gpu">Where it lies.</param>
/// <param name="budget">The most doubles for a layout. It is exceeded only if a slab of one cell needs more.</param>
internal sealed class WorkPool(IGpu gpu, Func<FieldLayout, long> budget) : IDisposable
{
    /// <summary>What a stage of a Kunz-Wagner flow with transport stores.</summary>
    private const int ValuesPerCell = 14;

    /// <summary>A small pencil may take 128 MiB, since thin slabs spend most of their time on their margins.</summary>
    private const long SmallestBudget = 1 << 24;

    private GpuArray? array;

    public long Address => array!.Address;

    public static long UsualBudget(FieldLayout layout)
    {
        var work = new WorkLayout(layout, ValuesPerCell);
        return Math.Max(SmallestBudget, work.LengthOf(layout.Cells[work.SlabAxis]));
    }

    /// <summary>Makes room for a pipeline, and returns the thickest slab that it may work on.</summary>
    public int Reserve(WorkLayout work)
    {
        int thickness = work.ThicknessWithin(budget(work.Fields));
        long length = work.LengthOf(thickness);
        if (array is null || array.Length < length)
        {
            array?.Dispose();
            array = new GpuArray(gpu, length);
        }

        return thickness;
    }

    public void Dispose() => array?.Dispose();
}
