namespace ClusterFlow.Solver.Transport;

/// <summary>
/// R23: Shan, Penoncello and Jacobsen (2000, ASHRAE Transactions 106). One form serves both coefficients: a blend of
/// the dilute gas with a liquid of Eyring's rate theory, and a peak at the critical point.
/// </summary>
internal static class Trifluoromethane
{
    private static readonly Expr T = Symbols.Temperature;

    /// <summary>In Pa s, as a property, from the molar density.</summary>
    public static Expr Viscosity(Expr moles)
    {
        var logOmega = Polynomial(Log(T / 243.91), 0.4425728, -0.5138403, 0.1547566, -0.02821844, 0.001578286);
        var gas = 1.25 * 0.021357 / (0.4278 * 0.4278) * Sqrt(70.014 * T) * Exp(-logOmega);
        return 1e-6 * new Form(1.3163, 0.1832, 771.23, 32.174, 3.967).Of(gas, 1e-3 * moles);
    }

    /// <summary>In W/(m K), as a property, from the molar density.</summary>
    public static Expr Conductivity(Expr moles) =>
        1e-3 * new Form(0.94215, 0.14914, 2508.58, 68.345, 25).Of(0.05366 * T - 2.5370, 1e-3 * moles);

    /// <summary>The paper's C₁, C₂, ΔG* in J/mol, ρ_L in mol/dm³, and the height of the peak.</summary>
    private sealed record Form(double Exponent, double Factor, double Barrier, double Packed, double Peak)
    {
        public Expr Of(Expr gas, Expr rho)
        {
            var (filled, free) = (rho / Packed, 1 - rho / Packed);
            var liquid = Factor * Packed / free * Sqrt(T) * Exp(Barrier / 8.31451 * filled / (free * T));
            return Pow(free, Exponent) * gas + Pow(filled, Exponent) * liquid
                + Peak / (Cosh(rho - 7.5114) * Cosh(T - 299.2793));
        }
    }
}
