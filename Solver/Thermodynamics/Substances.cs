namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// The built-in substances. Their constants are those of CoolProp's fluid files (Bell et al. 2014,
/// doi:10.1021/ie4033999), but for GERG-2008's M, Tc and ρc of nitrogen, the alkanes and H2S. Degrees of freedom are
/// those of a rigid molecule; from ethane on, vibration outweighs them, and they give the ideal gas's cv at 298.15 K.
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
    public static IReadOnlyDictionary<string, Substance> ByName { get; } = Catalogue.Of<Substance>(
    [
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
        ("air", Air),
        .. Named(Molar("ethane", 0.03006904, 305.322, 4.8722e6, 6870.85454, 0.099, 10.6, 90.368), "C2H6"),
        .. Named(Molar("propane", 0.04409562, 369.825, 4.2512e6, 5000.043088, 0.1521, 15.6, 85.525), "C3H8"),
        .. Named(Molar("isobutane", 0.0581222, 407.817, 3.629e6, 3860.14294, 0.18353, 21.2, 113.73), "i-butane"),
        .. Named(Molar("butane", 0.0581222, 425.125, 3.796e6, 3920.016792, 0.20081, 21.7, 134.895), "n-butane"),
        .. Named(Molar("isopentane", 0.07214878, 460.35, 3.3782e6, 3271, 0.2274, 26.6, 112.65), "i-pentane"),
        .. Named(Molar("pentane", 0.07214878, 469.7, 3.3675e6, 3215.577588, 0.25103, 26.9, 143.47), "n-pentane"),
        .. Named(Molar("hexane", 0.08617536, 507.82, 3.0441e6, 2705.877875, 0.30032, 32.3, 177.83), "n-hexane"),
        .. Named(Molar("heptane", 0.10020194, 540.13, 2.736e6, 2315.324434, 0.349, 37.7, 182.55), "n-heptane"),
        .. Named(Molar("octane", 0.11422852, 569.32, 2.4836e6, 2056.404127, 0.39753, 43.5, 216.37), "n-octane"),
        .. Named(Molar("nonane", 0.1282551, 594.55, 2.2819e6, 1810, 0.4433, 48.6, 219.7), "n-nonane"),
        .. Named(Molar("decane", 0.14228168, 617.7, 2.1013e6, 1640, 0.4884, 54.1, 243.5), "n-decane"),
        .. Named(
            Molar("H2S", 0.03408088, 373.1, 8.9989e6, 10190, 0.1005, 6, 187.7) with { DipoleMoment = 0.9 },
            "hydrogen-sulfide",
            "hydrogen-sulphide"),
    ]);

    private static IEnumerable<(string, Substance)> Named(Substance substance, params string[] otherNames) =>
        otherNames.Prepend(substance.Name).Select(name => (name, substance));

    /// <summary>Takes the critical density in mol/m³, as the sources give it.</summary>
    private static Substance Molar(
        string name, double M, double Tc, double pc, double molesC, double omega, double freedom, double triple) =>
        new(name, M, Tc, pc, molesC * M, omega, freedom) { TripleTemperature = triple };
}
