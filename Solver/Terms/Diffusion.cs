using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// Viscous stress and heat conduction on faces, in conservative form. Staggered differences damp the shortest waves.
/// They are of second order with a second-order scheme and beside no-slip walls and open ends, else of fourth.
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
        // A light cell beside a dense one answers to the coefficient of the face between them, not to its own.
        Expr OnFaces(Expr property) => flow.Cell.State[property] is var own && own.Value is not null ? own
            : flow.Mesh.ActiveAxes
                .Select(axis => Mean(own.Stored(), Mean(own.At(axis.Number, -1), own.At(axis.Number, 1))))
                .Aggregate(Max);
        var (fluid, rho) = (flow.Fluid, flow.Cell.StoredState.Density);
        var viscous = (4.0 / 3 * OnFaces(fluid.Viscosity) + OnFaces(fluid.BulkViscosity)) / rho;
        var thermal = OnFaces(fluid.Conductivity) * flow.Cell.InverseHeatCapacity;
        return new Rates { Diffusion = DecayRate(flow, Max(viscous, thermal)) };
    }
}
