namespace ClusterFlow.Solver.Kernels;

/// <summary>Splits a pipeline into passes, each of which reads only what earlier ones have stored.</summary>
internal static class PassPlanner
{
    /// <summary>The results of a pipeline, lowered for a target whose arrays have a halo.</summary>
    /// <exception cref="InvalidOperationException">The pipeline reads beyond the halo.</exception>
    public static Expr[] Lower(Pipeline pipeline, Index3 halo, Lowering lowering)
    {
        var reach = Stencil.Reach(pipeline.Results);
        return Index3.Max(reach, halo) == halo
            ? [.. pipeline.Results.Select(lowering.Lower)]
            : throw new InvalidOperationException(
                $"'{pipeline.Name}' reads {reach} cells away, beyond the halo {halo}.");
    }

    /// <param name="results">Lowered. Each value that they read through a neighbour is stored.</param>
    /// <param name="largestPass">A pass of more operations is split by the axis of its faces.</param>
    public static IReadOnlyList<Pass> Plan(Expr[] results, int largestPass = int.MaxValue)
    {
        var depth = Graph.Memoised<int>((node, of) =>
            node.Operands.Select(of).DefaultIfEmpty().Max() + (Stencil.IsNeighbour(node) ? 1 : 0));
        var stored = Graph.Nodes(results).Where(Stencil.IsNeighbour)
            .Select(node => node.Operands[0]).Distinct().ToList();

        // Margins are found value by value: a face along x needs no more rows because a face along y shares its pass.
        var margins = stored.ToDictionary(value => value, _ => default(Box));
        void Widen(IEnumerable<Expr> readers, Box margin)
        {
            foreach (var (value, offset) in ReadsOf(readers))
            {
                margins[value] = margins[value].Union(new Box(margin.Start + offset, margin.End + offset));
            }
        }

        Widen(results, default);
        foreach (var value in stored.Where(value => depth(value) > 0).OrderByDescending(depth))
        {
            Widen([value], margins[value]);
        }

        IEnumerable<IEnumerable<Expr>> Split(IGrouping<int, Expr> pass) =>
            pass.Key == 0 || Operations(pass) <= largestPass
                ? [pass]
                : pass.GroupBy(value => (margins[value].Size.Y > 0, margins[value].Size.Z > 0));
        var passes = stored.GroupBy(depth).OrderBy(pass => pass.Key).SelectMany(Split)
            .Select(pass => new Pass([.. pass], pass.Select(value => margins[value]).Aggregate((a, b) => a.Union(b)))
            {
                Depth = depth(pass.First()),
            });
        return [.. passes, new Pass(results, default)];
    }

    public static IEnumerable<(Expr Value, Index3 Offset)> ReadsOf(IEnumerable<Expr> values) =>
        Graph.Nodes(values, Stencil.IsNeighbour).Where(Stencil.IsNeighbour)
            .Select(node => (node.Operands[0], ((Neighbour)node.Payload!).Offset));

    private static int Operations(IEnumerable<Expr> values) => Graph.Nodes(values, Stencil.IsNeighbour)
        .Count(node => node.Op is not (Op.Neighbour or Op.Constant or Op.Negate));
}
