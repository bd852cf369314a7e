namespace ClusterFlow.Solver.Kernels;

/// <summary>Finds the operations that only the dear branches of <see cref="Functions.Seldom"/> choices need.</summary>
internal sealed class GuardedWork
{
    /// <summary>Stands for every cell, where a node's weight would be.</summary>
    private static readonly Expr Always = 1;

    private readonly Dictionary<Expr, Expr> weights;
    private readonly ILookup<Expr, Expr> byWeight;

    /// <param name="results">Lowered.</param>
    /// <param name="isLeaf">Which nodes are at hand without being computed.</param>
    public GuardedWork(IEnumerable<Expr> results, Func<Expr, bool> isLeaf)
    {
        var nodes = Graph.Nodes(results, isLeaf).FindAll(node => !isLeaf(node));
        weights = results.Distinct().ToDictionary(value => value, _ => Always);

        // Users come before what they use. A loop, and a node that is needed under two weights, are computed always.
        foreach (var node in Enumerable.Reverse(nodes))
        {
            foreach (var (place, operand) in node.Operands.Index())
            {
                var weight = place == 2 && WeightOfChoice(node) is { } own ? own : weights[node];
                bool isAlone = operand.Op != Op.Iterate && weights.GetValueOrDefault(operand, weight) == weight;
                weights[operand] = isAlone ? weight : Always;
            }
        }

        byWeight = nodes.Where(node => weights[node] != Always && node.Op is not (Op.Constant or Op.Negate))
            .ToLookup(node => weights[node]);
    }

    /// <summary>The weight of a choice that is not itself inside a dear branch; null for any other node.</summary>
    public Expr? WeightOfChoice(Expr node) =>
        node.Payload is Rarity.Seldom && weights.GetValueOrDefault(node) == Always ? node.Operands[1] : null;

    /// <summary>Whether only a dear branch needs a node.</summary>
    public bool IsGuarded(Expr node) => weights.GetValueOrDefault(node, Always) != Always;

    /// <summary>What is needed only where a weight is above 0, each after its operands.</summary>
    public IEnumerable<Expr> Under(Expr weight) => byWeight[weight];

    /// <summary>What that reads and does not compute, and first the weight itself.</summary>
    public IEnumerable<Expr> InputsOf(Expr weight) => Under(weight).SelectMany(node => node.Operands)
        .Prepend(weight).Select(Pass.WithoutSign).Except(Under(weight));
}
