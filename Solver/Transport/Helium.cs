using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Transport;

/// <summary>
/// Normal helium-4: the viscosity of Arp, McCarty and Friend (1998, NIST Technical Note 1334), and the conductivity of
/// Hands and Arp (1981, doi:10.1016/0011-2275(81)90211-3).
/// </summary>
internal static class Helium
{
    // The critical point of the conductivity's scaled equation, which is not that of today's equation of state.
    private const double Tc = 5.18992;
    private const double RhoC = 69.158;
    private const double Pc = 2.2746e5;

    /// <summary>Added to a distance from that point or from vacuum, it keeps the logarithm finite.</summary>
    private const double Least = 1e-12;

    private static readonly Expr Rho = Symbols.Density;
    private static readonly Expr T = Symbols.Temperature;

    /// <summary>In Pa s, as a property. The correlation is in micropoise and g/cm³.</summary>
    public static Expr Viscosity()
    {
        var x = Log(Min(T, 300));
        Expr Fit(params double[] c) => Polynomial(x, c) * (1 / x);
        var cold = Exp(Fit(-0.135311743, 1.00347841, 1.20654649, -0.149564551, 0.0125208416));
        var warm = 196 * Pow(T, 0.71938) * Exp(Polynomial(1 / T, -4.1249, 12.451, -295.67));
        var B = Fit(-47.5295259, 87.6799309, -42.0741589, 8.33128289, -0.589252385);
        var C = Fit(547.309267, -904.870586, 431.404928, -81.4504854, 5.37008433);
        var D = Fit(-1684.39324, 3331.08630, -1632.19172, 308.804413, -20.2936367);
        var rho = 1e-3 * Rho;

        // The two laws of the dilute gas do not meet, so NIST's tables pass from one to the other over 100 to 110 K.
        var share = Clamp((T - 100) / 10, 0, 1);
        return 1e-7 * (cold * Exp(rho * (B + rho * (C + rho * D))) + share * (warm - cold));
    }

    /// <summary>In W/(m K), as a property.</summary>
    public static Expr Conductivity(Properties fluid, Expr viscosity)
    {
        var dilute = 2.7870034e-3 * Pow(T, 0.7034007057)
            * Exp(Polynomial(1 / T, 0, 3.739232544, -26.20316969, 59.82252246, -49.26397634));
        var root = Pow(T, 1.0 / 3);
        var linear = Polynomial(root, 1.862970530e-4, -1.427549651e-4, 3.290833592e-5, -7.275964435e-7);
        var logarithmic = Polynomial(root, 7.087321137e-6, -6.013335678e-6, 8.067145814e-7) + 3.995125013e-7 * (1 / T);
        var cubic = Polynomial(root, -5.213335363e-8, 4.492659933e-8, -5.924416513e-9);
        var excess = Rho * (linear + Rho * (logarithmic * Log(Rho / 68 + Least) + Rho * cubic));
        return dilute + excess + Seldom(If(T > 3.5, If(T < 12, 1, 0), 0), Enhancement(fluid, viscosity), 0);
    }

    /// <summary>With the amplitude that NIST uses, which gives the paper's tables. Zero in unstable states.</summary>
    private static Expr Enhancement(Properties fluid, Expr viscosity)
    {
        var (dT, dRho) = (Abs(1 - T / Tc), Abs(1 - Rho / RhoC) + Least);
        var W = Square(dT / 0.2) + Square(dRho / 0.25);
        var classical = 1 / (Rho * fluid.PressureByDensity);
        var compressibility = If(W < 1, W * classical + (1 - W) * ScaledCompressibility(dT, dRho), classical);
        var enhancement = 3.4685233e-17 * 3.726229668 * Sqrt(compressibility)
            * Square(T * fluid.PressureByTemperature) / (Rho * viscosity)
            * Exp(-18.66 * Square(dT) - 4.25 * Pow(dRho, 4));
        return If(Rho * fluid.PressureByDensity > 0, enhancement, 0);
    }

    /// <summary>In 1/Pa, from the scaled equation of state Δμ = Δρ^δ h(x).</summary>
    private static Expr ScaledCompressibility(Expr dT, Expr dRho)
    {
        const double Beta = 0.3554, Gamma = 1.1743, Delta = 4.304;
        var x = Expr.Variable("<scaling variable>");
        var shifted = 1 + x / 0.392;
        var h = 2.8461 * shifted * Pow(1 + 0.27156 * Pow(shifted, 2 * Beta), (Gamma - 1) / (2 * Beta));
        var slope = (Delta * h - x * h.Derivative(x) / Beta).Substitute([x], [dT * Pow(dRho, -1 / Beta)]);
        return 1 / (Pc * Square(Rho / RhoC) * Pow(dRho, Delta - 1) * slope);
    }
}
