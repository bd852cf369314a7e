namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>Heat capacities that vary with temperature, for the ideal gas and the cubic equations.</summary>
internal static class HeatCapacities
{
    /// <summary>That of Jaeschke and Schley, as in GERG-2008. A substance that has its own keeps it.</summary>
    /// <exception cref="SetupException">The substance is none of GERG-2008's.</exception>
    public static Substance OfGerg(Substance substance) => substance with
    {
        VaryingThermalPart = substance.VaryingThermalPart
            ?? GergComponents.Of(substance)?.ThermalPart(Symbols.Temperature)
            ?? throw new SetupException(
                $"GERG-2008 has no heat capacity for {substance.Name}. Give the substance by its constants, with an " +
                "ideal_cp."),
    };

    /// <summary>cp/R = a₀ + a₁ T + a₂ T² + ..., with T in K. The energy is 0 at 0 K.</summary>
    public static Substance OfPolynomial(Substance substance, IReadOnlyList<double> a) => substance with
    {
        VaryingThermalPart = -1 - (a[0] - 1) * Log(Symbols.Temperature)
            - Sum(a.Index().Skip(1).Select(
                term => term.Item / (term.Index * (term.Index + 1)) * Pow(Symbols.Temperature, term.Index))),
    };
}
