using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// Newton's stress and the fluxes of Fourier and Fick, on the face after this cell along an axis n, times its area.
/// </summary>
internal sealed class MolecularFluxes(DiscreteFlow flow)
{
    private readonly Expr viscosity = flow.Cell.State[flow.Fluid.Viscosity];
    private readonly Expr bulkViscosity = flow.Cell.State[flow.Fluid.BulkViscosity];
    private readonly Expr conductivity = flow.Cell.State[flow.Fluid.Conductivity];
    private readonly EndFaces ends = new(flow);

    private int Order => Math.Min(flow.Scheme.Order, 4);

    /// <summary>The cell's temperature, with the conditions of the ends in the halo.</summary>
    public Expr Temperature { get; } = Boundary.Extend(
        flow, flow.Cell.State.Temperature, (end, face, copy) => end.TemperatureBehind(flow, face, copy));

    /// <summary>Its velocity, likewise.</summary>
    public IReadOnlyList<Expr> Velocity { get; } = flow.Grid.Ends<Boundary>().Aggregate(
        flow.Cell.State.Velocity,
        (copy, end) => [.. end.End.VelocityBehind(flow, end.Face, copy)
            .Zip(copy, (behind, inside) => If(flow.Mesh.IsBehind(end.Face), behind, inside))]);

    /// <summary>The φ of a carried field, likewise.</summary>
    public Expr PerMass(Field field) => Boundary.Extend(
        flow, flow.Cell.PerMass(field), (end, face, copy) => end.CarriedBehind(flow, face, field, copy));

    /// <summary>τᵢₙ = μ (∂ₙvᵢ + ∂ᵢvₙ) + (ζ − ⅔ μ) (∇·v) δᵢₙ.</summary>
    public Expr[] Stress(MeshAxis normal)
    {
        var toWall = ends.Extrapolation(normal, end => end.IsNoSlip);
        Expr[][] gradient = [.. Velocity.Select(v => flow.Mesh.Gradient(
            axis => axis == normal ? Staggered.Across(v, normal, toWall) : Staggered.Along(v, normal, axis, Order),
            onFaceOf: normal))];
        var mu = Staggered.PositiveOnFace(viscosity, normal, toWall);
        var zeta = Staggered.PositiveOnFace(bulkViscosity, normal, toWall);
        return ends.WithoutShearOnSlip(Newton(gradient, normal.FaceArea, mu, zeta), normal);
    }

    /// <summary>The force of the stress of a gradient ∂vᵢ/∂xⱼ on an area.</summary>
    public static Expr[] Newton(Expr[][] gradient, IReadOnlyList<Expr> area, Expr mu, Expr zeta)
    {
        var compression = (zeta - 2.0 / 3 * mu) * Sum(gradient.Select((row, k) => row[k]));
        return [.. gradient.Select(
            (row, k) => mu * Dot(area, row.Select((part, j) => part + gradient[j][k])) + area[k] * compression)];
    }

    /// <summary>κ ∂T/∂n: minus the heat flux. One that a wall prescribes is exact with no extrapolation.</summary>
    public Expr Conduction(MeshAxis normal) => Down(Temperature, conductivity, normal, end => end.IsIsothermal);

    /// <summary>ρD ∂φ/∂n, from the cell's ρD: minus the flux of a carried field.</summary>
    public Expr Spreading(Field field, Expr coefficient, MeshAxis normal) =>
        Down(PerMass(field), coefficient, normal, end => end.Holds(field));

    /// <summary>∂q/∂n of a value that some ends hold, and whose flux the others set.</summary>
    public Expr Across(Expr value, MeshAxis normal, Func<Boundary, bool> holdsValue) =>
        WithSkew(Staggered.Across(value, normal, ends.Extrapolation(normal, holdsValue)), value, normal, holdsValue);

    /// <summary>The same at second order.</summary>
    public Expr Slope(Expr value, MeshAxis normal, Func<Boundary, bool> holdsValue) =>
        WithSkew(Staggered.Slope(value, normal), value, normal, holdsValue);

    /// <summary>τᵢₙ vᵢ.</summary>
    public Expr Work(MeshAxis normal) => Dot(Stress(normal), Velocity.Select(v => Staggered.OnFace(v, normal)));

    private Expr Down(Expr value, Expr coefficient, MeshAxis normal, Func<Boundary, bool> holdsValue) =>
        Staggered.PositiveOnFace(coefficient, normal, ends.Extrapolation(normal, holdsValue))
        * Across(value, normal, holdsValue);

    /// <summary>
    /// Where a grid line meets a face at a slant, the slopes along the face add to that across it; but not on an end
    /// that sets the flux.
    /// </summary>
    private Expr WithSkew(Expr across, Expr value, MeshAxis normal, Func<Boundary, bool> holdsValue)
    {
        Expr Coupling(MeshAxis axis) => Dot(normal.FaceArea, axis.Gradient(onFaceOf: normal));
        var along = Sum(flow.Mesh.ActiveAxes.Where(axis => axis != normal)
            .Select(axis => Coupling(axis) * Staggered.Along(value, normal, axis, Order)));
        return Coupling(normal) * across + (1 - ends.IsOn(normal, end => !holdsValue(end))) * along;
    }
}
