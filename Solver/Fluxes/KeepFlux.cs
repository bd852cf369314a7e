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

    public Expr[] Flux(Properties fluid, FlowState left, FlowState right, int axis)
    {
        var (rho, e) = Means(fluid, left, right);
        var (p1, p2) = (left[fluid.Pressure], right[fluid.Pressure]);
        var v = left.Velocity.Zip(right.Velocity, Mean).ToArray();
        var mass = rho * v[axis];
        var momentum = v.Select((component, k) => mass * component + (k == axis ? Mean(p1, p2) : 0));
        var pressureWork = Mean(p1 * right.Velocity[axis], p2 * left.Velocity[axis]);
        var energy = mass * (e + 0.5 * Dot(left.Velocity, right.Velocity)) + pressureWork;
        return [mass, .. momentum, energy, .. PartialDensities(fluid, left, right).Select(mean => mean * v[axis])];
    }
}
