using System.Reflection;
using System.Reflection.Emit;
using ClusterFlow.Solver.Kernels.Gpu.Planning;
using ILGPU;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>
/// Writes the IL for a block's shared memory. A slot has a double for each thread, side by side, so that a warp reads
/// it without bank conflicts.
/// </summary>
internal sealed class SharedSlots
{
    private static readonly MethodInfo Allocate = ((Func<int, ArrayView<double>>)SharedMemory.Allocate<double>).Method;

    private readonly ILGenerator il;
    private readonly Action pushThread;
    private readonly LocalBuilder memory;

    public SharedSlots(ILGenerator il, int count, Action pushThread)
    {
        (this.il, this.pushThread, memory) = (il, pushThread, il.DeclareLocal(typeof(ArrayView<double>)));
        if (count > 0)
        {
            il.Emit(OpCodes.Ldc_I4, count * Tile.Threads);
            il.Emit(OpCodes.Call, Allocate);
            il.Emit(OpCodes.Stloc, memory);
        }
    }

    /// <summary>For kernels. What a thread in a tile's margin reads from beyond it is never used.</summary>
    public static ref double Of(ArrayView<double> memory, int thread, int distance, int start) =>
        ref memory[((thread + distance) & (Tile.Threads - 1)) + start];

    /// <summary>Pushes a reference to a slot of the thread that is so many further.</summary>
    public void PushReference(int slot, int distance = 0)
    {
        il.Emit(OpCodes.Ldloc, memory);
        pushThread();
        il.Emit(OpCodes.Ldc_I4, distance & (Tile.Threads - 1));
        il.Emit(OpCodes.Ldc_I4, slot * Tile.Threads);
        il.Emit(OpCodes.Call, typeof(SharedSlots).GetMethod(nameof(Of))!);
    }

    public void Barrier() => il.Emit(OpCodes.Call, ((Action)Group.Barrier).Method);
}
