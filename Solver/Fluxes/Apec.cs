using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fluxes;

/// <summary>
/// The flux of Terashima, Ly and Ihme (J. Comput. Phys. 524, 113701, 2025). Its mean of ρe follows the isobar between
/// the two states, so a moving interface disturbs the pressure less. It does not conserve entropy.
/// </summary>
internal sealed record Apec : KeepFlux
{
    public override (Expr Density, Expr Energy) Means(Properties fluid, FlowState left, FlowState right)
    {
        var energy = Symbols.Density * fluid.InternalEnergy;
        var rho = Mean(left.Density, right.Density);
        Expr[] densities = [Symbols.Density, .. fluid.Fractions.Select(Y => Symbols.Density * Y)];
        var bend = Sum(fluid.EnergyDensityAlongIsobar.Zip(
            densities, (slope, density) => (right[slope] - left[slope]) * (right[density] - left[density]))) / 4;
        return (rho, (Mean(left[energy], right[energy]) - bend) / rho);
    }
}
