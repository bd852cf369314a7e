namespace ClusterFlow.Decomposition;

/// <summary>The cells from <paramref name="Start"/> up to, but without, <paramref name="End"/>.</summary>
internal readonly record struct Box(Index3 Start, Index3 End)
{
    public Index3 Size => End - Start;

    public bool IsEmpty => End.X <= Start.X || End.Y <= Start.Y || End.Z <= Start.Z;

    public Box With(int axis, int start, int end) => new(Start.With(axis, start), End.With(axis, end));

    /// <summary>The smallest box that holds both.</summary>
    public Box Union(Box other) => new(Index3.Min(Start, other.Start), Index3.Max(End, other.End));

    /// <summary>Piece <paramref name="index"/> of <paramref name="count"/> nearly equal ones along an axis.</summary>
    public Box Piece(int axis, int index, int count) => With(
        axis,
        Start[axis] + (int)((long)Size[axis] * index / count),
        Start[axis] + (int)((long)Size[axis] * (index + 1) / count));
}
