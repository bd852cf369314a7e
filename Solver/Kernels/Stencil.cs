namespace ClusterFlow.Solver.Kernels;

/// <summary>
/// What sort of value other cells read. A back end decides from this whether to store or recompute it.
/// </summary>
internal enum Placement
{
    /// <summary>Dear to compute: every back end stores it.</summary>
    Cell,

    /// <summary>A few dozen operations from stored values.</summary>
    Factor,

    /// <summary>A value on a face, which the cells on either side read.</summary>
    Face,
}

/// <summary>The payload of <see cref="Op.Neighbour"/>.</summary>
internal sealed record Neighbour(Index3 Offset, Placement Placement)
{
    public override string ToString() => $"{Placement} {Offset}";
}

/// <summary>Lets an expression for one cell refer to other cells.</summary>
internal static class Stencil
{
    /// <summary>Recomputing more operations than this at each stencil point is slower than reading memory.</summary>
    private const int DearestFactor = 64;

    private static readonly Index3 AnyCell = new(int.MaxValue, 0, 0);
    private static readonly Index3 SeveralCells = new(int.MinValue, 0, 0);

    /// <summary>The value in this cell, taken from the pass that stores it for others and not computed again.</summary>
    public static Expr Stored(this Expr value) => value.At(default);

    /// <summary>The value in the cell at an offset.</summary>
    public static Expr At(this Expr value, Index3 offset, Placement placement = Placement.Cell) => value.Payload switch
    {
        _ when value.Value is not null => value,
        Neighbour inner => Expr.Node(Op.Neighbour, value.Operands, 0, inner with { Offset = inner.Offset + offset }),
        Source source when source.IsTable || source.Kind == SourceKind.Parameter => source.Shifted(offset).Value,
        Source => Expr.Node(Op.Neighbour, [value], 0, new Neighbour(offset, Placement.Factor)),
        _ => Expr.Node(Op.Neighbour, [value], 0, new Neighbour(offset, placement)),
    };

    public static Expr At(this Expr value, int axis, int distance, Placement placement = Placement.Cell) =>
        value.At(Index3.Along(axis, distance), placement);

    /// <summary>
    /// Moves each largest part that reads one cell alone into that cell, to be computed there once. This turns an
    /// equation of state at a mixed corner (ρ₁, T₂) into a dot product of stored factors.
    /// </summary>
    public static Expr[] ComputeOncePerCell(IEnumerable<Expr> expressions)
    {
        var cellOf = Graph.Memoised<Index3>((node, of) => node.Payload switch
        {
            Neighbour neighbour => neighbour.Offset,
            Source => SeveralCells,
            _ => node.Operands.Select(of).Aggregate(
                AnyCell, (a, b) => a == AnyCell ? b : b == AnyCell || a == b ? a : SeveralCells),
        });
        var inOwnCell = Graph.Memoised<Expr>(
            (node, inner) => node.Op == Op.Neighbour ? node.Operands[0] : Graph.Rebuild(node, inner));
        var move = Graph.Memoised<Expr>((node, inner) =>
        {
            var (constant, factor) = Simplifier.SplitConstant(node);
            if (factor.Op is Op.Neighbour or Op.Constant)
            {
                return node;
            }

            // A sign is free where it is used, and would otherwise double what is stored.
            return cellOf(node) == SeveralCells ? Graph.Rebuild(node, inner)
                : constant < 0 ? -inner(-node)
                : inOwnCell(node).At(cellOf(node), Cost(node) > DearestFactor ? Placement.Cell : Placement.Factor);
        });
        return [.. expressions.Select(move)];
    }

    /// <summary>How many cells away, along each axis, expressions read arrays and tables: the halo they need.</summary>
    public static Index3 Reach(IEnumerable<Expr> expressions)
    {
        var read = Graph.Memoised<Box?>((node, of) => node.Payload switch
        {
            Source { Kind: not SourceKind.Parameter } source => new Box(source.Offset, source.Offset),
            Neighbour { Offset: var by } when of(node.Operands[0]) is { } box => new Box(box.Start + by, box.End + by),
            _ => node.Operands.Select(of).Aggregate((Box?)null, (a, b) => a?.Union(b ?? a.Value) ?? b),
        });
        var all = expressions.Select(read).OfType<Box>().Aggregate(default(Box), (a, b) => a.Union(b));
        return Index3.Max(-all.Start, all.End);
    }

    public static bool IsNeighbour(Expr node) => node.Op == Op.Neighbour;

    private static int Cost(Expr value) => Graph.Nodes([value], IsNeighbour).Sum(node => node.Op switch
    {
        Op.Constant or Op.Neighbour => 0,
        Op.Exp or Op.Log or Op.Atan => 20,
        Op.Divide or Op.Power => 4,
        _ => 1,
    });
}
