namespace ClusterFlow.Solver.Kernels.Gpu.Planning;

/// <summary>
/// Finds what a pass computes at several places along an axis, such as a cell's factors and a pair's flux. Each thread
/// then computes it at one place, and reads the others from its neighbours. No load is left that is offset along the
/// axis, so a thread in a tile's margin reads no further than its own cell.
/// </summary>
internal sealed class Sharing
{
    private readonly int axis;
    private readonly Func<Expr, Placed?> place;
    private readonly Func<Expr, bool> isInLoop = Iteration.InsideTest();
    private readonly Dictionary<Expr, Pattern> patterns = [];

    /// <summary>Each after its operands.</summary>
    private readonly List<Pattern> order = [];

    private readonly Dictionary<(Pattern, int), Expr> built = [];

    private Sharing(int axis) => (this.axis, place) = (axis, Graph.Memoised<Placed?>((node, _) => Place(node)));

    public static GpuPass Along(int axis, GpuPass pass)
    {
        var sharing = new Sharing(axis);
        sharing.FindWhereNeeded(pass.Results);
        var reach = Graph.Memoised<Box>((node, of) => node.Payload is Neighbour { Offset: var by }
            ? new Box(of(node.Operands[0]).Start + by, of(node.Operands[0]).End + by).Union(default)
            : node.Operands.Select(of).Aggregate(default(Box), (a, b) => a.Union(b)));
        var margin = pass.Results.Select(sharing.Shared).Select(reach).Aggregate(default(Box), (a, b) => a.Union(b));
        return margin == default ? pass : pass.Map(sharing.Shared, new(axis, -margin.Start[axis], margin.End[axis]));
    }

    private Expr Shared(Expr result) => place(result) is var (pattern, start) ? Read(pattern, start) : result;

    /// <summary>Null for a node that is the same all along the axis.</summary>
    private Placed? Place(Expr node)
    {
        if (node.Payload is Source source)
        {
            int offset = source.Offset[axis];
            var unmoved = source.Shifted(Index3.Along(axis, -offset)).Value;
            return source.Shifted(Index3.Along(axis, 1)) == source ? null : new(Find(unmoved, unmoved, []), offset);
        }

        Placed?[] operands = [.. node.Operands.Select(place)];
        if (operands.Min(operand => operand?.Start) is not { } start)
        {
            return null;
        }

        Placed?[] relative = [.. operands.Select(x => x is null ? null : x with { Start = x.Start - start })];
        var key = node.WithOperands([.. relative.Zip(
            node.Operands, (x, constant) => x is null ? constant : Fetch(x.Pattern.Key, x.Start))]);
        return new(Find(key, node, relative), start);
    }

    private Pattern Find(Expr key, Expr example, Placed?[] operands)
    {
        if (!patterns.TryGetValue(key, out var pattern))
        {
            order.Add(patterns[key] = pattern = new Pattern(key, example, operands));
        }

        return pattern;
    }

    private void FindWhereNeeded(Expr[] results)
    {
        foreach (var (pattern, start) in results.Select(place).OfType<Placed>())
        {
            pattern.Starts.Add(start);
        }

        foreach (var pattern in Enumerable.Reverse(order))
        {
            foreach (var (operand, offset) in pattern.Operands.OfType<Placed>())
            {
                IEnumerable<int> computed = IsRepeated(pattern) ? pattern.Starts : [pattern.Home];
                operand.Starts.UnionWith(computed.Select(start => start + offset));
            }
        }
    }

    /// <summary>Never shared: a sign, what changes within a loop, and a single operation on two cells.</summary>
    private bool IsRepeated(Pattern pattern) => pattern.Example.Op == Op.Negate || isInLoop(pattern.Example)
        || (pattern.Width > 0 && Array.TrueForAll(pattern.Operands, x => x is null or { Pattern.Width: 0 }));

    private Expr Read(Pattern pattern, int start) =>
        IsRepeated(pattern) ? Compute(pattern, start) : Fetch(Compute(pattern, pattern.Home), start - pattern.Home);

    private Expr Compute(Pattern pattern, int start)
    {
        if (!built.TryGetValue((pattern, start), out var node))
        {
            built[(pattern, start)] = node = pattern.Example.WithOperands([.. pattern.Operands.Zip(
                pattern.Example.Operands, (x, constant) => x is null ? constant : Read(x.Pattern, start + x.Start))]);
        }

        return node;
    }

    private Expr Fetch(Expr value, int distance) => distance == 0
        ? value
        : Expr.Node(Op.Neighbour, [value], 0, new Neighbour(Index3.Along(axis, distance), Placement.Factor));

    /// <summary>A pattern, moved so that the first cell which it reads is at <paramref name="Start"/>.</summary>
    private sealed record Placed(Pattern Pattern, int Start);

    /// <summary>What nodes have in common that differ only by a shift along the axis.</summary>
    private sealed class Pattern(Expr key, Expr example, Placed?[] operands)
    {
        public Expr Key => key;

        public Expr Example => example;

        public Placed?[] Operands => operands;

        /// <summary>From the first cell that it reads to the last.</summary>
        public int Width { get; } = operands.Max(x => x?.Start + x?.Pattern.Width) ?? 0;

        /// <summary>Where it is needed.</summary>
        public SortedSet<int> Starts { get; } = [];

        /// <summary>Where a thread computes it: as nearly around its own cell as it is needed.</summary>
        public int Home => Width == 0 ? 0 : Starts.Reverse().MinBy(start => Math.Abs(2 * start + Width));
    }
}
