using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Symbolic.Parsing;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Transport;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>fluid</c>, each part when it is first needed: a formula for one may use the others.</summary>
internal sealed class FluidReader
{
    private static readonly Expr UnreadViscosity = Expr.Variable("<viscosity>");
    private static readonly string[] MixtureKeys = ["interaction", "diffusivity"];

    private readonly Entry section;
    private readonly Scope scope;
    private readonly EquationReader equation;
    private readonly Func<Properties> properties;
    private readonly Func<Fluid> viscous;
    private readonly Func<Fluid> conducting;

    /// <summary>Adds the fluid's names to the scope. Paths are relative to the folder.</summary>
    public FluidReader(Entry section, Scope scope, string folder)
    {
        this.section = section.Required("a section with a substance and an eos").WithKeys(
        [
            "substance", "species", "eos", "gamma", "heat_capacity", "viscosity", "bulk_viscosity", "conductivity",
            .. MixtureKeys,
        ]);
        this.scope = scope;
        equation = new(section, scope, folder);
        if (!equation.IsMixture && MixtureKeys.FirstOrDefault(key => section[key].IsPresent) is { } stray)
        {
            throw section[stray].Fault("This is for a mixture, which has species in place of a substance.");
        }

        SpeciesNames = equation.IsMixture ? MixtureReader.Names(section) : [];
        properties = scope.Dependencies.Once(section["eos"], () => new Properties(equation.Read()));
        viscous = scope.Dependencies.Once(section["viscosity"], ReadViscosity);
        conducting = scope.Dependencies.Once(section["conductivity"], ReadConductivity);
        FluidNames.AddTo(scope, this);
    }

    /// <summary>None for a single substance.</summary>
    public IReadOnlyList<string> SpeciesNames { get; }

    /// <summary>The variables of the composition.</summary>
    public IReadOnlyList<Expr> Fractions => Composition.Variables(Math.Max(SpeciesNames.Count - 1, 0));

    public Properties Properties => properties();

    public Expr Viscosity => viscous().Viscosity;

    public Expr Conductivity => conducting().Conductivity;

    /// <summary>The substance, which must have the constants that <paramref name="user"/> needs.</summary>
    public Substance Substance(string user, params IEnumerable<string> keys) => equation.Substance(user, keys);

    public Fluid Read() => new(Properties)
    {
        Viscosity = Viscosity,
        BulkViscosity = Coefficient(section["bulk_viscosity"]),
        Conductivity = Conductivity,
        Diffusivity = Coefficient(section["diffusivity"]),
        TransportRanges = [.. viscous().TransportRanges, .. conducting().TransportRanges],
    };

    private Fluid ReadViscosity() => Model(section["viscosity"], TransportModels.Viscosities) is { } model
        ? model(new(Properties))
        : new(Properties) { Viscosity = Coefficient(section["viscosity"]) };

    private Fluid ReadConductivity()
    {
        if (Model(section["conductivity"], TransportModels.Conductivities) is not { } model)
        {
            return new(Properties) { Conductivity = Coefficient(section["conductivity"]) };
        }

        // The viscosity may be a formula of the conductivity, so it is read only for a model that uses it.
        var trial = model(new(Properties) { Viscosity = UnreadViscosity });
        return trial.Conductivity.DependsOn(UnreadViscosity) ? model(new(Properties) { Viscosity = Viscosity }) : trial;
    }

    private Expr Coefficient(Entry entry)
    {
        var formula = entry.IsPresent ? scope.Formula(entry, new([.. Place.Property.Variables, .. Fractions])) : 0;
        return formula.Value is { } number ? Numbers.Checked(entry, number, _ => number >= 0, "0 or more") : formula;
    }

    /// <summary>The model that an entry names, or null if it holds a formula or nothing.</summary>
    private Func<Fluid, Fluid>? Model(Entry entry, IReadOnlyDictionary<string, Func<Fluid, Fluid>> models)
    {
        if (entry.AsText?.Trim() is not { } text)
        {
            return null;
        }

        bool isModel = Vocabulary.Meant(text, [.. models.Keys]) is not null && !scope.Defines(text);
        if (models.Keys.Any(name => Spelling.AreAlike(name, text)) && scope.Defines(text))
        {
            throw entry.Fault($"{text} is a model, and also a name in define. Rename define.{text}.");
        }

        // "laesecke-muzni" would parse as a difference of two unknown names.
        bool isUnknown = text.Split('-').All(word => FormulaParser.IsName(word) && !scope.ValueNames.Contains(word));
        bool isNearerToValue = Vocabulary.Suggested(text, [.. models.Keys, .. scope.ValueNames]) is { } nearest
            && !models.ContainsKey(nearest);
        if (!isModel && (!isUnknown || isNearerToValue))
        {
            return null;
        }

        var (name, model) = entry.Choice(models, option => option.Key);
        if (name == "chung")
        {
            equation.Require(name, [.. SubstanceReader.CriticalPoint, SubstanceReader.AcentricFactor]);
        }
        else if (equation.IsMixture)
        {
            throw entry.Fault($"{name} has no mixing rule. {TransportModels.Advice}");
        }

        return fluid => entry.Blame(() => model(fluid));
    }
}
