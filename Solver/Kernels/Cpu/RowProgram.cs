namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>How the memory behind a pointer is laid out along a row.</summary>
internal enum Access
{
    Doubles,
    Singles,

    /// <summary>One double for the whole row.</summary>
    Uniform,
}

/// <summary>
/// A row in memory, so many elements after one of the pointers that a <see cref="RowKernel"/> is given.
/// </summary>
internal readonly record struct Location(int Pointer, int Displacement, Access Access = Access.Doubles);

/// <summary>What to do along a row, in lowered expressions.</summary>
/// <param name="Stores">A store to a location that is also read waits until all values are known.</param>
/// <param name="Leaves">Where each node that is not computed is read from.</param>
/// <param name="Length">Of the longest row, rounded up to whole cache lines.</param>
internal sealed record RowProgram(
    IReadOnlyList<(Location Target, Expr Value)> Stores, IReadOnlyDictionary<Expr, Location> Leaves, int Length)
{
    /// <summary>Rows to fetch into the cache on the way, for later.</summary>
    public IReadOnlyList<Location> Prefetches { get; init; } = [];

    /// <summary>What to copy when the row is done.</summary>
    public IReadOnlyList<RowWrap> Wraps { get; init; } = [];

    public bool Equals(RowProgram? other) => other is not null
        && Length == other.Length
        && Stores.SequenceEqual(other.Stores)
        && Prefetches.SequenceEqual(other.Prefetches)
        && Wraps.SequenceEqual(other.Wraps)
        && Leaves.Count == other.Leaves.Count
        && !Leaves.Except(other.Leaves).Any();

    public override int GetHashCode() => Stores.Aggregate(Length, HashCode.Combine);
}
