using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fluxes;

/// <summary>
/// A symmetric numerical flux of the Euler equations. Write it plainly in the two states: the solver finds what
/// depends on one state alone, and computes that once per cell.
/// </summary>
internal interface ITwoPointFlux
{
    /// <summary>The fluxes of mass, each momentum, total energy and any species but the last.</summary>
    Expr[] Flux(Properties fluid, FlowState left, FlowState right, Crossing crossing);

    /// <summary>The same per unit area along a Cartesian axis.</summary>
    sealed Expr[] Flux(Properties fluid, FlowState left, FlowState right, int axis) =>
        Flux(fluid, left, right, Crossing.Along(axis, left.Velocity, right.Velocity));

    /// <summary>For a flux that gives way to another near a singularity, 1 where it does and else 0.</summary>
    Expr? IsSwitched(FlowState left, FlowState right) => null;
}
