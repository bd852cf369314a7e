namespace ClusterFlow.Solver.Transport;

/// <summary>
/// The IAPWS release of 2007 on the viscosity and conductivity of heavy water, which is the one that its file names.
/// </summary>
internal static class HeavyWater
{
    private const double ReferenceTemperature = 643.847;

    private static readonly Expr Delta = Symbols.Density / 358;
    private static readonly Expr Tr = Symbols.Temperature / ReferenceTemperature;
    private static readonly Expr Tau = ReferenceTemperature / Symbols.Temperature;

    private static readonly double[][] B =
    [
        [0.4864192, 0.3509007, -0.2847572, 0.07013759, 0.01641220, -0.01163815],
        [-0.2448372, 1.315436, -1.037026, 0.4660127, -0.02884911, -0.008239587],
        [-0.8702035, 1.297752, -1.287846, 0.2292075],
        [0.8716056, 1.353448, 0, -0.4857462, 0.1607171, 0, -0.003886659],
        [-1.051126],
        [0.3458395, 0, -0.02148229, 0, -0.009603846, 0.004559914],
    ];

    /// <summary>In Pa s, as a property.</summary>
    public static Expr Viscosity() => 55.2651e-6 * Sqrt(Tr) / Polynomial(Tau, 1, 0.940695, 0.578377, -0.202044)
        * Exp(Water.DensityExponent(B, Delta, Tau));

    /// <summary>In W/(m K), as a property.</summary>
    public static Expr Conductivity()
    {
        var dilute = Polynomial(Tr, 1, 37.3223, 22.5485, 13.0465, 0, -2.60735);
        var dense = -167.310 * (1 - Exp(-2.506 * Delta)) + Polynomial(Delta, 0, 483.656, -191.039, 73.0358, -7.57467);

        var logF1 = Polynomial(Tr, 0, 0.144847, -5.64493);
        var f1 = Exp(logF1);
        var f2 = Exp(-2.8 * Square(Delta - 1)) - 0.080738543 * Exp(-17.943 * Square(Delta - 0.125698));
        var belowPeak = Tr / (Abs(Tr - 1.1) + 1.1) - 1;
        var (f3, f4) = (1 + Exp(60 * belowPeak + 20), 1 + Exp(100 * belowPeak + 15));
        var critical = 35429.6 * f1 * f2 * (1 + Square(f2) * (5e9 * Pow(f1, 4) / f3 + 3.5 * f2 / f4));
        var liquid = -741.112 * Exp(1.2 * logF1) * (1 - Exp(-Pow(Delta / 2.5, 10)));
        return 0.742128e-3 * (dilute + dense + critical + liquid);
    }
}
