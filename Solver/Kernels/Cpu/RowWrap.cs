using System.Reflection.Emit;
using System.Runtime.Intrinsics;

namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>A few cells to copy from one end of a finished periodic row to beyond the other.</summary>
internal readonly record struct RowWrap(int Pointer, int From, int To)
{
    public const int Chunk = 4;

    /// <summary>Writes the copies into a method whose first argument is the pointers.</summary>
    public static void Emit(ILGenerator il, IEnumerable<RowWrap> wraps)
    {
        var row = il.DeclareLocal(typeof(nint));
        void PushAddress(int cell)
        {
            il.Emit(OpCodes.Ldloc, row);
            il.Emit(OpCodes.Ldc_I4, cell * sizeof(double));
            il.Emit(OpCodes.Add);
        }

        foreach (var ring in wraps.GroupBy(wrap => wrap.Pointer))
        {
            il.Emit(OpCodes.Ldarg_0);
            il.Emit(OpCodes.Ldc_I4, ring.Key * nint.Size);
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Ldind_I);
            il.Emit(OpCodes.Stloc, row);
            foreach (var wrap in ring)
            {
                PushAddress(wrap.To);
                PushAddress(wrap.From);
                il.Emit(OpCodes.Ldobj, typeof(Vector256<double>));
                il.Emit(OpCodes.Stobj, typeof(Vector256<double>));
            }
        }
    }
}
