using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Symbolic;

namespace ClusterFlow.IO.Cases.Formulas;

/// <summary>Adds up the machine operations of a case's formulas, and warns once if they will be slow.</summary>
internal sealed class CompileCost
{
    /// <summary>So many take some seconds to compile, and cost each cell more than any equation of state.</summary>
    public const int ManyOperations = 20_000;

    private readonly Lowering lowering = new(hasScaleB: true);
    private readonly HashSet<Expr> operations = [];

    public void Add(Entry entry, Expr formula)
    {
        if (operations.Count > ManyOperations)
        {
            return;
        }

        var nodes = Graph.Nodes([lowering.Lower(formula)], operations.Contains);
        operations.UnionWith(nodes.Where(node => node.Operands.Length > 0));
        if (operations.Count > ManyOperations)
        {
            entry.Warn(
                $"With this one, the formulas take {operations.Count} operations per cell. Compiling them may take " +
                "minutes before the run gets under way, and a formula that is used at every step will slow it.");
        }
    }
}
