namespace ClusterFlow.Solver.Kernels;

/// <summary>
/// An <see cref="Op.Iterate"/> node as a loop over two variables. A cell stops changing once it has converged, so its
/// result does not depend on the cells that go through the loop with it.
/// </summary>
internal sealed class Iteration
{
    /// <summary>A cell that is still active after so many turns has failed.</summary>
    public const int MostTurns = 100;

    public Iteration(Expr loop)
    {
        var (unknown, rule, tolerance) = (loop.Operands[1], loop.Operands[2], loop.Operands[3]);
        Guess = loop.Operands[0];
        Unknown = Expr.Variable($"<unknown {loop.Shape}>");
        Active = Expr.Variable($"<active {loop.Shape}>");
        var changes = Graph.Memoised<bool>(
            (node, inner) => node == unknown || (node.Op != Op.Iterate && node.Operands.Any(inner)));
        var inLoop = Graph.Memoised<Expr>((node, inner) =>
            node == unknown ? Unknown : changes(node) ? node.WithOperands([.. node.Operands.Select(inner)]) : node);
        var correction = inLoop(rule);
        Invariants = Graph.Nodes([rule, tolerance], node => !changes(node)).FindAll(node => !changes(node));
        Next = If(Active > 0, Expr.Node(Op.Add, [Unknown, correction]), Unknown);
        StillActive = If(Abs(correction) > inLoop(tolerance) * Abs(Unknown), Active, 0);
        Result = If(Active > 0, double.NaN, Unknown);
    }

    public Expr Guess { get; }

    /// <summary>What the loop reads and does not change.</summary>
    public List<Expr> Invariants { get; }

    /// <summary>The variable that starts as <see cref="Guess"/> and becomes <see cref="Next"/> at each turn.</summary>
    public Expr Unknown { get; }

    /// <summary>The variable that starts as 1 and becomes <see cref="StillActive"/>: 0 once converged.</summary>
    public Expr Active { get; }

    public Expr Next { get; }

    public Expr StillActive { get; }

    /// <summary>The loop's value, after its last turn.</summary>
    public Expr Result { get; }

    /// <summary>Tells whether a node changes with the unknown of a loop around it.</summary>
    public static Func<Expr, bool> InsideTest()
    {
        var unknowns = Graph.Memoised<Expr[]>((node, of) => node.Op == Op.Variable
            ? [node]
            : [.. node.Operands.SelectMany(of).Except(node.Op == Op.Iterate ? [node.Operands[1]] : [])]);
        return node => unknowns(node).Length > 0;
    }
}
