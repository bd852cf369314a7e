namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>What one kernel does in each cell, in lowered expressions whose only leaves are loads.</summary>
/// <param name="Stores">To arrays of the bindings, or to slots of the work array.</param>
/// <param name="Maxima">To offer to the <see cref="Totals"/>.</param>
/// <param name="Work">The layout of all its memory.</param>
internal sealed record GpuPass(
    IReadOnlyList<(Source Target, Expr Value)> Stores, IReadOnlyList<Expr> Maxima, WorkLayout Work)
{
    private readonly List<Expr> nodes = Graph.Nodes([.. Stores.Select(store => store.Value), .. Maxima]);

    public IReadOnlyList<Source> Loads => field ??= [.. nodes.Select(node => node.Payload).OfType<Source>()];

    public IReadOnlyList<NumberList> Lists =>
        field ??= [.. nodes.Select(node => node.Payload).OfType<NumberList>().Distinct()];

    /// <summary>
    /// The passes of a pipeline, each with its margin. Only what is dear is stored. Factors and faces are recomputed
    /// by each cell that needs them, since a GPU does some 40 operations in the time that it moves one double.
    /// </summary>
    public static IReadOnlyList<(GpuPass Pass, Box Margin)> Plan(Pipeline pipeline, FieldLayout layout)
    {
        var passes = PassPlanner.Plan(
            pipeline, layout.Halo, new Lowering(hasScaleB: false), place => place == Placement.Cell);

        // In an order of their own, so that pipelines which store the same values share the kernel.
        Expr[][] stored = [.. passes.SkipLast(1).Select(pass => pass.Values.OrderBy(value => value.Shape).ToArray())];
        var slots = stored.SelectMany(values => values).Index()
            .ToDictionary(value => value.Item, value => WorkLayout.Slot(pipeline.Sums.Count + value.Index));
        var work = new WorkLayout(layout, pipeline.Sums.Count + slots.Count);
        var loading = Graph.Memoised<Expr>((node, inner) => node.Payload is Neighbour neighbour
            ? slots[node.Operands[0]].Shifted(neighbour.Offset).Value
            : node.WithOperands([.. node.Operands.Select(inner)]));

        Source[] targets =
            [.. pipeline.Stores.Select(store => store.Target), .. pipeline.Sums.Select((_, k) => WorkLayout.Slot(k))];
        Expr[] results = [.. passes[^1].Values.Select(loading)];
        var planned = stored.Select(values => new GpuPass([.. values.Select(v => (slots[v], loading(v)))], [], work))
            .Append(new GpuPass([.. targets.Zip(results)], results[targets.Length..], work))
            .Zip(passes, (pass, plan) => (Pass: pass, plan.Margin)).ToList();
        return planned.TrueForAll(step => step.Pass.StaysInHalo(step.Margin))
            ? planned
            : throw new InvalidOperationException($"A pass of '{pipeline.Name}' would read beyond the halo.");
    }

    public bool Equals(GpuPass? other) => other is not null
        && Work == other.Work && Stores.SequenceEqual(other.Stores) && Maxima.SequenceEqual(other.Maxima);

    public override int GetHashCode() => Stores.Aggregate(Work.GetHashCode(), HashCode.Combine);

    private bool StaysInHalo(Box margin) => Loads.All(load => Enumerable.Range(0, 3).All(axis =>
        Math.Max(-margin.Start[axis] - load.Offset[axis], margin.End[axis] + load.Offset[axis])
        <= Work.Fields.Halo[axis]));
}
