using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.IO.Fluids;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Thermodynamics.Reference;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>fluid.eos</c>, with the substance and the γ that go with it.</summary>
internal sealed class EquationReader
{
    /// <summary>Its derivatives go into every kernel. The longest published equation has about 500.</summary>
    public const int MostHelmholtzOperations = 4000;

    private const string IdealGasName = "ideal-gas";

    private readonly Entry fluid;
    private readonly Entry eos;
    private readonly Scope scope;
    private readonly Func<Substance> substance;
    private readonly Func<IEquationOfState> fromFile;

    public EquationReader(Entry fluid, Scope scope, string folder)
    {
        this.fluid = fluid;
        this.scope = scope;
        eos = fluid["eos"];
        substance = scope.Dependencies.Once(fluid["substance"], () => SubstanceReader.Read(fluid["substance"], scope));
        fromFile = scope.Dependencies.Once(eos["coolprop"], () => ReadFile(eos["coolprop"], folder));
        if (eos.IsSection)
        {
            eos.WithKeys("type", "gamma", IdealGasName, "helmholtz", "coolprop")[IdealGasName].WithKeys("gamma");
            if (eos.Keys().Count(key => key != "gamma" && eos[key].IsPresent) != 1)
            {
                throw eos.Fault($"Give exactly one of type, {IdealGasName}, helmholtz and coolprop.");
            }
        }
    }

    /// <summary>The substance, which must have the constants that <paramref name="user"/> needs.</summary>
    public Substance Substance(string user, IEnumerable<string> keys)
    {
        if (eos["coolprop"].IsPresent)
        {
            return fromFile().Substance;
        }

        var result = substance();
        SubstanceReader.Require(fluid["substance"], user, keys);
        return result;
    }

    public IEquationOfState Read()
    {
        Entry[] places = [fluid["gamma"], eos["gamma"], eos[IdealGasName]["gamma"]];
        Entry[] gammas = [.. places.Where(place => place.IsPresent)];
        if (gammas.Length > 1)
        {
            throw gammas[1].Fault($"{gammas[0].Path} gives gamma too. Keep one.");
        }

        double? gamma = gammas is [var given] ? scope.Above(given, 1) : null;
        var equation = eos["coolprop"].IsPresent ? fromFile()
            : eos["helmholtz"].IsPresent ? ReadFormula(eos["helmholtz"])
            : ReadNamed(gamma);
        if (gamma is not null && equation is not IdealGas)
        {
            gammas[0].Warn($"This has no effect: only {IdealGasName} takes gamma, and the eos is {equation.Name}.");
        }

        if (eos["coolprop"].IsPresent && fluid["substance"].IsPresent && !substance().IsSameAs(equation.Substance))
        {
            fluid["substance"].Warn($"This has no effect: the fluid file is for {equation.Substance.Name}.");
        }

        return equation;
    }

    private static ReferenceEquation ReadFile(Entry entry, string folder)
    {
        string path = entry.FilePath(folder);
        var equation = entry.Blame(() => CoolPropFile.Load(path));
        entry.Rewrite(Path.GetFullPath(path));
        return equation;
    }

    private IEquationOfState ReadNamed(double? gamma)
    {
        string name = eos[IdealGasName].IsPresent
            ? IdealGasName
            : (eos.IsSection ? eos["type"] : eos).Choice(EquationsOfState.ByName.Keys);
        var found = substance();
        var equation = eos.Blame(() => EquationsOfState.ByName[name](found, gamma));
        string[] constants = equation switch
        {
            IdealGas => gamma is null ? [SubstanceReader.DegreesOfFreedom] : [],
            KunzWagner => [.. SubstanceReader.CriticalPoint],
            VanDerWaals or RedlichKwong => [.. SubstanceReader.CriticalPoint, SubstanceReader.DegreesOfFreedom],
            _ => [.. SubstanceReader.CriticalPoint, SubstanceReader.DegreesOfFreedom, SubstanceReader.AcentricFactor],
        };
        Substance(equation is IdealGas ? $"{name} without gamma" : name, constants);
        return equation;
    }

    private HelmholtzFormula ReadFormula(Entry entry)
    {
        var formula = scope.Formula(entry, Place.Property);
        if (!formula.DependsOn(Symbols.Density) || !formula.DependsOn(Symbols.Temperature))
        {
            throw entry.Fault("A Helmholtz energy, in J/kg, must depend on both rho and T.");
        }

        int size = Graph.Nodes([formula]).Count;
        return size <= MostHelmholtzOperations
            ? new(Substance("a Helmholtz formula", SubstanceReader.CriticalPoint), formula)
            : throw entry.Fault($"The formula has {size} operations; the limit here is {MostHelmholtzOperations}.");
    }
}
