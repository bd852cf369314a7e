namespace ClusterFlow.Solver.Kernels.Gpu.Planning;

/// <summary>
/// Orders a thread's operations so that it holds few values at once. They come as the results need them, except that
/// one which is the last to need some value comes as soon as it can, to free that value's register.
/// </summary>
internal sealed class CellSchedule
{
    private readonly Func<Expr, Expr[]> inputsOf;
    private readonly ILookup<Expr, Expr> users;
    private readonly Dictionary<Expr, int> usesLeft;
    private readonly HashSet<Expr> done = [];

    public CellSchedule(IEnumerable<Expr> results, Func<Expr, Expr[]> inputsOf)
    {
        this.inputsOf = inputsOf;
        All = AsNeeded(results);
        users = All.SelectMany(inputsOf, (user, input) => (user, input)).ToLookup(use => use.input, use => use.user);
        usesLeft = All.ToDictionary(node => node, node => users[node].Count());
    }

    /// <summary>Each operation after its inputs.</summary>
    public List<Expr> All { get; }

    /// <summary>The values among some nodes: a constant or a sign counts as none.</summary>
    public static Expr[] Values(IEnumerable<Expr> nodes) =>
        [.. nodes.Select(Pass.WithoutSign).Where(node => node.Op is not (Op.Constant or Op.Variable)).Distinct()];

    public bool IsDone(Expr node) => done.Contains(node);

    /// <summary>What remains to be done for some values, in order.</summary>
    public List<Expr> Take(IEnumerable<Expr> wanted)
    {
        var order = new List<Expr>();
        var agenda = new Stack<Expr>(Enumerable.Reverse(AsNeeded(wanted)));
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

    private List<Expr> AsNeeded(IEnumerable<Expr> wanted)
    {
        var (order, seen) = (new List<Expr>(), new HashSet<Expr>());
        void Visit(Expr node)
        {
            if (!done.Contains(node) && seen.Add(node))
            {
                Array.ForEach(inputsOf(node), Visit);
                order.Add(node);
            }
        }

        Array.ForEach(Values(wanted), Visit);
        return order;
    }
}
