namespace ClusterFlow.Solver.Kernels;

/// <summary>
/// One sweep of a pipeline, in lowered expressions. A <see cref="Op.Neighbour"/> node in them is a leaf: it reads the
/// value of an earlier pass that is its operand.
/// </summary>
/// <param name="Values">Values to keep or, for the last pass, <see cref="Pipeline.Results"/>.</param>
/// <param name="Margin">How far it reaches beyond the box: at most 0 at the start, at least 0 at the end.</param>
internal sealed record Pass(IReadOnlyList<Expr> Values, Box Margin)
{
    /// <summary>Passes of equal depth do not read each other.</summary>
    public int Depth { get; init; } = int.MaxValue;

    /// <summary>Its reads of earlier passes.</summary>
    public IReadOnlyList<(Expr Value, Index3 Offset)> Reads { get; } = [.. PassPlanner.ReadsOf(Values)];

    /// <summary>The value under any negations, which most instructions take for free.</summary>
    public static Expr WithoutSign(Expr node) => node.Op == Op.Negate ? WithoutSign(node.Operands[0]) : node;
}
