using System.Numerics;
using System.Runtime.CompilerServices;

namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>
/// The pointers of a pass, which move on together from row to row. A row pushes all else out of the first-level cache,
/// so what the next one needs lies in few places.
/// </summary>
internal readonly unsafe struct RowCursors(RowPass pass)
{
    private readonly RowKernel kernel = pass.Kernel;
    private readonly int length = LengthFor(pass);

    /// <summary>Every pointer's row, then their steps, their rings' starts and their rings' ends.</summary>
    private readonly nint[] table = new nint[4 * LengthFor(pass)];

    /// <summary>A pointer moves by a step in bytes, and from a ring's end to its start.</summary>
    public void Aim(int pointer, nint row, nint step, nint start = 0, nint end = 0)
    {
        table[pointer] = row;
        table[pointer + length] = step;
        table[pointer + 2 * length] = start;
        table[pointer + 3 * length] = end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RunRow(double* scratch, int width)
    {
        fixed (nint* first = table)
        {
            kernel.Run(first, scratch, width);
            for (nint* rows = first; rows < first + length; rows += Vector<nint>.Count)
            {
                var next = Vector.Load(rows) + Vector.Load(rows + length);
                var isAtEnd = Vector.Equals(next, Vector.Load(rows + 3 * length));
                Vector.ConditionalSelect(isAtEnd, Vector.Load(rows + 2 * length), next).Store(rows);
            }
        }
    }

    private static int LengthFor(RowPass pass) => (int)FieldLayout.RoundUp(pass.Pointers.Length, Vector<nint>.Count);
}
