namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// The equations of state that a case may name. For the others see <see cref="HelmholtzFormula"/> and the reader of
/// CoolProp files.
/// </summary>
internal static class EquationsOfState
{
    /// <summary>
    /// Makes an equation. Only the ideal gas takes γ, which by default follows from the degrees of freedom.
    /// </summary>
    /// <exception cref="SetupException">The equation is not for this substance.</exception>
    public delegate IMixableEquation Factory(Substance substance, double? gamma = null);

    public static IReadOnlyDictionary<string, Factory> ByName { get; } = Catalogue.Of<Factory>(
        ("ideal-gas", IdealGasFor),
        ("van-der-waals", (substance, _) => new VanDerWaals(substance)),
        ("redlich-kwong", (substance, _) => new RedlichKwong(substance)),
        ("soave", (substance, _) => new Soave(substance)),
        ("soave-redlich-kwong", (substance, _) => new Soave(substance)),
        ("peng-robinson", (substance, _) => new PengRobinson(substance)),
        ("kunz-wagner", KunzWagnerFor));

    /// <summary>Mixes species whose equations all come from one of those.</summary>
    public static Mixture Mix(IReadOnlyList<Species> species, IReadOnlyList<Interaction> interactions) =>
        species[0].Equation switch
        {
            ICubicEquation => new CubicMixture(species, interactions),
            KunzWagner => new GergMixture(
                [.. species.Select(one => new Species(one.Name, GergComponents.Of(one.Substance)!))]),
            _ => new Mixture(species),
        };

    private static IMixableEquation IdealGasFor(Substance substance, double? gamma) =>
        gamma is null && substance.VaryingThermalPart is not null
            ? new ThermallyPerfectGas(substance)
            : new IdealGas(substance, gamma ?? 1 + 2 / substance.DegreesOfFreedom);

    /// <summary>On their own, three substances keep their own constants and today's gas constant.</summary>
    private static KunzWagner KunzWagnerFor(Substance substance, double? gamma) =>
        substance.IsSameAs(Substance.CarbonDioxide) ? new(substance, KunzWagnerCoefficients.CarbonDioxide)
        : substance.IsSameAs(Substances.Nitrogen) ? new(substance, KunzWagnerCoefficients.Nitrogen)
        : substance.IsSameAs(Substances.Methane) ? new(substance, KunzWagnerCoefficients.Methane)
        : GergComponents.Of(substance) ?? throw new SetupException(
            $"kunz-wagner is built in for {string.Join(", ", GergComponents.All.Select(one => one.Substance.Name))}; "
            + $"not for {substance.Name}. Take a cubic equation such as peng-robinson, or a CoolProp file.");
}
