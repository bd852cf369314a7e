namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// The derivatives of a mixture's properties by one mass fraction, which grows at the expense of the last species.
/// </summary>
internal sealed class SpeciesSlopes
{
    /// <summary>
    /// Of RT: the least ∂p/∂ρ that a slope at constant pressure is taken with. At a critical point or a spinodal it
    /// would be infinite.
    /// </summary>
    private const double LeastStiffness = 1e-3;

    public SpeciesSlopes(Properties fluid, Mixture mixture, HelmholtzParts parts)
    {
        var (rho, T, R, a) = (Symbols.Density, Symbols.Temperature, mixture.Substance.GasConstant, parts.Total);
        Parts = parts;
        Potential = R * (T * a);
        InternalEnergy = -R * (T * a.ScaledDerivative(T));
        Pressure = R * (rho * T * a.ScaledDerivative(rho));
        DensityOnIsobar = -Pressure / Max(fluid.PressureByDensity, LeastStiffness * mixture.GasConstant * T);
        Enthalpy = InternalEnergy - T * fluid.PressureByTemperature * Square(1 / rho) * DensityOnIsobar;
    }

    /// <summary>Of A/RT.</summary>
    public HelmholtzParts Parts { get; }

    /// <summary>Of A at constant ρ and T: the species' chemical potential less the last one's.</summary>
    public Expr Potential { get; }

    /// <summary>At constant density and temperature.</summary>
    public Expr InternalEnergy { get; }

    /// <summary>At constant density and temperature.</summary>
    public Expr Pressure { get; }

    /// <summary>At constant pressure and temperature.</summary>
    public Expr DensityOnIsobar { get; }

    /// <summary>At constant pressure and temperature: the species' partial enthalpy less the last one's.</summary>
    public Expr Enthalpy { get; }
}
