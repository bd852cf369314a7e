using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Transport;

/// <summary>
/// The thermal conductivity of CO2: Huber, Sykioti, Assael and Perkins (2016, doi:10.1063/1.4940892).
/// </summary>
internal static class Huber
{
    private static readonly Substance CO2 = Substance.CarbonDioxide;

    private static readonly OlchowySengers Enhancement = new(
        Amplitude: 1.02,
        SusceptibilityAmplitude: 0.052,
        Nu: 0.63,
        Gamma: 1.239,
        LengthAmplitude: 1.5e-10,
        CutoffLength: 4e-10,
        ReferenceTemperature: 456.19);

    public static ValidRange Range { get; } = new("huber", 216.592, 1100, 200e6);

    /// <summary>In W/(m K), as a property. The critical enhancement needs the fluid's viscosity.</summary>
    public static Expr Conductivity(Properties fluid, Expr viscosity) => Dilute(Symbols.Temperature)
        + Residual(Symbols.Density, Symbols.Temperature)
        + Enhancement.Conductivity(fluid, viscosity);

    /// <summary>The zero-density limit, in W/(m K).</summary>
    public static Expr Dilute(Expr T)
    {
        var tau = CO2.CriticalTemperature / T;
        return 1e-3 / (Sqrt(tau) * Polynomial(tau, 1.51874307e-2, 2.80674040e-2, 2.28564190e-2, -7.41624210e-3));
    }

    private static Expr Residual(Expr rho, Expr T)
    {
        var delta = rho / CO2.CriticalDensity;
        var cold = Polynomial(delta, 1.00128e-2, 5.60488e-2, -8.11620e-2, 6.24337e-2, -2.06336e-2, 2.53248e-3);
        var slope = Polynomial(delta, 4.30829e-3, -3.58563e-2, 6.71480e-2, -5.22855e-2, 1.74571e-2, -1.96414e-3);
        return delta * (cold + T / CO2.CriticalTemperature * slope);
    }
}
