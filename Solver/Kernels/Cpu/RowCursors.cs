using System.Numerics;
using System.Runtime.CompilerServices;

namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>The pointers of a pass, which move on together from row to row.</summary>
internal sealed class RowCursors(int count)
{
    private readonly nint[] steps = WholeVectors(count);
    private readonly nint[] starts = WholeVectors(count);
    private readonly nint[] ends = WholeVectors(count);

    public nint[] Rows { get; } = WholeVectors(count);

    /// <summary>A pointer moves by a step in bytes, and from a ring's end to its start.</summary>
    public void Aim(int pointer, nint row, nint step, nint start = 0, nint end = 0) =>
        (Rows[pointer], steps[pointer], starts[pointer], ends[pointer]) = (row, step, start, end);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance()
    {
        for (int k = 0; k < Rows.Length; k += Vector<nint>.Count)
        {
            var next = Vector.LoadUnsafe(ref Rows[k]) + Vector.LoadUnsafe(ref steps[k]);
            var isAtEnd = Vector.Equals(next, Vector.LoadUnsafe(ref ends[k]));
            Vector.ConditionalSelect(isAtEnd, Vector.LoadUnsafe(ref starts[k]), next).StoreUnsafe(ref Rows[k]);
        }
    }

    private static nint[] WholeVectors(int count) => new nint[FieldLayout.RoundUp(count, Vector<nint>.Count)];
}
