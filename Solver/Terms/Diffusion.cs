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

    /// <summary>The largest value of a cell's coefficient that the cell feels along any axis.</summary>
    public static Expr OnFaces(DiscreteFlow flow, Expr coefficient) => coefficient.Value is not null
        ? coefficient
        : flow.Mesh.ActiveAxes.Select(axis => FeltAlong(axis, coefficient)).Aggregate(Max);

    public override Amounts FaceFlux(DiscreteFlow flow, MeshAxis axis)
    {
        var fluxes = new MolecularFluxes(flow);
        return Amounts.OfFlow(
            0, fluxes.Stress(axis).Select(stress => -stress), -(fluxes.Work(axis) + fluxes.Conduction(axis)));
    }

    public override Rates Rates(DiscreteFlow flow)
    {
        Expr Felt(Expr property) => OnFaces(flow, flow.Cell.State[property]);
        var (fluid, rho) = (flow.Fluid, flow.Cell.StoredState.Density);
        var viscous = (4.0 / 3 * Felt(fluid.Viscosity) + Felt(fluid.BulkViscosity)) / rho;
        var thermal = Felt(fluid.Conductivity) * flow.Cell.InverseHeatCapacity;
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
