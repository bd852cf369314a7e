using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fluxes;

/// <summary>
/// The kinetic-energy-consistent form of Klein et al. (arXiv:2603.15112), which leaves the means ρ̃ and ẽ to choose.
/// With arithmetic means v̄ and p̄ and the normal velocity u, the fluxes are m = ρ̃ ū of mass, m v̄ + p̄ n of momentum,
/// and m (ẽ + ½ v₁·v₂) + ½ (p₁ u₂ + p₂ u₁) of energy.
/// </summary>
internal abstract record KeepFlux : ITwoPointFlux
{
    /// <summary>The means of density and of specific internal energy.</summary>
    public abstract (Expr Density, Expr Energy) Means(Properties fluid, FlowState left, FlowState right);

    /// <summary>For a mixture, the mean density of each species but the last. Each is carried like the mass.</summary>
    public virtual IEnumerable<Expr> PartialDensities(Properties fluid, FlowState left, FlowState right) =>
        left.Composition.Zip(right.Composition, (Y1, Y2) => Mean(left.Density * Y1, right.Density * Y2));

    public virtual Expr? IsSwitched(FlowState left, FlowState right) => null;

    public Expr[] Flux(Properties fluid, FlowState left, FlowState right, Crossing crossing)
    {
        var (rho, e) = Means(fluid, left, right);
        var (p1, p2) = (left[fluid.Pressure], right[fluid.Pressure]);
        var v = left.Velocity.Zip(right.Velocity, Mean).ToArray();
        var mass = rho * crossing.Mean;
        var momentum = v.Select((component, k) => mass * component + crossing.Area[k] * Mean(p1, p2));
        var pressureWork = Mean(p1 * crossing.Right, p2 * crossing.Left);
        var energy = mass * (e + 0.5 * Dot(left.Velocity, right.Velocity)) + pressureWork;
        var species = PartialDensities(fluid, left, right).Select(mean => mean * crossing.Mean);
        return [mass, .. momentum, energy, .. species];
    }
}
