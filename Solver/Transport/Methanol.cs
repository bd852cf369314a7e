using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Transport;

/// <summary>
/// The viscosity of methanol, which passes from a virial series to Enskog's hard spheres: Xiang, Laesecke and Huber
/// (2006, doi:10.1063/1.2360605).
/// </summary>
internal static class Methanol
{
    // The Stockmayer potential: ε/k in K, σ in nm, and the reduced dipole moment.
    private const double WellDepth = 577.87;
    private const double Diameter = 0.3408;
    private const double Dipole = 0.4575;

    /// <summary>Avogadro's number times a cubic nanometre, in m³/mol.</summary>
    private const double MolarCubicNanometre = 6.02214076e-4;

    private static readonly Expr T = Symbols.Temperature;
    private static readonly Expr ReducedT = T / WellDepth;
    private static readonly Expr Delta = Symbols.Density / 273;

    /// <summary>In Pa s, as a property.</summary>
    public static Expr Viscosity(Substance substance)
    {
        var perCubicNanometre = MolarCubicNanometre * Symbols.Density / substance.MolarMass;
        var gasLike = 1 / (1 + Exp(5 * (Delta - 1)));
        return Dilute() * (gasLike * Virial(perCubicNanometre) + (1 - gasLike) * Enskog(perCubicNanometre));
    }

    private static Expr Dilute()
    {
        var polar = 0.10225 * Pow(ReducedT, -0.97346) + 0.10657 * Exp(-0.34528 * ReducedT)
            - 0.44557 * Exp(-2.58055 * ReducedT);
        double weight = Dipole * Dipole / (1 + 0.95976e-3 * Math.Pow(Dipole, 6));
        return 26.6957e-9 / (Diameter * Diameter) * Sqrt(32.04216 * T)
            / (Chung.CollisionIntegral(ReducedT) * (1 + weight * polar));
    }

    private static Expr Virial(Expr molecules)
    {
        var q = Pow(ReducedT, -0.25);
        var second = Polynomial(q, -19.572881, 219.73999, -1015.3226, 2471.01251, -3375.1717, 2491.6597, -787.26086)
            + 14.085455 * Pow(q, 10) - 0.34664158 * Pow(q, 22);
        var third = 1.86222085e-3 * Pow(ReducedT, 3) * Exp(9.990338 * Square(q));
        var density = Math.Pow(Diameter, 3) * molecules;
        return 1 + density * (second + density * third);
    }

    private static Expr Enskog(Expr molecules)
    {
        double[] byTemperature = [-1.181909, 0.5031030, -0.6268461, 0.5169312, -0.2351349, 5.3980235e-2, -4.9069617e-3];
        double[] byDensity =
        [
            0, 4.018368, -4.239180, 2.245110, -0.5750698, 2.3021026e-2, 2.5696775e-2, -6.8372749e-3, 7.2707189e-4,
            -2.9255711e-5,
        ];
        var diameter = 0.7193422 * (Polynomial(512.6 / T, byTemperature) + Polynomial(Delta, byDensity));
        var excluded = 2 * Math.PI / 3 * Pow(diameter, 3) * molecules;
        var contact = (1 - excluded / 8) / Pow(1 - excluded / 4, 3);
        return 1 / contact + 0.8 * excluded + 0.761 * contact * Square(excluded);
    }
}
