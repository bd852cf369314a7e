using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Transport;

/// <summary>The viscosity of CO2: Laesecke and Muzny (2017, doi:10.1063/1.4977429).</summary>
internal static class LaeseckeMuzny
{
    private const double TripleTemperature = 216.592;
    private const double TripleDensity = 1178.53;

    // The Lennard-Jones scales: ε/k in K, and Avogadro's number times σ³ in m³/mol.
    private const double WellDepth = 200.75967461;
    private const double MolecularVolume = 3.2634491775779287e-5;

    /// <summary>η_tL, which scales the dense part, in Pa s.</summary>
    private const double TripleViscosity = 0.0943605819425392e-3;

    public static ValidRange Range { get; } = new("laesecke-muzny", 100, 2000, 8e9);

    /// <summary>In Pa s.</summary>
    public static Expr Viscosity(Expr rho, Expr T) => Dilute(T) * (1 + SecondVirial(T) * rho) + Dense(rho, T);

    /// <summary>The zero-density limit, in Pa s.</summary>
    public static Expr Dilute(Expr T)
    {
        // Roots of T, by way of τ = Tc/T, whose logarithm the equation of state computes anyway.
        double Tc = Substance.CarbonDioxide.CriticalTemperature;
        var sixth = Math.Pow(Tc, 1.0 / 6) * Pow(Tc / T, -1.0 / 6);
        var third = sixth * sixth;
        var root = third * sixth;
        return 1.0055e-3 * root / (1749.354893188350 - 369.069300007128 * sixth
            + 5423856.34887691 * Exp(-2.21283852168356 * third)
            + (-269503.247933569 + 73145.021531826 * third) * Exp(-third)
            + 5.34368649509278 * root);
    }

    /// <summary>The part of higher order in density, in Pa s.</summary>
    public static Expr Dense(Expr rho, Expr T)
    {
        const double Gamma = 8.06282737481277;
        double rhoC = Substance.CarbonDioxide.CriticalDensity;
        var Tr = T / TripleTemperature;
        var rhoR = rho / TripleDensity;

        // By way of δ = ρ/ρc, whose logarithm the equation of state computes anyway.
        var rhoRToGamma = Math.Pow(rhoC / TripleDensity, Gamma) * Pow(rho / rhoC, Gamma);
        return TripleViscosity
            * (0.360603235428487 * Tr * Pow(rhoR, 3) + (Square(rhoR) + rhoRToGamma) / (Tr - 0.121550806591497));
    }

    /// <summary>The Rainwater-Friend coefficient, in m³/kg.</summary>
    private static Expr SecondVirial(Expr T)
    {
        double Tc = Substance.CarbonDioxide.CriticalTemperature;

        // x is 1/T*, and q its fourth root.
        var x = WellDepth / Tc * (Tc / T);
        var q = Math.Pow(WellDepth / Tc, 0.25) * Pow(Tc / T, 0.25);
        var reduced = Polynomial(q, -19.572881, 219.73999, -1015.3226, 2471.0125, -3375.1717, 2491.6597, -787.26086)
            + Pow(q, 6) * x * (14.085455 - 0.34664158 * Pow(x, 3));
        return reduced * (MolecularVolume / Substance.CarbonDioxide.MolarMass);
    }
}
