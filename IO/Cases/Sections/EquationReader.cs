using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.IO.Fluids;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Thermodynamics.Reference;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>fluid.eos</c>, with the substances and the heat capacity that go with it.</summary>
internal sealed class EquationReader
{
    /// <summary>Its derivatives go into every kernel. The longest published equation has about 500.</summary>
    public const int MostHelmholtzOperations = 4000;

    private const string IdealGasName = "ideal-gas";
    private const string GergName = "gerg-2008";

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
        if (IsMixture && fluid["substance"].IsPresent)
        {
            var later = fluid["substance"].IsOverridden ? fluid["substance"] : fluid["species"];
            throw later.Fault("Give substance or species, not both. --set fluid.substance=null removes the first.");
        }

        if (eos.IsSection)
        {
            eos.WithKeys("type", "gamma", IdealGasName, "helmholtz", "coolprop")[IdealGasName].WithKeys("gamma");
            if (eos.Keys().Count(key => key != "gamma" && eos[key].IsPresent) != 1)
            {
                throw eos.Fault($"Give exactly one of type, {IdealGasName}, helmholtz and coolprop.");
            }
        }
    }

    public bool IsMixture => fluid["species"].IsPresent;

    /// <summary>Refuses substances that lack a constant which <paramref name="user"/> needs.</summary>
    public void Require(string user, IReadOnlyList<string> keys)
    {
        if (IsMixture)
        {
            MixtureReader.Items(fluid).ToList().ForEach(item => SubstanceReader.Require(item, user, keys));
        }
        else
        {
            Substance(user, keys);
        }
    }

    /// <summary>The substance, which must have the constants that <paramref name="user"/> needs.</summary>
    public Substance Substance(string user, IEnumerable<string> keys)
    {
        if (IsMixture)
        {
            throw fluid["species"].Fault($"A formula uses {user}, which a mixture does not have. Write the number.");
        }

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
        var equation = IsMixture ? ReadMixture(gamma)
            : eos["coolprop"].IsPresent ? fromFile()
            : eos["helmholtz"].IsPresent ? ReadFormula(eos["helmholtz"])
            : ReadNamed(fluid["substance"], substance, gamma);
        if (gamma is not null && equation.Name != IdealGasName)
        {
            gammas[0].Warn($"This has no effect: only {IdealGasName} takes gamma, and the eos is {equation.Name}.");
        }

        if (fluid["heat_capacity"].IsPresent && equation is ReferenceEquation or HelmholtzFormula)
        {
            fluid["heat_capacity"].Warn($"This has no effect: the eos, {equation.Name}, has its own.");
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

    private Mixture ReadMixture(double? gamma) => (eos["coolprop"].Optional ?? eos["helmholtz"].Optional) is { } other
        ? throw other.Fault("This has no mixing rule. Species take ideal-gas, a cubic equation or kunz-wagner.")
        : MixtureReader.Read(fluid, scope, item => ReadNamed(item, () => SubstanceReader.Read(item, scope), gamma));

    private IMixableEquation ReadNamed(Entry entry, Func<Substance> read, double? gamma)
    {
        string name = eos[IdealGasName].IsPresent
            ? IdealGasName
            : (eos.IsSection ? eos["type"] : eos).Choice(EquationsOfState.ByName.Keys);
        var found = WithHeatCapacity(read());
        if (found.VaryingThermalPart is not null && gamma is not null && name == IdealGasName)
        {
            throw (entry[SubstanceReader.IdealCp].Optional ?? fluid["heat_capacity"])
                .Fault("A gamma makes the heat capacity constant. Drop one of the two.");
        }

        var equation = eos.Blame(() => EquationsOfState.ByName[name](found, gamma));
        if (equation is KunzWagner && entry[SubstanceReader.IdealCp].IsPresent)
        {
            entry[SubstanceReader.IdealCp].Warn($"This has no effect: the eos, {name}, has its own.");
        }

        string[] heat = found.VaryingThermalPart is null ? [SubstanceReader.DegreesOfFreedom] : [];
        string[] constants = equation switch
        {
            IdealGas or ThermallyPerfectGas => gamma is null ? heat : [],
            KunzWagner => [.. SubstanceReader.CriticalPoint],
            PengRobinson or Soave => [.. SubstanceReader.CriticalPoint, .. heat, SubstanceReader.AcentricFactor],
            _ => [.. SubstanceReader.CriticalPoint, .. heat],
        };
        SubstanceReader.Require(entry, equation is IdealGas ? $"{name} without gamma" : name, constants);
        return equation;
    }

    private Substance WithHeatCapacity(Substance found) =>
        fluid["heat_capacity"].Optional?.Choice("constant", GergName) == GergName
            ? fluid["heat_capacity"].Blame(() => HeatCapacities.OfGerg(found))
            : found;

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
