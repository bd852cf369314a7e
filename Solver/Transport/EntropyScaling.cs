using ClusterFlow.Solver.Thermodynamics.Reference;

namespace ClusterFlow.Solver.Transport;

/// <summary>
/// Viscosity as one function of density times residual entropy: Bell and Laesecke (2016, 16th International
/// Refrigeration and Air Conditioning Conference at Purdue).
/// </summary>
internal static class EntropyScaling
{
    /// <summary>Of the step from the vapour's branch to the liquid's.</summary>
    private const double Steepness = 100;

    /// <summary>In Pa s, as a property.</summary>
    public static Expr Viscosity(Coefficients c, ReferenceEquation fluid)
    {
        var alpha = ResidualEnergy.Of(fluid);
        var entropy = -fluid.Substance.GasConstant * (alpha + alpha.ScaledDerivative(Symbols.Temperature));
        var x = Symbols.Density * entropy / c["rhosr_critical"];
        var liquid = 1 / (1 + Exp(Steepness * (c["x_crossover"] - x)));
        Expr Branch(string name) => Polynomial(x, c.Column(name));
        var universal = Exp(liquid * Branch("c_liq") + (1 - liquid) * Branch("c_vap"));
        return LennardJones.OrEstimate(c, fluid).Viscosity(fluid.Substance.MolarMass) * (1 + c["C"] * (universal - 1));
    }
}
