
namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>
/// Orders a thread's operations so that it holds few values at once. They come as the results need them, except that
/// one which is the last to need some value comes as soon as it can, to free that value's register.
/// </summary>
internal static class CellSchedule
{
    /// <summary>
    /// All that is computed. A loop counts as one operation, and so does a choice with its dear branch; a constant or a
    /// sign counts as none.
    /// </summary>
    public static List<Expr> Order(IEnumerable<Expr> results, GuardedWork guarded)
    {
        var inputsOf = Graph.Memoised<Expr[]>((node, _) => Values(
            node.Op == Op.Iterate ? new Iteration(node).Invariants.Prepend(node.Operands[0])
            : guarded.WeightOfChoice(node) is { } weight
                ? guarded.InputsOf(weight).Concat(node.Operands.Select(Pass.WithoutSign)).Except(guarded.Under(weight))
            : node.Operands));
        var asNeeded = new List<Expr>();
        var visit = Graph.Memoised<bool>((node, inner) =>
        {
            Array.ForEach(inputsOf(node), input => inner(input));
            asNeeded.Add(node);
            return true;
        });
        Array.ForEach(Values(results), result => visit(result));

        var users = asNeeded.SelectMany(inputsOf, (user, input) => (user, input))
            .ToLookup(use => use.input, use => use.user);
        var usesLeft = asNeeded.ToDictionary(node => node, node => users[node].Count());
        var (order, done) = (new List<Expr>(), new HashSet<Expr>());
        var agenda = new Stack<Expr>(Enumerable.Reverse(asNeeded));
        bool FreesAValue(Expr node) =>
            inputsOf(node).All(done.Contains) && inputsOf(node).Any(input => usesLeft[input] == 1);
        while (agenda.TryPop(out var node))
        {
            if (done.Add(node))
            {
                order.Add(node);
                var neededOnce = inputsOf(node).Where(input => --usesLeft[input] == 1).ToList();
                var next = neededOnce.Append(node).SelectMany(value => users[value]).Where(FreesAValue);
                next.Reverse().ToList().ForEach(agenda.Push);
            }
        }

        return order;
    }

    private static Expr[] Values(IEnumerable<Expr> nodes) =>
        [.. nodes.Select(Pass.WithoutSign).Where(node => node.Op != Op.Constant).Distinct()];
}
