using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>Reads an entry of a <see cref="NumberList"/> for each lane. Emitted kernels call these by name.</summary>
internal static unsafe class Lookups
{
    /// <summary>Replaces the vector of indices on the stack by their entries. The list's node keeps it alive.</summary>
    public static void Emit(ILGenerator il, NumberList list, int lanes)
    {
        il.Emit(OpCodes.Ldc_I8, (long)Marshal.UnsafeAddrOfPinnedArrayElement(list.Values, 0));
        il.Emit(OpCodes.Conv_U);
        il.Emit(OpCodes.Ldc_I8, list.IndexMask);
        il.Emit(OpCodes.Call, typeof(Lookups).GetMethod($"Gather{lanes}")!);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Gather2(Vector128<double> indices, double* list, long mask)
    {
        var whole = (indices + Vector128.Create(NumberList.IndexShift)).AsInt64();
        return Vector128.Create(list[whole[0] & mask], list[whole[1] & mask]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Gather4(Vector256<double> indices, double* list, long mask) => Avx2.GatherVector256(
        list, (indices + Vector256.Create(NumberList.IndexShift)).AsInt64() & Vector256.Create(mask), sizeof(double));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Gather8(Vector512<double> indices, double* list, long mask) =>
        Vector512.Create(Gather4(indices.GetLower(), list, mask), Gather4(indices.GetUpper(), list, mask));
}
