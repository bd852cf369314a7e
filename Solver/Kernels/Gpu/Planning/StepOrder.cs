namespace ClusterFlow.Solver.Kernels.Gpu.Planning;

/// <summary>
/// Writes a pass as steps, but for its reads from memory, which <see cref="RegisterBudget"/> adds. Threads pass values
/// in rounds that end in a barrier. Each round shares a batch and uses up the one before, so a long sum of products
/// streams through little shared memory.
/// </summary>
internal sealed class StepOrder
{
    private readonly GpuPass pass;
    private readonly Expr[] shared;
    private readonly GuardedWork guarded;
    private readonly Func<Expr, Expr[]> inputsOf;
    private readonly CellSchedule schedule;
    private readonly HashSet<Expr> branched = [];
    private readonly List<Step> steps = [];

    private StepOrder(GpuPass pass)
    {
        this.pass = pass;
        shared = [.. pass.Nodes.Where(Stencil.IsNeighbour).Select(node => node.Operands[0]).Distinct()];
        guarded = new GuardedWork([.. pass.Results, .. shared], Step.IsRead);

        // A loop counts as one operation, and so does a choice with its dear branch.
        inputsOf = Graph.Memoised<Expr[]>((node, _) => CellSchedule.Values(
            Step.IsRead(node) ? []
            : node.Op == Op.Iterate ? new Iteration(node).Invariants.Prepend(node.Operands[0])
            : guarded.WeightOfChoice(node) is { } weight
                ? guarded.InputsOf(weight).Concat(node.Operands.Select(Pass.WithoutSign)).Except(guarded.Under(weight))
            : node.Operands));
        schedule = new CellSchedule([.. shared, .. pass.Results], inputsOf);
    }

    /// <param name="pass">What to do.</param>
    /// <param name="batch">The most values to share in one round.</param>
    public static List<Step> Of(GpuPass pass, int batch)
    {
        var order = new StepOrder(pass);
        order.Exchange(batch);
        order.Finish();
        return order.steps;
    }

    private static Step Computing(Expr node) => new(Act.Compute, node, CellSchedule.Values(node.Operands));

    /// <summary>All rounds but the last. What needs another thread's value is done as soon as that has come.</summary>
    private void Exchange(int batch)
    {
        var batches = new List<List<Expr>>();
        var rounds = new Dictionary<Expr, int>();
        Func<Expr, int> firstRound = null!;
        int RoundOf(Expr value)
        {
            if (!rounds.TryGetValue(value, out int round))
            {
                for (round = firstRound(value); batches.ElementAtOrDefault(round)?.Count == batch;)
                {
                    round++;
                }

                batches.AddRange(round == batches.Count ? [[]] : []);
                batches[rounds[value] = round].Add(value);
            }

            return round;
        }

        firstRound = Graph.Memoised<int>((node, of) => Stencil.IsNeighbour(node)
            ? RoundOf(node.Operands[0]) + 1
            : inputsOf(node).Select(of).DefaultIfEmpty().Max());
        Array.ForEach(MostUrgentFirst(), value => RoundOf(value));
        var enabled = schedule.All.Where(node => !Step.IsRead(node)).ToLookup(firstRound);
        foreach (var (round, values) in batches.Index())
        {
            Do([.. round > 0 ? enabled[round] : [], .. values], values.Select(value => Step.On(value, Act.Put)));
            steps.Add(Step.Plain(Act.Barrier));
        }
    }

    /// <summary>By the longest way from a value to a result, which takes the terms of several sums in step.</summary>
    private Expr[] MostUrgentFirst()
    {
        var heights = new Dictionary<Expr, int>();
        foreach (var node in pass.Nodes.Reverse())
        {
            foreach (var operand in node.Operands)
            {
                heights[operand] = Math.Max(heights.GetValueOrDefault(operand), heights.GetValueOrDefault(node) + 1);
            }
        }

        var reads = pass.Nodes.Where(Stencil.IsNeighbour).ToLookup(node => node.Operands[0], heights.GetValueOrDefault);
        return [.. shared.OrderByDescending(value => reads[value].Max())];
    }

    /// <summary>The work array is written at once. Other stores may be to memory that is yet to be read.</summary>
    private void Finish()
    {
        var stores = pass.Stores.Select((store, k) => Step.On(store.Value, Act.Store, k))
            .ToLookup(step => WorkLayout.Holds(pass.Stores[step.Index].Target) && step.Inputs.Length > 0);
        steps.Add(Step.Plain(Act.Retire));
        Do(pass.Results, stores[true]);
        steps.AddRange([.. stores[false], .. pass.Maxima.Select((value, k) => Step.On(value, Act.Offer, k))]);
    }

    /// <summary>Computes values, and takes each of some further steps as soon as its value is there.</summary>
    private void Do(IEnumerable<Expr> wanted, IEnumerable<Step> uses)
    {
        var usesOf = uses.ToLookup(step => step.Inputs[0]);
        steps.AddRange(usesOf.Where(use => schedule.IsDone(use.Key)).SelectMany(use => use));
        foreach (var node in schedule.Take(wanted))
        {
            if (guarded.WeightOfChoice(node) is { } weight && guarded.Under(weight).Any() && branched.Add(weight))
            {
                var choices = schedule.All.Where(choice => guarded.WeightOfChoice(choice) == weight);
                steps.Add(Step.On(weight, Act.Branch));
                DoWithin([.. guarded.Under(weight)], choices.Select(choice => choice.Operands[2]));
                steps.Add(Step.Plain(Act.Merge));
            }

            if (node.Op == Op.Iterate)
            {
                Iterate(node);
            }
            else if (!Step.IsRead(node))
            {
                steps.Add(Computing(node));
            }

            steps.AddRange(usesOf[node]);
        }
    }

    private void Iterate(Expr node)
    {
        var loop = new Iteration(node);
        Expr[] results = [loop.Next, loop.StillActive];
        var invariants = inputsOf(node).ToHashSet();
        steps.Add(new Step(Act.Loop, node, CellSchedule.Values([loop.Guess])));
        DoWithin([.. CellSchedule.Values(Graph.Nodes(results, invariants.Contains)).Except(invariants)], results);
        steps.Add(new Step(Act.Repeat, node, CellSchedule.Values(results)));
    }

    private void DoWithin(HashSet<Expr> body, IEnumerable<Expr> results)
    {
        Expr[] wanted = [.. CellSchedule.Values(results).Where(body.Contains)];
        var inner = new CellSchedule(
            wanted, Graph.Memoised<Expr[]>((node, _) => [.. CellSchedule.Values(node.Operands).Where(body.Contains)]));
        steps.AddRange(inner.Take(wanted).Select(Computing));
    }
}
