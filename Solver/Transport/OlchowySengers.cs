using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Thermodynamics.Reference;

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
    /// <summary>In J/K.</summary>
    public const double Boltzmann = 1.380649e-23;

    /// <summary>What reduces density and pressure, if not the substance's critical point.</summary>
    public (double Density, double Pressure)? Scales { get; init; }

    /// <summary>From a file's block, which leaves out the constants that have their customary values.</summary>
    public static OlchowySengers Of(Coefficients c, ReducingState reducing) => new(
        Amplitude: c.Or("R0", 1.03),
        SusceptibilityAmplitude: c.Or("GAMMA", 0.0496),
        Nu: c.Or("nu", 0.63),
        Gamma: c.Or("gamma", 1.239),
        LengthAmplitude: c.Or("zeta0", 1.94e-10),
        CutoffLength: 1 / c.Or("qD", 2e9),
        ReferenceTemperature: c.Or("T_ref", 1.5 * reducing.Temperature))
    {
        Scales = (reducing.Density, reducing.Pressure),
    };

    /// <summary>In W/(m K), as a property. Zero where the susceptibility difference is not positive.</summary>
    public Expr Conductivity(Properties fluid, Expr viscosity)
    {
        var (rho, T) = (Symbols.Density, Symbols.Temperature);
        var (delta, chi) = (rho / ScalesOf(fluid).Density, Susceptibility(fluid));

        // y is q_D ξ; the omegas are Ω and Ω₀ times π cp/2.
        var y = LengthAmplitude / CutoffLength * Pow(chi, Nu / Gamma);
        var deltaSquared = 3 * Square(delta);
        var omega = (fluid.Cp - fluid.Cv) * Atan(y) + fluid.Cv * y;
        var omega0 = fluid.Cp * (1 - Exp(-(y * deltaSquared) / (deltaSquared + Pow(y, 3))));
        double scale = Amplitude * Boltzmann / (3 * Math.PI * Math.PI * CutoffLength);
        return If(chi > 0, scale * rho * T * (omega - omega0) / (viscosity * y), 0);
    }

    /// <summary>ξ in m, as a property. Zero where the susceptibility difference is not positive.</summary>
    public Expr CorrelationLength(Properties fluid)
    {
        var chi = Susceptibility(fluid);
        return If(chi > 0, LengthAmplitude * Pow(chi, Nu / Gamma), 0);
    }

    /// <summary>The susceptibility beyond its background, over Γ.</summary>
    private Expr Susceptibility(Properties fluid)
    {
        var (rho, T) = (Symbols.Density, Symbols.Temperature);
        var (rhoC, pc) = ScalesOf(fluid);
        var hot = fluid.PressureByDensity.Of(rho, ReferenceTemperature);
        return pc / (SusceptibilityAmplitude * rhoC) * (rho / rhoC)
            * (1 / fluid.PressureByDensity - ReferenceTemperature / (T * hot));
    }

    private (double Density, double Pressure) ScalesOf(Properties fluid) =>
        Scales ?? (fluid.Substance.CriticalDensity, fluid.Substance.CriticalPressure);
}
