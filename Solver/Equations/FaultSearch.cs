using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Equations;

/// <summary>What a sweep found wrong.</summary>
/// <param name="Cell">Where.</param>
/// <param name="Formula">The formula without a valid value there, or null if the state itself is not valid.</param>
/// <param name="Face">The face that the formula belongs to, if any.</param>
internal sealed record Fault(Index3 Cell, Formula? Formula, Face? Face);

/// <summary>
/// Finds a cell whose state is not valid or, failing that, a formula without a valid value. One maximum does it: each
/// cell offers 0, or a code for its number and its kind of fault.
/// </summary>
internal sealed class FaultSearch
{
    private readonly Mesh mesh;
    private readonly (Formula Formula, Face? Face)[] watched;

    public FaultSearch(DiscreteFlow flow, IEnumerable<Term> terms)
    {
        mesh = flow.Mesh;
        var onFaces =
            from end in flow.Grid.Ends<Boundary>()
            from formula in end.End.AllFormulas
            select (formula with { Value = flow.OnFace(end.Face, formula.Value).Stored() }, (Face?)end.Face);
        watched = [.. terms.SelectMany(term => term.Formulas(flow), (_, f) => (f, (Face?)null)).Concat(onFaces)];
        Expr Code(int kind) => mesh.CellNumber + (1.0 + kind * flow.Grid.Cells.Volume);
        var ofFormulas = watched.Index().Aggregate(
            (Expr)0, (others, entry) => entry.Item.Formula.IfValid(others, Code(watched.Length - 1 - entry.Index)));
        Need = Reduction.Largest(If(flow.Cell.IsValid, ofFormulas, Code(watched.Length)));
    }

    public Reduction Need { get; }

    public Fault? Read(IReductions results)
    {
        if (results[Need] == 0)
        {
            return null;
        }

        var (kind, number) = Math.DivRem((long)results[Need] - 1, mesh.Grid.Cells.Volume);
        var (formula, face) = kind < watched.Length ? watched[^(int)(kind + 1)] : default;
        return new Fault(mesh.CellWith(number), formula, face);
    }
}
