using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// The weight of the fluid between the very pairs of cells that convection couples, so that it cancels their pressure
/// differences in an isothermal column. The energy gains the force's work in each cell, which leaves entropy alone.
/// </summary>
/// <param name="Acceleration">Along each axis, in m/s², in position and time.</param>
internal sealed record Gravity(IReadOnlyList<Expr> Acceleration) : Term
{
    public static Gravity? Read(TermInput input) =>
        input.Case["sources"]["gravity"].Vector(Variables.SpaceTimeAndState) is [_, ..] formulas
            ? new([.. formulas.Select(formula => AtRest(formula.Value))])
            : null;

    /// <summary>
    /// The part of a formula that is taken between pairs: its value at rest, unless that depends on the state too.
    /// Drag and rotation belong to single cells, so the rest is a force of <see cref="VolumeSources"/>.
    /// </summary>
    public static Expr AtRest(Expr formula)
    {
        var still = formula.Substitute(Symbols.Velocity, [0, 0, 0]);
        bool hasNoValue = still != formula && Graph.Nodes([still]).Exists(node => !double.IsFinite(node.Value ?? 0));
        bool hasState = still.DependsOn(Symbols.Density, Symbols.Temperature)
            || Graph.Nodes([still]).Exists(Composition.IsVariable);
        return hasNoValue || hasState ? 0 : still;
    }

    /// <summary>fᵢ = (1/Δx) Σ aᵣ [w(i, i + r) + w(i − r, i)], with the weight w of a pair.</summary>
    public override Amounts Source(DiscreteFlow flow)
    {
        Expr[] force = [.. flow.Mesh.ActiveAxes.Select(
            part => Sum(flow.Mesh.ActiveAxes.Select(axis => Force(flow, axis, part.Number))))];
        return Amounts.OfFlow(0, force, Dot(flow.Cell.StoredState.Velocity, force));
    }

    /// <summary>
    /// KEEP-DG's mean is Δp/Δg on an isotherm, which is what balances. With that flux it also carries the mass, so that
    /// the work is exactly what the potential energy loses.
    /// </summary>
    private static Expr MeanDensity(DiscreteFlow flow, Index3 there)
    {
        var flux = flow.Scheme.Flux as KeepDg ?? new KeepDg(new ItohAbe());
        var (density, _) = flux.Means(flow.Properties, flow.Cell.StoredState, flow.Cell.At(there));
        return Stencil.ComputeOncePerCell([density])[0];
    }

    /// <summary>At an end that repeats its last cell, the pairs are closed as those of the pressure are.</summary>
    private Expr Force(DiscreteFlow flow, MeshAxis axis, int part)
    {
        Expr Borne(int r) => Weight(flow, axis, r) * axis.Between(flow.Cell.State.Velocity, r).Area[part];
        Expr OverPairs(Func<Expr, int, Expr> read) => Sum(
            Differences.Weights(flow.Scheme.Order).Select((a, r) => 2 * a * read(Borne(r + 1), r + 1)));
        var ends = flow.Grid.Ends<Boundary>()
            .Where(end => end.Face.Axis == axis.Number && end.End.Halo == EdgeRule.Repeat).ToList();
        var across = Sum(ends.Select(
            end => If(flow.Mesh.IsBeside(end.Face), OverPairs((w, r) => Pairs.Across(w, end.Face, r)), 0)));
        return (1 + Sum(ends.Select(end => end.End.Gain(flow, end.Face))))
            * (OverPairs((w, r) => Pairs.Share(w, axis, r)) + axis.PerVolume * across / 2);
    }

    /// <summary>w(i, j) = ρ̃ ḡ·(xⱼ − xᵢ), per unit area, from this cell to the one at a distance.</summary>
    private Expr Weight(DiscreteFlow flow, MeshAxis axis, int distance)
    {
        var mean = Acceleration
            .Select(g => flow.Here(g.Substitute(Symbols.Position, [.. flow.Mesh.Axes.Select(x => x.ImagePosition)])))
            .Select(g => Mean(g.Stored(), g.At(axis.Number, distance)));
        return MeanDensity(flow, Index3.Along(axis.Number, distance)) * Dot(mean, axis.Separation(distance));
    }
}
