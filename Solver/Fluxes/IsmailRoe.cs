using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fluxes;

/// <summary>
/// Ismail and Roe's flux for ideal gases (2009, doi:10.1016/j.jcp.2009.04.021). It conserves entropy, but not kinetic
/// energy.
/// </summary>
internal sealed record IsmailRoe : ITwoPointFlux
{
    public Expr[] Flux(Properties fluid, FlowState left, FlowState right, Crossing crossing)
    {
        // The parameter vector is √(ρ/p) (1, v, p); a is its first entry and b its last.
        double R = fluid.Substance.GasConstant;
        var (a1, a2) = (1 / Sqrt(R * left.Temperature), 1 / Sqrt(R * right.Temperature));
        var (b1, b2) = (left.Density / a1, right.Density / a2);
        var (a, bLog) = (Mean(a1, a2), LogarithmicMean.Of(b1, b2));
        var v = left.Velocity.Zip(right.Velocity, (v1, v2) => Mean(a1 * v1, a2 * v2) / a).ToArray();
        var rho = a * bLog;
        var p = Mean(b1, b2) / a;

        // ρh, which is γ/(γ − 1) times the paper's p̂₂.
        var enthalpy = (left[fluid.Cv] / R + 0.5) * bLog / LogarithmicMean.Of(a1, a2) + 0.5 * p;
        var through = Mean(a1 * crossing.Left, a2 * crossing.Right) / a;
        var mass = rho * through;
        var momentum = v.Select((component, k) => mass * component + crossing.Area[k] * p);
        return [mass, .. momentum, through * enthalpy + 0.5 * mass * Dot(v, v)];
    }
}
