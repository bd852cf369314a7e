using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fluxes;

/// <summary>
/// KEEP-S: the energy mean is solved from Tadmor's condition, which is singular at equal temperatures. There it gives
/// way to KEEP-Q; just outside that switch the mean can be far from either state's energy. See Klein et al.
/// (arXiv:2603.15112).
/// </summary>
internal sealed record KeepS : KeepFlux
{
    /// <summary>In K. Below this jump, the division by it would magnify any error without bound.</summary>
    private const double SmallestJump = 1e-3;

    public override (Expr Density, Expr Energy) Means(Properties fluid, FlowState left, FlowState right)
    {
        var (rho, arithmetic) = new KeepQ().Means(fluid, left, right);
        var (T1, T2) = (left.Temperature, right.Temperature);
        var solved = (Jump(fluid.GibbsEnergy) - Jump(fluid.Pressure) / rho) * (T1 * T2) / (T1 - T2);
        return (rho, If(IsSingular(left, right), arithmetic, solved));

        Expr Jump(Expr f) => right[f / Symbols.Temperature] - left[f / Symbols.Temperature];
    }

    public override Expr IsSwitched(FlowState left, FlowState right) => If(IsSingular(left, right), 1, 0);

    private static Condition IsSingular(FlowState left, FlowState right) =>
        Abs(right.Temperature - left.Temperature) <= SmallestJump;
}
