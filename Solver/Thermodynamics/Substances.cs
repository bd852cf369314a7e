namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// The built-in substances. Their constants are those of CoolProp's fluid files (Bell et al. 2014,
/// doi:10.1021/ie4033999), and of GERG-2008 for nitrogen and methane. Degrees of freedom are those of a rigid molecule.
/// </summary>
internal static class Substances
{
    public static Substance Nitrogen { get; } = Molar("N2", 0.0280134, 126.192, 3.3958e6, 11183.9, 0.0372, 5, 63.151);

    public static Substance Oxygen { get; } = Molar("O2", 0.0319988, 154.581, 5.043e6, 13630, 0.0222, 5, 54.361);

    public static Substance Hydrogen { get; } = Molar("H2", 0.00201588, 33.145, 1.2964e6, 15508, -0.219, 5, 13.957);

    public static Substance Methane { get; } =
        Molar("CH4", 0.01604246, 190.564, 4.5992e6, 10139.342719, 0.01142, 6, 90.6941);

    /// <summary>The measured dipole moment is 1.85 D; 1.8 is customary with Chung's models.</summary>
    public static Substance Water { get; } = new("H2O", 0.018015268, 647.096, 22.064e6, 322, 0.3443, 6)
    {
        TripleTemperature = 273.16,
        DipoleMoment = 1.8,
        Association = 0.076,
    };

    public static Substance Argon { get; } = Molar("Ar", 0.039948, 150.687, 4.863e6, 13407.43, -0.00219, 3, 83.806);

    /// <summary>It does not freeze; its lambda point stands for the triple point.</summary>
    public static Substance Helium { get; } = Molar("He", 0.004002602, 5.1953, 0.22832e6, 17383.7, -0.3835, 3, 2.1768);

    public static Substance CarbonMonoxide { get; } = Molar("CO", 0.0280101, 132.86, 3.494e6, 10850, 0.0497, 5, 68.16);

    /// <summary>Dry air, taken as one substance (Lemmon et al. 2000, doi:10.1063/1.1285884).</summary>
    public static Substance Air { get; } = Molar("air", 0.02896546, 132.5306, 3.786e6, 11830.8, 0.0335, 5, 59.75);

    /// <summary>Each by its formula and by its name, in any letter case.</summary>
    public static IReadOnlyDictionary<string, Substance> ByName { get; } = Catalogue.Of(
        ("CO2", Substance.CarbonDioxide),
        ("carbon-dioxide", Substance.CarbonDioxide),
        ("carbon dioxide", Substance.CarbonDioxide),
        ("CarbonDioxide", Substance.CarbonDioxide),
        ("N2", Nitrogen),
        ("nitrogen", Nitrogen),
        ("O2", Oxygen),
        ("oxygen", Oxygen),
        ("H2", Hydrogen),
        ("hydrogen", Hydrogen),
        ("CH4", Methane),
        ("methane", Methane),
        ("H2O", Water),
        ("water", Water),
        ("Ar", Argon),
        ("argon", Argon),
        ("He", Helium),
        ("helium", Helium),
        ("CO", CarbonMonoxide),
        ("carbon-monoxide", CarbonMonoxide),
        ("air", Air));

    /// <summary>Takes the critical density in mol/m³, as the sources give it.</summary>
    private static Substance Molar(
        string name, double M, double Tc, double pc, double molesC, double omega, int freedom, double triple) =>
        new(name, M, Tc, pc, molesC * M, omega, freedom) { TripleTemperature = triple };
}
