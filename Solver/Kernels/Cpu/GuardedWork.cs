namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>Finds the operations of a row program that only <see cref="Functions.Seldom"/> choices need.</summary>
internal sealed class GuardedWork
{
    /// <summary>Stands for every cell, where a node's weight would be.</summary>
    private static readonly Expr Always = 1;

    private readonly Dictionary<Expr, List<Expr>> byWeight;

    public GuardedWork(RowProgram program)
    {
        var nodes = Graph.Nodes(program.Stores.Select(store => store.Value), program.Leaves.ContainsKey);
        var weights = program.Stores.Select(store => store.Value).Distinct().ToDictionary(value => value, _ => Always);

        // Users come before what they use, and a node that is needed under two weights is needed always.
        foreach (var node in Enumerable.Reverse(nodes).Where(node => !program.Leaves.ContainsKey(node)))
        {
            foreach (var (place, operand) in node.Operands.Index())
            {
                bool isDear = node.Payload is Rarity.Seldom && place == 2 && weights[node] == Always;
                var weight = isDear ? node.Operands[1] : weights[node];
                weights[operand] = weights.GetValueOrDefault(operand, weight) == weight ? weight : Always;
            }
        }

        byWeight = nodes
            .Where(node => weights[node] != Always && !program.Leaves.ContainsKey(node))
            .Where(node => node.Op is not (Op.Constant or Op.Negate))
            .GroupBy(node => weights[node])
            .ToDictionary(group => group.Key, group => group.ToList());
    }

    /// <summary>Those under one weight, each after its operands. A second call gives none.</summary>
    public List<Expr> Take(Expr weight) => byWeight.Remove(weight, out var nodes) ? nodes : [];
}
