namespace ClusterFlow.Solver.Kernels.Gpu.Planning;

/// <summary>A kernel of a plan.</summary>
/// <param name="Name">What tells it from the others of its pipeline; empty for the last.</param>
/// <param name="Program">What its threads do.</param>
/// <param name="Margin">How far it runs beyond the box.</param>
/// <param name="FirstSpare">The slot of the work array from which on it may keep values of its own.</param>
internal sealed record PlannedKernel(string Name, ThreadProgram Program, Box Margin, int FirstSpare);

/// <summary>
/// The kernels of a pipeline. Only what is dear is stored, since a GPU does some 50 operations in the time that it
/// moves one double. Each pass is planned in several ways, and the one with the lowest <see cref="Roofline"/> wins.
/// </summary>
internal sealed class GpuPlan
{
    /// <summary>Compilers take ever longer for each operation of a larger kernel.</summary>
    private const int MostNodes = 20_000;

    private readonly FieldLayout layout;
    private readonly int sharedSlots;
    private readonly int firstFree;
    private readonly double bound;

    private GpuPlan(Pipeline pipeline, Inlining inlined, FieldLayout layout, int sharedSlots)
    {
        (this.layout, this.sharedSlots) = (layout, sharedSlots);
        var passes = PassPlanner.Plan(inlined.Results);

        // In an order of their own, so that pipelines which store the same values share the kernel.
        Expr[][] stored = [.. passes.SkipLast(1).Select(pass => pass.Values.OrderBy(value => value.Shape).ToArray())];
        var slots = stored.SelectMany(values => values).Index()
            .ToDictionary(value => value.Item, value => WorkLayout.Slot(pipeline.Sums.Count + value.Index));
        firstFree = pipeline.Sums.Count + slots.Count;
        var loading = Graph.Memoised<Expr>((node, inner) => node.Payload is Neighbour neighbour
            ? slots[node.Operands[0]].Shifted(neighbour.Offset).Value
            : node.WithOperands([.. node.Operands.Select(inner)]));
        var axes = inlined.Axes.DistinctBy(entry => loading(entry.Key)).ToDictionary(e => loading(e.Key), e => e.Value);

        Source[] targets =
            [.. pipeline.Stores.Select(store => store.Target), .. pipeline.Sums.Select((_, k) => WorkLayout.Slot(k))];
        var all = stored.Select(values => new GpuPass([.. values.Select(value => (slots[value], value))], []))
            .Append(new GpuPass([.. targets.Zip(inlined.Results)], inlined.Results[targets.Length..]));
        foreach (var (index, pass) in all.Select(pass => pass.Map(loading)).Index())
        {
            var margin = passes[index].Margin;
            if (!pass.StaysWithin(layout.Halo, margin))
            {
                throw new InvalidOperationException($"A pass of '{pipeline.Name}' would read beyond the halo.");
            }

            var (programs, cost) = Cheapest(Ways(pass, axes), margin);
            int firstSpare = SlotsAfter(programs.Select(program => program.Pass));
            string name = index < stored.Length ? $"_cells{index + 1}" : "";
            Kernels.AddRange(programs.Select((program, k) =>
                new PlannedKernel(k < programs.Count - 1 ? $"{name}_part{k + 1}" : name, program, margin, firstSpare)));
            bound += cost;
        }

        Work = new WorkLayout(layout, Kernels.Max(kernel => kernel.FirstSpare + kernel.Program.SpareSlots));
    }

    public List<PlannedKernel> Kernels { get; } = [];

    public WorkLayout Work { get; }

    /// <param name="pipeline">What to compute.</param>
    /// <param name="layout">That of its arrays.</param>
    /// <param name="hasSharedMemory">Without it, threads never wait for each other.</param>
    public static GpuPlan Of(Pipeline pipeline, FieldLayout layout, bool hasSharedMemory)
    {
        var results = PassPlanner.Lower(pipeline, layout.Halo, new Lowering(hasScaleB: false));
        var dear = Inlining.DearValues(results);
        var cheap = Inlining.CheapBesideFactors(results, dear);
        HashSet<Expr>[] choices = cheap.Count > 0 ? [dear, [.. dear.Except(cheap)]] : [dear];
        int slots = hasSharedMemory ? ThreadProgram.MostSharedSlots : 0;
        return choices.Select(stored => new GpuPlan(pipeline, new Inlining(results, stored), layout, slots))
            .MinBy(plan => plan.bound)!;
    }

    /// <summary>One kernel or one for each axis, with threads that share values or recompute them.</summary>
    private IEnumerable<List<GpuPass>> Ways(GpuPass pass, Dictionary<Expr, int> axes)
    {
        yield return InSmallParts([pass]);
        if (pass.Nodes.Any(node => node.Op == Op.Iterate))
        {
            yield return InSmallParts([.. PassSplit.AfterLoops(pass, firstFree)]);
        }

        if (!pass.Nodes.Any(axes.ContainsKey))
        {
            yield break;
        }

        var sweeps = PassSplit.ByAxis(pass, axes, firstFree);
        yield return InSmallParts([.. sweeps.Select(sweep => sweep.Pass)]);
        if (sharedSlots > 0)
        {
            yield return [Sharing.Along(0, pass)];
            yield return [.. sweeps.Select(sweep => Sharing.Along(sweep.Axis, sweep.Pass))];
        }
    }

    private List<GpuPass> InSmallParts(List<GpuPass> passes)
    {
        var parts = new List<GpuPass>();
        foreach (var pass in passes)
        {
            bool isSmall = pass.Nodes.Count <= MostNodes;
            parts.AddRange(isSmall ? [pass] : PassSplit.BySize(pass, MostNodes, SlotsAfter([.. passes, .. parts])));
        }

        return parts;
    }

    /// <summary>A way is scheduled only if it could win with the least traffic, since that takes a while.</summary>
    private (List<ThreadProgram> Programs, double Bound) Cheapest(IEnumerable<List<GpuPass>> ways, Box margin)
    {
        (List<ThreadProgram> Programs, double Bound) best = ([], double.PositiveInfinity);
        var hopes = ways.Where(way => way.TrueForAll(pass => pass.Tile == default
                || (pass.Nodes.Count <= MostNodes && pass.StaysWithin(layout.Halo, margin))))
            .Select(way => (Passes: way, Least: way.Sum(pass => Roofline.Bound(pass, Roofline.Bytes(pass)))));
        foreach (var (passes, least) in hopes.OrderBy(way => way.Least).TakeWhile(way => way.Least < best.Bound))
        {
            List<ThreadProgram> programs = [.. passes.Select(pass => ThreadProgram.Of(pass, sharedSlots))
                .TakeWhile(program => program is not null).OfType<ThreadProgram>()];
            double found = programs.Sum(program => program.Bound);
            best = programs.Count == passes.Count && found < best.Bound ? (programs, found) : best;
        }

        return best;
    }

    /// <summary>The first slot of the work array that is free beside some passes.</summary>
    private int SlotsAfter(IEnumerable<GpuPass> passes) => passes.SelectMany(pass => pass.Stores)
        .Select(store => store.Target).Where(WorkLayout.Holds).Select(slot => ~slot.Index + 1).Append(firstFree).Max();
}
