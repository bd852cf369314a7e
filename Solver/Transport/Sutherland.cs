using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Transport;

/// <summary>
/// Sutherland's law for dilute gases (1893, doi:10.1080/14786449308620508), with the constants of White, Viscous Fluid
/// Flow, and the customary ones for air's viscosity. It ignores density, so it is wrong near the critical point and in
/// the liquid.
/// </summary>
internal static class Sutherland
{
    private static readonly (Substance Gas, Law Viscosity, Law Conductivity)[] Gases =
    [
        (Substance.CarbonDioxide, new(1.370e-5, 273, 222), new(0.0146, 273, 1800)),
        (Substances.Nitrogen, new(1.663e-5, 273, 107), new(0.0242, 273, 150)),
        (Substances.Oxygen, new(1.919e-5, 273, 139), new(0.0244, 273, 240)),
        (Substances.Hydrogen, new(8.411e-6, 273, 97), new(0.168, 273, 120)),
        (Substances.Water, new(1.12e-5, 350, 1064), new(0.0181, 300, 2200)),
        (Substances.Argon, new(2.125e-5, 273, 144), new(0.0163, 273, 170)),
        (Substances.CarbonMonoxide, new(1.657e-5, 273, 136), new(0.0232, 273, 180)),
        (Substances.Air, new(1.716e-5, 273.15, 110.4), new(0.0241, 273, 194)),
    ];

    /// <summary>In Pa s, as a property.</summary>
    public static Expr Viscosity(Substance substance) => Find(substance).Viscosity.At(Symbols.Temperature);

    /// <summary>In W/(m K), as a property.</summary>
    public static Expr Conductivity(Substance substance) => Find(substance).Conductivity.At(Symbols.Temperature);

    private static (Substance Gas, Law Viscosity, Law Conductivity) Find(Substance substance) =>
        Gases.Any(entry => entry.Gas.IsSameAs(substance))
            ? Gases.First(entry => entry.Gas.IsSameAs(substance))
            : throw new SetupException(
                $"sutherland has constants for {string.Join(", ", Gases.Select(entry => entry.Gas.Name))}, not for "
                + $"{substance.Name}. Give it as a formula: \"mu_0 * (T/T_0)^1.5 * (T_0 + S) / (T + S)\".");

    /// <summary>A coefficient's value at the temperature T₀, and Sutherland's constant in K.</summary>
    private sealed record Law(double Value, double T0, double S)
    {
        public Expr At(Expr T) => Value * (T0 + S) * Pow(T / T0, 1.5) / (T + S);
    }
}
