namespace ClusterFlow.Solver.Kernels;

/// <summary>Splits a pipeline into passes, each of which reads only what earlier ones have stored.</summary>
internal static class PassPlanner
{
    /// <param name="pipeline">What to compute.</param>
    /// <param name="halo">That of the arrays which it will run on.</param>
    /// <param name="lowering">For the target.</param>
    /// <param name="isStored">Values of other placements are recomputed wherever they are read.</param>
    /// <param name="largestPass">A pass of more operations is split by the axis of its faces.</param>
    /// <exception cref="InvalidOperationException">The pipeline reads beyond the halo.</exception>
    public static IReadOnlyList<Pass> Plan(
        Pipeline pipeline,
        Index3 halo,
        Lowering lowering,
        Func<Placement, bool> isStored,
        int largestPass = int.MaxValue)
    {
        var reach = Stencil.Reach(pipeline.Results);
        if (Index3.Max(reach, halo) != halo)
        {
            throw new InvalidOperationException($"'{pipeline.Name}' reads {reach} cells away, beyond the halo {halo}.");
        }

        var results = Recompute([.. pipeline.Results.Select(lowering.Lower)], isStored);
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

    /// <summary>Replaces each read of a value that is not stored by its computation, down to those that are.</summary>
    private static Expr[] Recompute(Expr[] results, Func<Placement, bool> isStored)
    {
        var reads = Graph.Nodes(results).Where(Stencil.IsNeighbour).ToList();
        var stored = reads.Where(node => isStored(((Neighbour)node.Payload!).Placement))
            .Select(node => node.Operands[0]).ToHashSet();
        if (reads.TrueForAll(node => stored.Contains(node.Operands[0])))
        {
            return results;
        }

        var done = new Dictionary<(Expr, Index3?), Expr>();

        // With no offset a node is computed by its own pass; with one, by a reader that far from its cell.
        Expr Rewrite(Expr node, Index3? offset)
        {
            if (!done.TryGetValue((node, offset), out var result))
            {
                done[(node, offset)] = result = node.Payload switch
                {
                    _ when offset is { } away && stored.Contains(node) =>
                        Expr.Node(Op.Neighbour, [Rewrite(node, null)], 0, new Neighbour(away, Placement.Cell)),
                    Neighbour neighbour => Rewrite(node.Operands[0], offset.GetValueOrDefault() + neighbour.Offset),
                    Source source => source.Shifted(offset.GetValueOrDefault()).Value,
                    _ => node.WithOperands([.. node.Operands.Select(operand => Rewrite(operand, offset))]),
                };
            }

            return result;
        }

        return [.. results.Select(result => Rewrite(result, null))];
    }
}
