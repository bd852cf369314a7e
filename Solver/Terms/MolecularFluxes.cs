using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Terms;

/// <summary>Newton's stress and Fourier's heat flux, on the face after this cell along an axis n.</summary>
internal sealed class MolecularFluxes(DiscreteFlow flow)
{
    private readonly Expr viscosity = flow.Cell.State[flow.Fluid.Viscosity];
    private readonly Expr bulkViscosity = flow.Cell.State[flow.Fluid.BulkViscosity];
    private readonly Expr conductivity = flow.Cell.State[flow.Fluid.Conductivity];

    private readonly Expr temperature = Boundary.Extend(
        flow, flow.Cell.State.Temperature, (end, face, copy) => end.TemperatureBehind(flow, face, copy));

    /// <summary>The cell's velocity, with the conditions of the ends in the halo.</summary>
    public IReadOnlyList<Expr> Velocity { get; } = [.. flow.Cell.State.Velocity.Select(
        (v, k) => Boundary.Extend(flow, v, (end, face, copy) => end.VelocityBehind(flow, face, k, copy)))];

    /// <summary>τᵢₙ = μ (∂ₙvᵢ + ∂ᵢvₙ) + (ζ − ⅔ μ) (∇·v) δᵢₙ.</summary>
    public Expr[] Stress(MeshAxis normal)
    {
        int order = Math.Min(flow.Scheme.Order, 4);
        Expr Gradient(int component, int along) => along == normal.Number
            ? Staggered.Across(Velocity[component], normal)
            : Staggered.Along(Velocity[component], normal, flow.Mesh.Axes[along], order);
        var mu = Staggered.PositiveOnFace(viscosity, normal);
        var divergence = Sum(Velocity.Select((_, k) => Gradient(k, k)));
        var compression = (Staggered.PositiveOnFace(bulkViscosity, normal) - 2.0 / 3 * mu) * divergence;
        return [.. Velocity.Select((_, k) =>
            mu * (Gradient(k, normal.Number) + Gradient(normal.Number, k)) + (k == normal.Number ? compression : 0))];
    }

    /// <summary>κ ∂T/∂n: minus the heat flux.</summary>
    public Expr Conduction(MeshAxis normal) =>
        Staggered.PositiveOnFace(conductivity, normal) * Staggered.Across(temperature, normal);

    /// <summary>τᵢₙ vᵢ.</summary>
    public Expr Work(MeshAxis normal) => Dot(Stress(normal), Velocity.Select(v => Staggered.OnFace(v, normal)));
}
