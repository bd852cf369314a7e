using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fluxes;

/// <summary>
/// Chandrashekar's flux for ideal gases (2013, doi:10.4208/cicp.170712.010313a). It conserves entropy and convects
/// kinetic energy without loss, but its pressure is not the arithmetic mean, so its pressure work is not that of the
/// KEEP fluxes.
/// </summary>
internal sealed record Chandrashekar : ITwoPointFlux
{
    public Expr[] Flux(Properties fluid, FlowState left, FlowState right, int axis)
    {
        var (rho, e) = new Ranocha().Means(fluid, left, right);
        var beta = Mean(1 / left.Temperature, 1 / right.Temperature);
        var p = fluid.Substance.GasConstant * Mean(left.Density, right.Density) / beta;
        var v = left.Velocity.Zip(right.Velocity, Mean).ToArray();
        var mass = rho * v[axis];
        var momentum = v.Select((component, k) => mass * component + (k == axis ? p : 0)).ToArray();
        return [mass, .. momentum, mass * (e - Mean(left.KineticEnergy, right.KineticEnergy)) + Dot(v, momentum)];
    }
}
