using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fluxes;

/// <summary>
/// Ranocha's flux for ideal gases (2020, doi:10.1007/978-3-030-39647-3_42): conserves entropy, is kinetic-energy
/// consistent and keeps a uniform pressure. It is what KEEP-DG with the Itoh-Abe gradient becomes for them.
/// </summary>
internal sealed record Ranocha : KeepFlux
{
    public override (Expr Density, Expr Energy) Means(Properties fluid, FlowState left, FlowState right) => (
        LogarithmicMean.Of(left.Density, right.Density),
        left[fluid.Cv] / LogarithmicMean.Of(1 / left.Temperature, 1 / right.Temperature));
}
