namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>
/// One step of a row kernel: it computes <paramref name="Node"/>, or else stores it. With a target it goes to
/// memory; with a variable, into that variable of a loop.
/// </summary>
internal sealed record Instruction(Expr Node, Location? Target = null, Expr? Variable = null)
{
    public bool Computes => Target is null && Variable is null;

    /// <summary>
    /// The values that it needs. A negation is no value of its own, since most operations take it free.
    /// </summary>
    public Expr[] Inputs { get; } =
        [.. (Target is null && Variable is null ? Node.Operands : [Node]).Select(Pass.WithoutSign).Distinct()];
}

/// <summary>
/// Instructions that run once or, given <paramref name="While"/>, until that variable is 0 in every lane.
/// </summary>
internal sealed record Section(List<Instruction> Instructions, Expr? While = null)
{
    /// <summary>The section is skipped for a vector in which this is 0 in every lane.</summary>
    public Expr? Guard { get; init; }

    /// <summary>What a repeated section reads but does not compute.</summary>
    public IEnumerable<Expr> ReadOnEveryTurn => While is null ? [] : Instructions.SelectMany(step => step.Inputs)
        .Except(Instructions.Where(step => step.Computes).Select(step => step.Node));
}

/// <summary>Lists the instructions of a row program, with an iteration's invariants before it.</summary>
internal sealed class Schedule
{
    private readonly HashSet<Expr> known;
    private readonly ILookup<Expr, (Location Target, Expr Value)> earlyStores;
    private readonly GuardedWork guarded;

    public Schedule(RowProgram program)
    {
        known = [.. program.Leaves.Keys];
        guarded = new GuardedWork(program.Stores.Select(store => store.Value), program.Leaves.ContainsKey);
        var inPlace = program.Stores.ToLookup(store => program.Leaves.Values.Any(
            leaf => (leaf.Pointer, leaf.Displacement) == (store.Target.Pointer, store.Target.Displacement)));
        earlyStores = inPlace[false].ToLookup(store => Pass.WithoutSign(store.Value));

        // Skipped sections come as early as they can. That leaves the other work in one piece, whose chains overlap.
        var values = program.Stores.Select(store => store.Value).ToList();
        var weights = Graph.Nodes(values, program.Leaves.ContainsKey).Select(guarded.WeightOfChoice).OfType<Expr>();
        weights.ToList().ForEach(Guard);
        values.ForEach(Visit);

        var stored = Sections.SelectMany(section => section.Instructions).Select(step => step.Target).ToHashSet();
        Current.AddRange(program.Stores.Where(store => !stored.Contains(store.Target))
            .Select(store => new Instruction(store.Value, store.Target)));
    }

    /// <summary>1 in the lanes that lie within the row and 0 in those beyond its end.</summary>
    public static Expr WithinRow { get; } = Expr.Variable("<within row>");

    public List<Section> Sections { get; } = [new([])];

    private List<Instruction> Current => Sections[^1].Instructions;

    private void Visit(Expr signed)
    {
        var node = Pass.WithoutSign(signed);
        if (node.Op == Op.Constant || !known.Add(node))
        {
            return;
        }

        if (node.Op == Op.Variable)
        {
            throw new ArgumentException($"The variable '{node}' has no value.");
        }

        if (node.Op == Op.Iterate)
        {
            Iterate(node);
        }
        else
        {
            if (guarded.WeightOfChoice(node) is { } weight)
            {
                Guard(weight);
            }

            Array.ForEach(node.Operands, Visit);
            Current.Add(new Instruction(node));
        }

        Current.AddRange(earlyStores[node].Select(store => new Instruction(store.Value, store.Target)));
    }

    /// <summary>Gives all that is needed only where a weight is above 0 a section of its own, once.</summary>
    private void Guard(Expr weight)
    {
        if (!guarded.Under(weight).All(known.Contains))
        {
            guarded.InputsOf(weight).ToList().ForEach(Visit);
            Sections.Add(new Section([]) { Guard = Pass.WithoutSign(weight) });
            guarded.Under(weight).ToList().ForEach(Visit);
            Sections.Add(new Section([]));
        }
    }

    private void Iterate(Expr node)
    {
        var loop = new Iteration(node);
        var (x, active) = (loop.Unknown, loop.Active);
        Visit(loop.Guess);
        loop.Invariants.ForEach(Visit);
        known.UnionWith([x, active]);
        Current.AddRange(new Instruction(loop.Guess, Variable: x), new Instruction(WithinRow, Variable: active));

        Sections.Add(new Section([], active));
        Visit(loop.Next);
        Visit(loop.StillActive);
        Current.AddRange(new Instruction(loop.Next, Variable: x), new Instruction(loop.StillActive, Variable: active));

        Sections.Add(new Section([]));
        Visit(loop.Result);
        Current.Add(new Instruction(loop.Result, Variable: node));
    }
}
