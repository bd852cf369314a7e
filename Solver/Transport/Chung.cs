using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Transport;

/// <summary>
/// Dense-fluid transport from critical constants alone: Chung, Ajlan, Lee and Starling (1988,
/// doi:10.1021/ie00076a024), whose symbols and numbers these are. It serves any substance, but has no critical
/// enhancement and is poor for polar and quantum fluids.
/// </summary>
internal static class Chung
{
    /// <summary>In units of the critical density: so thin that the residual heat capacity does not count.</summary>
    private const double NearlyIdeal = 1e-9;

    /// <summary>Below this, four terms of the series of (1 − e⁻ˣ)/x are more accurate than the quotient.</summary>
    private const double SeriesLimit = 1e-3;

    // Each row is multiplied by (1, ω, reduced dipole moment to the fourth, κ).
    private static readonly double[][] ViscosityRows =
    [
        [6.32402, 50.4119, -51.6801, 1189.02],
        [0.12102e-2, -0.11536e-2, -0.62571e-2, 0.37283e-1],
        [5.28346, 254.209, -168.481, 3898.27],
        [6.62263, 38.0957, -8.46414, 31.4178],
        [19.7454, 7.63034, -14.3544, 31.5267],
        [-1.89992, -12.5367, 4.98529, -18.1507],
        [24.2745, 3.44945, -11.2913, 69.3466],
        [0.79716, 1.11764, 0.12348e-1, -4.11661],
        [-0.23816, 0.67695e-1, -0.8163, 4.02528],
        [0.68629e-1, 0.34793, 0.59256, -0.72663],
    ];

    private static readonly double[][] ConductivityRows =
    [
        [2.4166, 0.74824, -0.91858, 121.72],
        [-0.50924, -1.5094, -49.991, 69.983],
        [6.6107, 5.6207, 64.760, 27.039],
        [14.543, -8.9139, -5.6379, 74.344],
        [0.79274, 0.82019, -0.69369, 6.3173],
        [-5.8634, 12.801, 9.5893, 65.529],
        [91.089, 128.11, -54.217, 523.81],
    ];

    /// <summary>In Pa s, as a property.</summary>
    public static Expr Viscosity(Substance substance) => Viscosity(ChungMolecule.Of(substance));

    public static Expr Viscosity(ChungMolecule molecule)
    {
        var A = Coefficients(ViscosityRows, molecule);
        var y = Packing(molecule);
        var G2 = Crowding(A, y);
        var inverseT = 1 / ReducedTemperature(molecule);
        var exponent = (A[9] * inverseT + A[8]) * inverseT + A[7];
        var dense = 36.344 * ViscosityScale(molecule) * A[6] * Square(y) * G2 * Exp(exponent);
        return Dilute(molecule) * (1 / G2 + A[5] * y) + dense;
    }

    /// <summary>In W/(m K), as a property. The heat capacity is that of the equation of state's ideal gas.</summary>
    public static Expr Conductivity(Properties fluid)
    {
        var molecule = ChungMolecule.Of(fluid);
        var (Tc, omega) = (molecule.CriticalTemperature, molecule.AcentricFactor);
        var Tr = Symbols.Temperature / Tc;

        // Ψ, the heat that rotation and vibration carry; Z collisions exchange that energy.
        var alpha = IdealHeatCapacity(fluid) / (fluid.Mixture?.GasConstant ?? fluid.Substance.GasConstant) - 1.5;
        var beta = 0.7862 - 0.7109 * omega + 1.3168 * omega * omega;
        var Z = 2 + 10.5 * Square(Tr);
        var psi = 1 + alpha * (0.215 + 0.28288 * alpha - 1.061 * beta + 0.26665 * Z)
            / (0.6366 + beta * Z + 1.061 * alpha * beta);

        var B = Coefficients(ConductivityRows, molecule);
        var y = Packing(molecule);
        var G2 = Crowding(B, y);
        var q = 3.586e-3 * Sqrt(Tc / molecule.MolarMass) / Pow(molecule.CriticalVolume, 2.0 / 3);
        return 31.2 / molecule.MolarMass * Dilute(molecule) * psi * (1 / G2 + B[5] * y)
            + q * B[6] * Square(y) * Sqrt(Tr) * G2;
    }

    /// <summary>Ω(2,2) of Neufeld et al. (1972, doi:10.1063/1.1678363), without its small sine term.</summary>
    public static Expr CollisionIntegral(Expr reducedT) =>
        1.16145 * Pow(reducedT, -0.14874) + 0.52487 * Exp(-0.77320 * reducedT) + 2.16178 * Exp(-2.43787 * reducedT);

    /// <summary>The Chapman-Enskog viscosity, with the factor Fc for the shape and polarity of molecules.</summary>
    private static Expr Dilute(ChungMolecule molecule)
    {
        var shape = 1 - 0.2756 * molecule.AcentricFactor + 0.059035 * molecule.Polarity + molecule.Association;
        var reducedT = ReducedTemperature(molecule);
        var ripple = -6.435e-4 * Pow(reducedT, 0.14874) * Sin(18.0323 * Pow(reducedT, -0.76830) - 7.27371);
        return 40.785 * ViscosityScale(molecule) * shape * Sqrt(Symbols.Temperature / molecule.CriticalTemperature)
            / (CollisionIntegral(reducedT) + ripple);
    }

    // Zero density drops the residual terms from the graph, but a user's formula may have no value there.
    private static Expr IdealHeatCapacity(Properties fluid)
    {
        var T = Symbols.Temperature;
        var limit = fluid.Cv.Of(0, T);
        return fluid.Mixture is not null || double.IsFinite(limit.Evaluate([T], [fluid.Substance.CriticalTemperature]))
            ? limit
            : fluid.Cv.Of(NearlyIdeal * fluid.Substance.CriticalDensity, T);
    }

    /// <summary>G₂, which is 1 in a dilute gas. G₁ is the pair distribution of hard spheres at contact.</summary>
    private static Expr Crowding(Expr[] c, Expr y)
    {
        var G1 = (1 - 0.5 * y) / Pow(1 - y, 3);

        // (1 − e^(−x))/x cancels in a thin gas.
        var x = c[3] * y;
        var quotient = If(Abs(x) < SeriesLimit, Polynomial(x, 1, -1.0 / 2, 1.0 / 6, -1.0 / 24), (1 - Exp(-x)) / x);
        return (c[0] * c[3] * quotient + G1 * (c[1] * Exp(c[4] * y) + c[2])) / (c[0] * c[3] + c[1] + c[2]);
    }

    private static Expr[] Coefficients(double[][] rows, ChungMolecule m) =>
        [.. rows.Select(row => row[0] + row[1] * m.AcentricFactor + row[2] * m.Polarity + row[3] * m.Association)];

    /// <summary>y, the share of the volume that the molecules fill.</summary>
    private static Expr Packing(ChungMolecule molecule) => Symbols.Density / (6 * molecule.CriticalDensity);

    /// <summary>T* = kT/ε.</summary>
    private static Expr ReducedTemperature(ChungMolecule m) => 1.2593 * Symbols.Temperature / m.CriticalTemperature;

    /// <summary>The correlation's √(M Tc)/Vc^⅔, from micropoise to Pa s.</summary>
    private static Expr ViscosityScale(ChungMolecule m) =>
        1e-7 * Sqrt(1e3 * m.MolarMass * m.CriticalTemperature) / Pow(m.CriticalVolume, 2.0 / 3);
}
