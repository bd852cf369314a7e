using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>fluid.substance</c>. A case need give only the constants that its models use.</summary>
internal static class SubstanceReader
{
    public const string CriticalTemperature = "critical_temperature";
    public const string CriticalPressure = "critical_pressure";
    public const string CriticalDensity = "critical_density";
    public const string AcentricFactor = "acentric_factor";
    public const string DegreesOfFreedom = "degrees_of_freedom";
    public const string IdealCp = "ideal_cp";

    /// <summary>No molecule is lighter in g/mol, and that of no fluid as heavy in kg/mol.</summary>
    private const double LightestInGrams = 1;

    // At the critical point, from below hydrogen fluoride's 0.12 to the ideal gas.
    private const double LeastCompressibility = 0.1;
    private const double MostCompressibility = 1.1;

    public static IReadOnlyList<string> CriticalPoint { get; } =
        [CriticalTemperature, CriticalPressure, CriticalDensity];

    public static IEnumerable<string> Names => Substances.ByName.Keys.DistinctBy(Spelling.Folded);

    public static Entry WithKeys(Entry section) =>
        section.WithKeys(["name", "molar_mass", .. CriticalPoint, AcentricFactor, DegreesOfFreedom, IdealCp]);

    public static Substance Read(Entry entry, Scope scope)
    {
        if (!entry.IsSection)
        {
            return Substances.ByName[entry.Choice(Names)];
        }

        WithKeys(entry);
        double Given(string key, double standIn) => entry[key].IsPresent ? scope.Positive(entry[key]) : standIn;
        double molarMass = scope.Positive(entry["molar_mass"]);

        // An ideal gas has no critical point. Air in a room stands in, and only scales the solver's first guesses.
        var substance = new Substance(
            entry["name"].IsPresent ? Spelling.Printable(entry["name"].Text()) : "the custom substance",
            molarMass,
            Given(CriticalTemperature, 300),
            Given(CriticalPressure, 300 * Substance.MolarGasConstant / molarMass),
            Given(CriticalDensity, 1),
            entry[AcentricFactor].IsPresent ? scope.Number(entry[AcentricFactor]) : 0,
            Given(DegreesOfFreedom, 5));
        WarnOfUnits(entry, substance);
        return entry[IdealCp].IsPresent ? WithPolynomial(substance, entry[IdealCp], scope) : substance;
    }

    /// <summary>Refuses a custom substance that lacks a constant which <paramref name="user"/> needs.</summary>
    public static void Require(Entry entry, string user, IEnumerable<string> keys)
    {
        if (entry.IsSection && keys.FirstOrDefault(key => !entry[key].IsPresent) is { } missing)
        {
            throw entry[missing].Expected($"a number, which {user} needs");
        }
    }

    private static Substance WithPolynomial(Substance substance, Entry entry, Scope scope)
    {
        const int MostTerms = 10;
        string what = $"a list of 1 to {MostTerms} numbers a0, a1, ..., for cp/R = a0 + a1 T + a2 T^2 + ...";
        return entry.Items(what) is { Count: > 0 and <= MostTerms } items
            ? HeatCapacities.OfPolynomial(substance, [.. items.Select(scope.Number)])
            : throw entry.Expected(what);
    }

    private static void WarnOfUnits(Entry entry, Substance substance)
    {
        var (M, R) = (substance.MolarMass, substance.GasConstant);
        double compressibility =
            substance.CriticalPressure / (substance.CriticalDensity * R * substance.CriticalTemperature);

        // Dimensionless cases choose R, mostly 1, and work out the molar mass from it.
        bool isChosen = Math.Abs(R - 1) < 1e-3 || entry["molar_mass"].AsText?.Contains("8.31") == true;
        if (M >= LightestInGrams && !isChosen)
        {
            entry["molar_mass"].Warn(
                $"This is in kg/mol, and gives R = {R:G4} J/(kg K). For {M} g/mol, write {M / 1000:G10}.");
        }
        else if (CriticalPoint.All(key => entry[key].IsPresent)
            && compressibility is < LeastCompressibility or > MostCompressibility)
        {
            entry.Warn(
                $"These constants give p_c / (rho_c R T_c) = {compressibility:G3}, where real fluids have about " +
                "0.3. Are they in Pa, kg/m3, K and kg/mol?");
        }
    }
}
