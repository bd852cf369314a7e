namespace ClusterFlow.Solver.Kernels.Gpu.Planning;

/// <summary>
/// Cuts a pass into parts that run one after the other, and hand on values through the work array. No operation
/// changes, so neither does any bit.
/// </summary>
internal sealed class PassSplit
{
    /// <summary>Stands for the part of a node that is computed by whichever parts need it.</summary>
    private const int Any = -1;

    private readonly Dictionary<Expr, Source> handedOn = [];
    private readonly GuardedWork guarded;
    private readonly Func<Expr, bool> isInLoop = Iteration.InsideTest();
    private readonly GpuPass pass;

    private PassSplit(GpuPass pass) =>
        (this.pass, guarded) = (pass, new GuardedWork(pass.Results, node => node.Op == Op.Load));

    /// <summary>A part for each axis, with the faces along it and all that follows from those so far.</summary>
    /// <param name="pass">Without a tile.</param>
    /// <param name="axes">Of the nodes that stand for a face or another cell.</param>
    /// <param name="firstSlot">The work array is free from here on.</param>
    public static List<(GpuPass Pass, int Axis)> ByAxis(GpuPass pass, Dictionary<Expr, int> axes, int firstSlot)
    {
        var axisOf = Graph.Memoised<int>((node, of) =>
            axes.TryGetValue(node, out int axis) ? axis : node.Operands.Select(of).DefaultIfEmpty(Any).Max());
        return new PassSplit(pass).Parts(axisOf, axes.ContainsKey, firstSlot);
    }

    /// <summary>The loops, and then the rest, which computes again what it would otherwise hold through them.</summary>
    public static IEnumerable<GpuPass> AfterLoops(GpuPass pass, int firstSlot)
    {
        var partOf = Graph.Memoised<int>((node, of) =>
            node.Op == Op.Iterate ? 0 : node.Operands.Any(operand => of(operand) != Any) ? 1 : Any);
        return new PassSplit(pass).Parts(partOf, _ => false, firstSlot).Select(part => part.Pass);
    }

    /// <summary>Parts of about so many nodes.</summary>
    public static IEnumerable<GpuPass> BySize(GpuPass pass, int size, int firstSlot)
    {
        var parts = pass.Nodes.Index().ToDictionary(node => node.Item, node => node.Index / size);
        return new PassSplit(pass).Parts(node => parts[node], _ => false, firstSlot).Select(part => part.Pass);
    }

    private List<(GpuPass Pass, int Number)> Parts(Func<Expr, int> numberOf, Func<Expr, bool> isWhole, int firstSlot)
    {
        int PartOf(Expr node) =>
            node.Op is Op.Constant or Op.Load or Op.Negate || isInLoop(node) || guarded.IsGuarded(node)
                ? Any
                : numberOf(node);
        int last = Math.Max(0, pass.Results.Select(numberOf).DefaultIfEmpty().Max());

        // Other targets may be arrays that a later part still reads.
        var stores = pass.Stores.ToLookup(store =>
            WorkLayout.Holds(store.Target) && numberOf(store.Value) is not Any and var part ? part : last);
        var parts = new List<(GpuPass, int)>();
        for (int part = last; part >= 0; part--)
        {
            var own = Graph.Memoised<Expr>((node, inner) =>
                PartOf(node) is not Any and var earlier && earlier < part ? SlotOf(node, firstSlot).Value
                : isWhole(node) ? node
                : node.WithOperands([.. node.Operands.Select(inner)]));
            var wanted = handedOn.Where(value => PartOf(value.Key) == part).Select(value => (value.Value, value.Key));
            var found = new GpuPass([.. stores[part], .. wanted], part == last ? pass.Maxima : []);
            if (found.Results.Length > 0)
            {
                parts.Insert(0, (found.Map(own), part));
            }
        }

        return parts;
    }

    private Source SlotOf(Expr value, int firstSlot) => handedOn.TryGetValue(value, out var slot)
        ? slot
        : handedOn[value] = WorkLayout.Slot(firstSlot + handedOn.Count);
}
