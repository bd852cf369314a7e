using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Transport;

/// <summary>
/// The IAPWS formulations for water, with their critical enhancements: viscosity of 2008 (Huber et al. 2009,
/// doi:10.1063/1.3088050) and conductivity of 2011 (Huber et al. 2012, doi:10.1063/1.4738955).
/// </summary>
internal static class Water
{
    private const double Tc = 647.096;
    private const double RhoC = 322;
    private const double GasConstant = 461.51805;

    // The viscosity's 1/q_C and 1/q_D, the conductivity's 1/q_D, and the ξ up to which Y is a series; all in m.
    private const double ViscousLength = 1.9e-9;
    private const double ViscousCutoff = 1.1e-9;
    private const double ThermalCutoff = 0.4e-9;
    private const double SeriesLimit = 0.3817016416e-9;

    /// <summary>The release's Λ, with the units of conductivity and viscosity that it is reduced by.</summary>
    private const double Lambda = 177.8514 * 1e-3 * 1e-6;

    private static readonly Expr Delta = Symbols.Density / RhoC;
    private static readonly Expr Tau = Tc / Symbols.Temperature;

    private static readonly double[][] H =
    [
        [5.20094e-1, 2.22531e-1, -2.81378e-1, 1.61913e-1, -3.25372e-2],
        [8.50895e-2, 9.99115e-1, -9.06851e-1, 2.57399e-1],
        [-1.08374, 1.88797, -7.72479e-1],
        [-2.89555e-1, 1.26613, -4.89837e-1, 0, 6.98452e-2, 0, -4.35673e-3],
        [0, 0, -2.57040e-1, 0, 0, 8.72102e-3],
        [0, 1.20573e-1, 0, 0, 0, 0, -5.93264e-4],
    ];

    private static readonly double[][] L =
    [
        [1.60397357, -0.646013523, 0.111443906, 0.102997357, -0.0504123634, 0.00609859258],
        [2.33771842, -2.78843778, 1.53616167, -0.463045512, 0.0832827019, -0.00719201245],
        [2.19650529, -4.54580785, 3.55777244, -1.40944978, 0.275418278, -0.0205938816],
        [-1.21051378, 1.60812989, -0.621178141, 0.0716373224],
        [-2.7203370, 4.57586331, -3.18369245, 1.1168348, -0.19268305, 0.012913842],
    ];

    private static readonly OlchowySengers Enhancement = new(
        Amplitude: 6 * Math.PI * Lambda * ThermalCutoff / (OlchowySengers.Boltzmann * RhoC * GasConstant * Tc),
        SusceptibilityAmplitude: 0.06,
        Nu: 0.63,
        Gamma: 1.239,
        LengthAmplitude: 0.13e-9,
        CutoffLength: ThermalCutoff,
        ReferenceTemperature: 1.5 * Tc)
    {
        Scales = (RhoC, 22.064e6),
    };

    /// <summary>In Pa s, as a property.</summary>
    public static Expr Viscosity(Properties fluid) =>
        1e-4 / (Sqrt(Tau) * Polynomial(Tau, 1.67752, 2.20462, 0.6366564, -0.241605))
        * Exp(DensityExponent(H, Delta, Tau) + 0.068 * Crossover(Enhancement.CorrelationLength(fluid)));

    /// <summary>In W/(m K), as a property.</summary>
    public static Expr Conductivity(Properties fluid, Expr viscosity) =>
        1e-3 / (Sqrt(Tau) * Polynomial(Tau, 2.443221e-3, 1.323095e-2, 6.770357e-3, -3.454586e-3, 4.096266e-4))
        * Exp(DensityExponent(L, Delta, Tau)) + Enhancement.Conductivity(fluid, viscosity);

    /// <summary>δ Σ cᵢⱼ (τ − 1)ⁱ (δ − 1)ʲ, the logarithm of a coefficient over that of the dilute gas.</summary>
    public static Expr DensityExponent(double[][] c, Expr delta, Expr tau) =>
        delta * Enumerable.Reverse(c).Aggregate((Expr)0, (sum, row) => sum * (tau - 1) + Polynomial(delta - 1, row));

    /// <summary>Y of the viscosity's enhancement, at a correlation length ξ; c is q_C ξ, and d is q_D ξ.</summary>
    private static Expr Crossover(Expr xi)
    {
        var (c, d) = (xi / ViscousLength, xi / ViscousCutoff);
        var series = 0.2 * c * Pow(d, 5) * (1 - c + Square(c) - 765.0 / 504 * Square(d));

        // ψ is the angle whose tangent is d, so its sines need no series of their own.
        var cos = Pow(1 + Square(d), -0.5);
        var sin = d * cos;
        var w = Sqrt(Abs(c - 1) / (c + 1)) * sin / (1 + cos);
        var arc = Pow(Abs(Square(c) - 1), 1.5) * If(c > 1, Log((1 + w) / (1 - w)), 2 * Atan(w));
        var closed = sin * (0.25 - Square(sin) / 3 - 0.5 * cos * (1 / c) + Pow(c, -2) - 1.25)
            - Pow(c, -3) * ((1 - 1.5 * Square(c)) * Atan(d) - arc);
        return Seldom(If(xi > SeriesLimit, 1, 0), closed, series);
    }
}
