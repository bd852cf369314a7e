using System.Runtime.CompilerServices;

namespace ClusterFlow.Solver.Kernels;

/// <summary>Where a rank's cells and their halo lie in an array. Each row starts on a cache line.</summary>
internal sealed record FieldLayout(Index3 Cells, Index3 Halo)
{
    /// <summary>The doubles in a cache line. A vector kernel may write a row up to the next multiple of this.</summary>
    public const int Line = 8;

    /// <summary>A vector kernel may read this far beyond the end of a row or table.</summary>
    public const int ReadSlack = 64;

    /// <summary>Whether a value computed beyond one end of a row equals that inside the other end.</summary>
    public bool IsPeriodicInX { get; init; }

    /// <summary>The halo before a row lies at the end of the row before.</summary>
    public long RowPitch { get; } = RoundUp(Cells.X + 2L * Halo.X, Line);

    public long PlanePitch => RowPitch * (Cells.Y + 2 * Halo.Y);

    public long Length => Line + PlanePitch * (Cells.Z + 2 * Halo.Z) + ReadSlack;

    public Box Interior => new(default, Cells);

    public static long RoundUp(long value, int multiple) => (value + multiple - 1) / multiple * multiple;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long IndexOf(Index3 cell) => Line + Distance(cell + Halo.With(0, 0));

    /// <summary>Where a cell lies in an array, or in a table that is laid out as one or as its first plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long IndexOf(Index3 cell, SourceKind kind) =>
        IndexOf(kind == SourceKind.Plane ? cell.With(2, -Halo.Z) : cell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Distance(Index3 offset) => offset.X + offset.Y * RowPitch + offset.Z * PlanePitch;

    /// <summary>A table starts with the halo.</summary>
    public int TableIndexOf(int axis, int position) => position + Halo[axis];
}
