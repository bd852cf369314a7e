namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>The constants of a pure substance, in SI units: kg/mol, K, Pa and kg/m³.</summary>
internal sealed record Substance(
    string Name,
    double MolarMass,
    double CriticalTemperature,
    double CriticalPressure,
    double CriticalDensity,
    double AcentricFactor,
    double DegreesOfFreedom)
{
    /// <summary>The molar gas constant, in J/(mol K).</summary>
    public const double MolarGasConstant = 8.31446261815324;

    // Relative differences that cover those between sources. N2 and CO differ in the second alone.
    private const double SameMolarMass = 1e-3;
    private const double SameCriticalTemperature = 2e-3;

    /// <summary>Supercooled liquids and wind tunnels stay above this share of the triple point's temperature.</summary>
    private const double DeepestSupercooling = 2.0 / 3;

    /// <summary>The values of Klein et al. (arXiv:2603.15112), table 1.</summary>
    public static Substance CarbonDioxide { get; } =
        new("CO2", 0.0440098, 304.1282, 7.3773e6, 10624.9 * 0.0440098, 0.22394, 5) { TripleTemperature = 216.592 };

    /// <summary>The specific gas constant, in J/(kg K).</summary>
    public double GasConstant { get; init; } = MolarGasConstant / MolarMass;

    /// <summary>In K, or 0 if it is not known.</summary>
    public double TripleTemperature { get; init; }

    /// <summary>In debye. Only Chung's transport models use it.</summary>
    public double DipoleMoment { get; init; }

    /// <summary>Chung's correction κ for hydrogen bonds.</summary>
    public double Association { get; init; }

    /// <summary>
    /// <see cref="ThermalPart"/> in <see cref="Symbols.Temperature"/>, if it is not that of the degrees of freedom.
    /// </summary>
    public Expr? VaryingThermalPart { get; init; }

    /// <summary>A/RT of the ideal gas, less ln ρ, for the equations that have none of their own.</summary>
    public Expr ThermalPart(Expr T) => VaryingThermalPart?.Of(0, T) ?? -1 - DegreesOfFreedom / 2 * Log(T);

    /// <summary>Whether both are the same chemical, though their constants may come from different sources.</summary>
    public bool IsSameAs(Substance other) => Math.Abs(MolarMass / other.MolarMass - 1) < SameMolarMass
        && Math.Abs(CriticalTemperature / other.CriticalTemperature - 1) < SameCriticalTemperature;

    /// <summary>A warning if a temperature is so far below the triple point that it is hardly meant.</summary>
    public string? FrozenWarning(double T) => T < DeepestSupercooling * TripleTemperature
        ? $"{T:G4} K is far below the triple point of {Name}, {TripleTemperature} K. Temperatures are in kelvin."
        : null;
}
