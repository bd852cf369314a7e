using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// A mirror image gives the pressure no gradient across a wall, though a flow along a curved wall needs ρv²κ to turn.
/// This force makes up for the part that the first cells lack, as the curvature correction of Dadone and Grossman
/// (1994) does. It only turns the velocity, so it changes neither kinetic energy nor entropy.
/// </summary>
internal sealed record WallCurvature : Term
{
    public static WallCurvature? Read(TermInput input) => WallsOf(input.Grid).Any() ? new() : null;

    /// <summary>That which one end exerts on this cell, per unit volume.</summary>
    public static Amounts Force(DiscreteFlow flow, Face face)
    {
        if (!WallsOf(flow.Grid).Contains(face))
        {
            return Amounts.None;
        }

        var (state, normal) = (flow.Cell.StoredState, flow.Mesh.Axes[face.Axis].EndNormal);
        var along = flow.Mesh.ActiveAxes.Where(axis => axis.IsCurved && axis.Number != face.Axis).ToList();

        // v·∇n: how fast the wall's normal turns for the fluid that passes.
        Expr[] turning = [.. normal.Select(part => Sum(along.Select(
            axis => Dot(state.Velocity, axis.Gradient()) * Differences.Central(part, axis.Number, order: 2))))];
        var lack = flow.Mesh.ByDepth(face, depth => 1 - Closure.MirroredSlope(flow.Scheme.Order, depth));
        var (centripetal, across) = (Dot(state.Velocity, turning), Dot(state.Velocity, normal));
        var force = normal.Zip(turning, (n, turn) => lack * state.Density * (across * turn - centripetal * n));
        return Amounts.OfFlow(0, force.Select(part => Seldom(Abs(lack), part, 0)), 0);
    }

    public override Amounts Source(DiscreteFlow flow) =>
        Amounts.Total(WallsOf(flow.Grid).Select(face => Force(flow, face)));

    private static IEnumerable<Face> WallsOf(Grid grid) => grid.Ends<Boundary>()
        .Where(end => grid[end.Face.Axis].IsCurved && end.End.Halo == EdgeRule.Mirror)
        .Select(end => end.Face);
}
