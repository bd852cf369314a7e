using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fluxes;

/// <summary>
/// KEEP-DG of Klein et al. (arXiv:2603.15112): conserves entropy for any equation of state and has no singularity. It
/// adds no dissipation, so alone it cannot take a shock.
/// </summary>
internal sealed record KeepDg(IThermodynamicGradient Gradient) : KeepFlux
{
    public override (Expr Density, Expr Energy) Means(Properties fluid, FlowState left, FlowState right) =>
        Gradient.Means(fluid, left, right);

    public override IEnumerable<Expr> PartialDensities(Properties fluid, FlowState left, FlowState right) =>
        Gradient is ItohAbe { Switch: var limit } && fluid.Fractions.Count > 0
            ? new MixtureMeans(fluid, left, right, limit).PartialDensities
            : [];
}
