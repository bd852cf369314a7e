namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// The equation of state of several species: their ideal gases, mixed ideally, and the residual terms of a mixing rule.
/// Its expressions are also in the <see cref="Composition"/>'s variables. By itself it is a mixture of ideal gases.
/// </summary>
internal class Mixture : IEquationOfState
{
    /// <summary>As many as GERG-2008 has. Each is a field, and the cost of a cell grows with their square.</summary>
    public const int MostSpecies = 21;

    private readonly Expr[] gasConstants;
    private readonly Lazy<IReadOnlyList<ResidualTerm>> residual;

    public Mixture(IReadOnlyList<Species> species)
    {
        Species = species;
        Variables = Composition.Variables(species.Count - 1);
        MassFractions = Composition.WithRest(Variables);
        var hottest = species.MaxBy(one => one.Substance.CriticalTemperature)!.Substance;
        Substance = hottest with
        {
            Name = string.Join(" + ", species.Select(one => one.Name)),
            TripleTemperature = species.Min(one => one.Substance.TripleTemperature),
        };
        gasConstants = [.. species.Select(one => (Expr)(one.Substance.GasConstant / Substance.GasConstant))];
        Moles = ByMass(gasConstants);
        MoleFractions = species.Count == 1
            ? [1]
            : [.. MassFractions.Zip(gasConstants, (Y, R) => Y * (R * (1 / Moles)))];
        residual = new(() => [.. ResidualTerms()]);
    }

    public IReadOnlyList<Species> Species { get; }

    public string Name => Species[0].Equation.Name;

    /// <summary>Only scales, and the R of A/RT: the constants of the species with the highest critical point.</summary>
    public Substance Substance { get; }

    public ValidRange? Range => Species[0].Equation.Range;

    /// <summary>One fewer than the species.</summary>
    public IReadOnlyList<Expr> Variables { get; }

    public IReadOnlyList<Expr> MassFractions { get; }

    public IReadOnlyList<Expr> MoleFractions { get; }

    /// <summary>In J/(kg K).</summary>
    public Expr GasConstant => Substance.GasConstant * Moles;

    /// <summary>The volume of a kilogram at infinite pressure.</summary>
    public virtual Expr Covolume => 0;

    public bool IsIdeal => residual.Value.Count == 0;

    /// <summary>Near the temperature below which the isotherms of a fixed composition have loops.</summary>
    public virtual Expr PseudoCriticalTemperature => ByMoles(substance => substance.CriticalTemperature);

    /// <summary>Near the density at which they first do.</summary>
    public virtual Expr PseudoCriticalDensity =>
        1 / ByMass([.. Species.Select(one => (Expr)(1 / one.Substance.CriticalDensity))]);

    public HelmholtzParts Parts => field ??= new(
        Moles * (LogOfConcentration + Mixing) + Residual(term => term.OfDensity, isThermal: false),
        ByMass(ThermalParts),
        Residual(term => term.OfDensity, isThermal: true));

    /// <summary>The derivatives of those by each variable.</summary>
    public IReadOnlyList<HelmholtzParts> Slopes => field ??= [.. Variables.Select((_, k) => SlopesBy(k))];

    /// <summary>Per kilogram, over those of the <see cref="Substance"/>.</summary>
    protected Expr Moles { get; }

    private Expr InverseFreeShare => 1 / (1 - Symbols.Density * Covolume);

    /// <summary>In the volume that the molecules leave free.</summary>
    private Expr LogOfConcentration => Log(Symbols.Density * Moles * InverseFreeShare);

    private Expr Mixing => Sum(MoleFractions.Select(MixingEntropy.Of));

    private Expr[] ThermalParts => field ??= [.. Species.Zip(gasConstants, (one, R) =>
        R * (TemperatureFits.IfDear(one.Equation.ThermalPart(Symbols.Temperature), Substance) - Log(R)))];

    public Expr Helmholtz(Expr rho, Expr T) => Substance.GasConstant * T * Parts.Total.Of(rho, T);

    /// <summary>The mean of a constant of the species, weighted by mole fraction.</summary>
    public Expr ByMoles(Func<Substance, double> constant) =>
        Dot(MoleFractions, Species.Select(one => (Expr)constant(one.Substance)));

    /// <summary>The mean of a value for each species, weighted by mass fraction.</summary>
    public Expr ByMass(IReadOnlyList<Expr> values) =>
        Variables.Select((Y, k) => Y * (values[k] - values[^1])).Aggregate(values[^1], (sum, term) => sum + term);

    /// <summary>The mass fractions of all species, from their mole fractions.</summary>
    public Expr[] MassFractionsOf(IReadOnlyList<Expr> moleFractions)
    {
        Expr[] masses = [.. moleFractions.Zip(Species, (x, one) => one.Substance.MolarMass * x)];
        return [.. masses.Select(mass => mass / Sum(masses))];
    }

    /// <summary>The residual part of A/RT, with one term for each function of the temperature.</summary>
    protected virtual IEnumerable<ResidualTerm> ResidualTerms() => [];

    /// <summary>The derivative by a variable of a value per mole, given what a mole of each species adds.</summary>
    protected Expr PerVariable(int k, Func<int, Expr> partial) =>
        gasConstants[k] * partial(k) - gasConstants[^1] * partial(Species.Count - 1);

    private Expr Residual(Func<ResidualTerm, Expr> factor, bool isThermal) => Sum(
        from term in residual.Value
        where term.OfTemperature.Value is null == isThermal
        select factor(term) * term.OfTemperature);

    private HelmholtzParts SlopesBy(int k)
    {
        // The last terms make the derivative that of the continued logarithm; for a true one they cancel.
        Expr[] logarithms = [.. MoleFractions.Select(MixingEntropy.Logarithm)];
        var shared = LogOfConcentration + 1 + (Mixing - Dot(MoleFractions, logarithms));
        var ideal = (gasConstants[k] - gasConstants[^1]) * shared + PerVariable(k, i => logarithms[i]);
        var crowding = Covolume.Derivative(Variables[k]) * (Symbols.Density * Moles * InverseFreeShare);
        return new(
            ideal + crowding + Residual(term => term.Slope(k), isThermal: false),
            ThermalParts[k] - ThermalParts[^1],
            Residual(term => term.Slope(k), isThermal: true));
    }

    /// <summary>f(ρ, Y) h(T), with the derivative of f by each variable.</summary>
    protected sealed record ResidualTerm(Expr OfDensity, Expr OfTemperature, Func<int, Expr> Slope);
}
