using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fluxes;

/// <summary>
/// Chandrashekar's flux for ideal gases (2013, doi:10.4208/cicp.170712.010313a). It conserves entropy and convects
/// kinetic energy without loss, but its pressure is not the arithmetic mean, so its pressure work is not that of the
/// KEEP fluxes.
/// </summary>
internal sealed record Chandrashekar : ITwoPointFlux
{
    public Expr[] Flux(Properties fluid, FlowState left, FlowState right, Crossing crossing)
    {
        var (rho, e) = new Ranocha().Means(fluid, left, right);
        var beta = Mean(1 / left.Temperature, 1 / right.Temperature);
        var p = fluid.Substance.GasConstant * Mean(left.Density, right.Density) / beta;
        var v = left.Velocity.Zip(right.Velocity, Mean).ToArray();
        var mass = rho * crossing.Mean;
        var momentum = v.Select((component, k) => mass * component + crossing.Area[k] * p).ToArray();
        var work = Dot(v, momentum) + p * (crossing.Mean - Dot(v, crossing.Area));
        return [mass, .. momentum, mass * (e - Mean(left.KineticEnergy, right.KineticEnergy)) + work];
    }
}
