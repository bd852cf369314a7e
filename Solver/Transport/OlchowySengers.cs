using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Transport;

/// <summary>
/// The simplified critical enhancement of conductivity, ρ cp R_D k T (Ω − Ω₀)/(6π μ ξ), where ξ is the correlation
/// length (Olchowy and Sengers 1989, doi:10.1007/BF01133538).
/// </summary>
/// <param name="Amplitude">R_D.</param>
/// <param name="SusceptibilityAmplitude">Γ.</param>
/// <param name="Nu">The critical exponent ν.</param>
/// <param name="Gamma">The critical exponent γ.</param>
/// <param name="LengthAmplitude">ξ₀, in m.</param>
/// <param name="CutoffLength">1/q_D, in m.</param>
/// <param name="ReferenceTemperature">Where the enhancement has died out, in K.</param>
internal sealed record OlchowySengers(
    double Amplitude,
    double SusceptibilityAmplitude,
    double Nu,
    double Gamma,
    double LengthAmplitude,
    double CutoffLength,
    double ReferenceTemperature)
{
    private const double Boltzmann = 1.380649e-23;

    /// <summary>What reduces density and pressure, if not the substance's critical point.</summary>
    public (double Density, double Pressure)? Scales { get; init; }

    /// <summary>In W/(m K), as a property. Zero where the susceptibility difference is not positive.</summary>
    public Expr Conductivity(Properties fluid, Expr viscosity)
    {
        var (rho, T) = (Symbols.Density, Symbols.Temperature);
        var (rhoC, pc) = Scales ?? (fluid.Substance.CriticalDensity, fluid.Substance.CriticalPressure);
        var delta = rho / rhoC;

        // chi is the susceptibility beyond its background, over Γ; y is q_D ξ; the omegas are Ω and Ω₀ times π cp/2.
        var hot = fluid.PressureByDensity.Of(rho, ReferenceTemperature);
        var chi = pc / (SusceptibilityAmplitude * rhoC) * delta
            * (1 / fluid.PressureByDensity - ReferenceTemperature / (T * hot));
        var y = LengthAmplitude / CutoffLength * Pow(chi, Nu / Gamma);
        var deltaSquared = 3 * Square(delta);
        var omega = (fluid.Cp - fluid.Cv) * Atan(y) + fluid.Cv * y;
        var omega0 = fluid.Cp * (1 - Exp(-(y * deltaSquared) / (deltaSquared + Pow(y, 3))));
        double scale = Amplitude * Boltzmann / (3 * Math.PI * Math.PI * CutoffLength);
        return If(chi > 0, scale * rho * T * (omega - omega0) / (viscosity * y), 0);
    }
}
