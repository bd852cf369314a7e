using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Transport;

/// <summary>
/// The correlations of Friend, Ely and Ingham for methane (1989, doi:10.1063/1.555828) and ethane (1991,
/// doi:10.1063/1.555881), as properties. Viscosities are in Pa s, and conductivities in W/(m K).
/// </summary>
internal static class Friend
{
    // ε/k in K.
    private const double MethaneWell = 174;
    private const double EthaneWell = 245;

    private const double MethaneTc = 190.55;

    /// <summary>Within this share of methane's critical temperature and density, a scaled equation gives χ.</summary>
    private const double ScaledRegion = 0.03;

    /// <summary>That equation has a limit on the critical isochore, which is taken this far from it.</summary>
    private const double OffIsochore = 1e-9;

    private static readonly Expr T = Symbols.Temperature;

    public static Expr EthaneDiluteViscosity() => 12.0085e-6 * DiluteShape(T / EthaneWell);

    public static Expr EthaneDenseViscosity(Expr moles) => 15.977e-6 * ExcessShape(
        moles / 6870,
        305.33 / T,
        [
            0.47177003, -0.23950311, 0.39808301, -0.27343335, 0.35192260, -0.21101308, -0.00478579, 0.07378129,
            -0.030435255, -0.30435286, 0.001215675,
        ]);

    public static Expr EthaneDiluteConductivity(Properties fluid) =>
        276.505 * EthaneDiluteViscosity() * Eucken(fluid, 1.7104147 - 0.6936482 * EthaneWell / T);

    /// <summary>Its enhancement was fitted with the paper's own viscosity, and so takes no other.</summary>
    public static Expr MethaneConductivity(Properties fluid)
    {
        var (delta, tau) = (Symbols.Density / (10139 * fluid.Substance.MolarMass), MethaneTc / T);
        var diluteViscosity = 10.5e-6 * DiluteShape(T / MethaneWell);
        double[] g =
        [
            0.41250137, -0.14390912, 0.10366993, 0.40287464, -0.24903524, -0.12953131, 0.06575776, 0.02566628,
            -0.03716526, -0.38798341, 0.03533815,
        ];
        var viscosity = diluteViscosity + 12.149e-6 * ExcessShape(delta, tau, g);

        // Inside the dome the vapour's term goes on as at saturation, and so meets the liquid's without a jump.
        var vapour = Min(1, Max(SaturatedMethaneVapour(), delta));
        var excess = Polynomial(delta, 0, 2.4149207, 0, 0.55166331, -0.52837734, 0.24465507)
            + tau * Pow(delta, 4) * (0.073809553 - 0.047613626 * delta) + 1.5554612 * Square(delta) / vapour;
        return 518.28 * diluteViscosity * Eucken(fluid, 1.458850 - 0.4377162 * MethaneWell / T)
            + 6.29638e-3 * excess + MethaneEnhancement(fluid, delta, tau) / viscosity;
    }

    /// <summary>√t over the collision integral, at t = kT/ε.</summary>
    private static Expr DiluteShape(Expr t) => Pow(t, -0.5) * Polynomial(
        Pow(t, 1.0 / 3),
        [
            -3.0328138281, 16.918880086, -37.189364917, 41.288861858, -24.615921140, 8.9488430959, -1.8739245042,
            0.20966101390, -9.6570437074e-3,
        ]);

    private static Expr ExcessShape(Expr delta, Expr tau, double[] g)
    {
        var numerator = delta * (g[0] + g[1] * tau)
            + Square(delta) * (g[2] + g[3] * tau + g[4] * Pow(tau, 1.5))
            + Pow(delta, 3) * (g[5] + g[6] * Square(tau))
            + Pow(delta, 4) * (g[7] + g[8] * tau);
        return numerator / (1 + delta * (g[9] + g[10] * tau));
    }

    /// <summary>A dilute gas's λ/(μ R): translation, and a weight times the internal heat capacity.</summary>
    private static Expr Eucken(Properties fluid, Expr weight) =>
        3.75 + weight * (fluid.Cv.Of(0, T) / fluid.Substance.GasConstant - 1.5);

    /// <summary>Over ρc, and 1 above Tc (Setzmann and Wagner 1991, doi:10.1063/1.555898).</summary>
    private static Expr SaturatedMethaneVapour()
    {
        var theta = 1 - T / 190.564;
        var sixth = Pow(theta, 1.0 / 6);
        var logarithm = -1.8802840 * Pow(theta, 0.354) - 2.8526531 * Pow(sixth, 5) - 3.0006480 * Pow(sixth, 9)
            - 5.2511690 * Pow(sixth, 15) - 13.191869 * Pow(sixth, 25) - 37.553961 * Pow(sixth, 47);
        return Seldom(If(theta > 0, 1, 0), Exp(logarithm), 1);
    }

    /// <summary>The enhancement times the viscosity. Zero in unstable states.</summary>
    private static Expr MethaneEnhancement(Properties fluid, Expr delta, Expr tau)
    {
        var (rho, R) = (Symbols.Density, fluid.Substance.GasConstant);
        var (dT, dRho) = (1 - T / MethaneTc, 1 - delta);
        var chi = Seldom(
            If(Max(Abs(dT), Abs(dRho)) < ScaledRegion, 1, 0),
            ScaledSusceptibility(dT, Abs(dRho) + OffIsochore),
            0.28631 * R * MethaneTc * delta / fluid.PressureByDensity);
        var damping = Exp(-2.646 * Sqrt(Abs(dT)) - 2.678 * Square(dRho) + 0.637 * dRho);
        var strength = Square(fluid.PressureByTemperature / (R * rho * tau));
        return If(chi > 0, 91.855e-9 * strength * Pow(chi, 0.4681) * damping, 0);
    }

    private static Expr ScaledSusceptibility(Expr dT, Expr dRho)
    {
        const double Beta = 0.355;
        var x = dT * Pow(dRho, -1 / Beta);
        var fromSaturation = 1 - 6.098 * x;
        var theta = 1 + If(fromSaturation > 0, 0.287 * Pow(fromSaturation, 2 * Beta), 0);
        return 0.1133 * Pow(dRho, -3.352) * Pow(theta, 0.732) / (theta - 1.401 * x * (theta + 0.535));
    }
}
