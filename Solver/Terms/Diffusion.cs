using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// Viscous stress and heat conduction on faces, in conservative form. Staggered differences damp the shortest waves.
/// They are of second order with a second-order scheme. Else they are of fourth, but for the two faces nearest to an
/// end that is no plane of symmetry: at a wall that leaves errors of third order.
/// </summary>
internal sealed record Diffusion : Term
{
    /// <summary>Gershgorin's bound on the decay rate of anything that spreads with a diffusivity, in m²/s.</summary>
    public static Expr DecayRate(DiscreteFlow flow, Expr diffusivity) => Staggered.LargestEigenvalue(flow.Scheme.Order)
        * diffusivity * Sum(flow.Mesh.ActiveAxes.Select(axis => axis.InverseSpacingSquared));

    public override Amounts FaceFlux(DiscreteFlow flow, MeshAxis axis)
    {
        var fluxes = new MolecularFluxes(flow);
        return Amounts.OfFlow(
            0, fluxes.Stress(axis).Select(stress => -stress), -(fluxes.Work(axis) + fluxes.Conduction(axis)));
    }

    public override Rates Rates(DiscreteFlow flow)
    {
        Expr OnFaces(Expr property) => flow.Cell.State[property] is var own && own.Value is not null ? own
            : flow.Mesh.ActiveAxes.Select(axis => FeltAlong(axis, own)).Aggregate(Max);
        var (fluid, rho) = (flow.Fluid, flow.Cell.StoredState.Density);
        var viscous = (4.0 / 3 * OnFaces(fluid.Viscosity) + OnFaces(fluid.BulkViscosity)) / rho;
        var thermal = OnFaces(fluid.Conductivity) * flow.Cell.InverseHeatCapacity;
        return new Rates { Diffusion = DecayRate(flow, Max(viscous, thermal)) };
    }

    /// <summary>
    /// A cell answers to the coefficients on its faces, not to its own. They are larger in a light cell beside a dense
    /// one, and can be so on a wall, to which they are extrapolated.
    /// </summary>
    private static Expr FeltAlong(MeshAxis axis, Expr coefficient)
    {
        var own = coefficient.Stored();
        var neighbours = Mean(coefficient.At(axis.Number, -1), coefficient.At(axis.Number, 1));
        var toWall = axis.Table(i => Math.Max(axis.Metrics.Extrapolation(i - 1), axis.Metrics.Extrapolation(i)));
        var mean = Mean(own, neighbours);
        return toWall.Value == 0 ? mean : If(toWall > 0, Max(mean, own + 2 * toWall * (own - neighbours)), mean);
    }
}
