using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Terms;

/// <summary>Newton's stress and the fluxes of Fourier and Fick, on the face after this cell along an axis n.</summary>
internal sealed class MolecularFluxes(DiscreteFlow flow)
{
    private readonly Expr viscosity = flow.Cell.State[flow.Fluid.Viscosity];
    private readonly Expr bulkViscosity = flow.Cell.State[flow.Fluid.BulkViscosity];
    private readonly Expr conductivity = flow.Cell.State[flow.Fluid.Conductivity];

    /// <summary>The cell's temperature, with the conditions of the ends in the halo.</summary>
    public Expr Temperature { get; } = Boundary.Extend(
        flow, flow.Cell.State.Temperature, (end, face, copy) => end.TemperatureBehind(flow, face, copy));

    /// <summary>Its velocity, likewise.</summary>
    public IReadOnlyList<Expr> Velocity { get; } = [.. flow.Cell.State.Velocity.Select(
        (v, k) => Boundary.Extend(flow, v, (end, face, copy) => end.VelocityBehind(flow, face, k, copy)))];

    /// <summary>The φ of a carried field, likewise.</summary>
    public Expr PerMass(Field field) => Boundary.Extend(
        flow, flow.Cell.PerMass(field), (end, face, copy) => end.CarriedBehind(flow, face, field, copy));

    /// <summary>τᵢₙ = μ (∂ₙvᵢ + ∂ᵢvₙ) + (ζ − ⅔ μ) (∇·v) δᵢₙ.</summary>
    public Expr[] Stress(MeshAxis normal)
    {
        int order = Math.Min(flow.Scheme.Order, 4);
        var toWall = Extrapolation(normal, end => end.IsNoSlip);
        Expr Gradient(int component, int along) => along == normal.Number
            ? Staggered.Across(Velocity[component], normal, toWall)
            : Staggered.Along(Velocity[component], normal, flow.Mesh.Axes[along], order);
        var mu = Staggered.PositiveOnFace(viscosity, normal, toWall);
        var divergence = Sum(Velocity.Select((_, k) => Gradient(k, k)));
        var compression = (Staggered.PositiveOnFace(bulkViscosity, normal, toWall) - 2.0 / 3 * mu) * divergence;
        return [.. Velocity.Select((_, k) =>
            mu * (Gradient(k, normal.Number) + Gradient(normal.Number, k)) + (k == normal.Number ? compression : 0))];
    }

    /// <summary>κ ∂T/∂n: minus the heat flux. One that a wall prescribes is exact with no extrapolation.</summary>
    public Expr Conduction(MeshAxis normal)
    {
        var toWall = Extrapolation(normal, end => end.IsIsothermal);
        return Staggered.PositiveOnFace(conductivity, normal, toWall) * Staggered.Across(Temperature, normal, toWall);
    }

    /// <summary>ρD ∂φ/∂n, from the cell's ρD: minus the flux of a carried field.</summary>
    public Expr Spreading(Field field, Expr coefficient, MeshAxis normal)
    {
        var toWall = Extrapolation(normal, end => end.Holds(field));
        return Staggered.PositiveOnFace(coefficient, normal, toWall) * Staggered.Across(PerMass(field), normal, toWall);
    }

    /// <summary>τᵢₙ vᵢ.</summary>
    public Expr Work(MeshAxis normal) => Dot(Stress(normal), Velocity.Select(v => Staggered.OnFace(v, normal)));

    /// <summary>
    /// The weight that carries slopes and coefficients on to the faces of the ends that hold a value, and 0 on other
    /// faces. It may differ from patch to patch. It needs a mirror image, which a face with an open patch lacks.
    /// </summary>
    private Expr Extrapolation(MeshAxis normal, Func<Boundary, bool> holdsValue) => Sum(
        from end in flow.Grid.Ends<Boundary>()
        where end.Face.Axis == normal.Number && end.End.Halo == EdgeRule.Mirror
        select end.End.Where(flow, end.Face, holdsValue) * normal.ExtrapolationTo(end.Face));
}
