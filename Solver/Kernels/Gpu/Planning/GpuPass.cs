namespace ClusterFlow.Solver.Kernels.Gpu.Planning;

/// <summary>
/// What one kernel does in each cell, in lowered expressions. Their leaves are loads, and <see cref="Op.Neighbour"/>
/// nodes that read what another thread of the tile has computed.
/// </summary>
/// <param name="Stores">To arrays of the bindings, or to slots of the work array.</param>
/// <param name="Maxima">Of which the largest over all cells is wanted.</param>
/// <param name="Tile">By default, threads read nothing of each other.</param>
internal sealed record GpuPass(
    IReadOnlyList<(Source Target, Expr Value)> Stores, IReadOnlyList<Expr> Maxima, Tile Tile = default)
{
    public Expr[] Results { get; } = [.. Stores.Select(store => store.Value), .. Maxima];

    public IReadOnlyList<Expr> Nodes => field ??= Graph.Nodes(Results);

    public IReadOnlyList<Source> Loads => field ??= [.. Nodes.Select(node => node.Payload).OfType<Source>()];

    public IReadOnlyList<NumberList> Lists =>
        field ??= [.. Nodes.Select(node => node.Payload).OfType<NumberList>().Distinct()];

    /// <summary>The same targets, with each value changed.</summary>
    public GpuPass Map(Func<Expr, Expr> change, Tile tile = default) =>
        new([.. Stores.Select(store => (store.Target, change(store.Value)))], [.. Maxima.Select(change)], tile);

    /// <summary>Whether its threads read within a halo, when it runs so far beyond the cells.</summary>
    public bool StaysWithin(Index3 halo, Box margin) => Loads.All(load =>
        Index3.Max(-(margin.Start + Tile.Margin.Start + load.Offset), margin.End + Tile.Margin.End + load.Offset)
            is var reach && Index3.Max(reach, halo) == halo);

    public bool Equals(GpuPass? other) => other is not null
        && Tile == other.Tile && Stores.SequenceEqual(other.Stores) && Maxima.SequenceEqual(other.Maxima);

    public override int GetHashCode() => Results.Aggregate(Tile.GetHashCode(), HashCode.Combine);
}
