namespace ClusterFlow.Solver.Kernels.Gpu.Planning;

/// <summary>Replaces each read of a value that is not stored by its computation, down to those that are.</summary>
internal sealed class Inlining
{
    private readonly HashSet<Expr> stored;
    private readonly Dictionary<Expr, int> faceAxes = [];
    private readonly Dictionary<(Expr, Index3?), Expr> done = [];

    /// <param name="results">Lowered.</param>
    /// <param name="stored">The values to keep in the work array.</param>
    public Inlining(Expr[] results, HashSet<Expr> stored)
    {
        this.stored = stored;
        foreach (var read in Graph.Nodes(results))
        {
            if (read.Payload is Neighbour { Placement: Placement.Face } face && face.Offset != default)
            {
                faceAxes.TryAdd(read.Operands[0], LastAxisOf(face.Offset));
            }
        }

        Results = [.. results.Select(result => Rewrite(result, null))];
    }

    public Expr[] Results { get; }

    /// <summary>Each computation that stands for a face or another cell, and the axis along which that lies.</summary>
    public Dictionary<Expr, int> Axes { get; } = [];

    /// <summary>The values that are dear to compute, which every back end may store.</summary>
    public static HashSet<Expr> DearValues(Expr[] results) => [.. Read(results, Placement.Cell)];

    /// <summary>Those of them that a thread which has its cell's factors computes sooner than it loads them.</summary>
    public static HashSet<Expr> CheapBesideFactors(Expr[] results, HashSet<Expr> dear)
    {
        var atHand = Graph.Nodes(Read(results, Placement.Factor), dear.Contains).ToHashSet();
        bool IsCheap(Expr value)
        {
            var more = Graph.Nodes([value], node => atHand.Contains(node) || (node != value && dear.Contains(node)))
                .FindAll(node => !atHand.Contains(node));
            return !more.Exists(node => node.Op is Op.Iterate or Op.Load or Op.Neighbour)
                && more.TrueForAll(node => node == value || !dear.Contains(node))
                && Roofline.Instructions(more) <= Roofline.InstructionsPerDouble;
        }

        return [.. dear.Where(value => !atHand.Contains(value) && IsCheap(value))];
    }

    private static IEnumerable<Expr> Read(Expr[] results, Placement placement) => Graph.Nodes(results)
        .Where(node => node.Payload is Neighbour neighbour && neighbour.Placement == placement)
        .Select(node => node.Operands[0]);

    private static int LastAxisOf(Index3 offset) => offset.Z != 0 ? 2 : offset.Y != 0 ? 1 : 0;

    /// <summary>With no offset a node is computed by its own pass; with one, by a reader that far away.</summary>
    private Expr Rewrite(Expr node, Index3? offset)
    {
        if (!done.TryGetValue((node, offset), out var result))
        {
            done[(node, offset)] = result = node.Payload switch
            {
                _ when offset is { } away && stored.Contains(node) =>
                    Expr.Node(Op.Neighbour, [Rewrite(node, null)], 0, new Neighbour(away, Placement.Cell)),
                Neighbour neighbour => InPlaceOfRead(node.Operands[0], offset.GetValueOrDefault() + neighbour.Offset),
                Source source => source.Shifted(offset.GetValueOrDefault()).Value,
                _ => node.WithOperands([.. node.Operands.Select(operand => Rewrite(operand, offset))]),
            };
        }

        return result;
    }

    private Expr InPlaceOfRead(Expr value, Index3 offset)
    {
        var result = Rewrite(value, offset);
        if (Pass.WithoutSign(result) is { Op: not (Op.Neighbour or Op.Load or Op.Constant) } computed
            && (faceAxes.ContainsKey(value) || offset != default))
        {
            Axes.TryAdd(computed, faceAxes.GetValueOrDefault(value, LastAxisOf(offset)));
        }

        return result;
    }
}
