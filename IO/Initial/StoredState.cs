using ClusterFlow.IO.Fluids;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using static ClusterFlow.Solver.Symbolic.Functions;

namespace ClusterFlow.IO.Initial;

/// <summary>The state at one of a file's points, in variables that stand for its datasets.</summary>
internal sealed class StoredState(StoredFile file, Fluid fluid)
{
    private readonly Dictionary<Expr, StoredArray> datasets = [];

    /// <summary>Those that have been asked for so far.</summary>
    public IReadOnlyDictionary<Expr, StoredArray> Datasets => datasets;

    /// <summary>The datasets of a mixture's species, and none for a single substance.</summary>
    public IReadOnlyList<string> SpeciesNames { get; } =
    [
        .. from species in fluid.Properties.Fractions.Count > 0 ? fluid.Properties.Mixture!.Species : []
           select $"{(file.IsCheckpoint ? "partial_density" : "mass_fraction")}_{species.Name}",
    ];

    public string VelocityName(int axis) => $"{(file.IsCheckpoint ? "momentum" : "velocity")}_{"xyz"[axis]}";

    /// <summary>Density, pressure or temperature.</summary>
    public Expr Property(string name) => name == Slots.GuessName && HasEnergyOfFluid() ? FromEnergy() : Dataset(name);

    /// <summary>That of the case's fluid at the file's density, temperature and composition.</summary>
    public Expr ImpliedPressure() =>
        fluid.Properties.Pressure.Of(Property("density"), Property("temperature"), [.. Fractions().SkipLast(1)]);

    public Expr PerMass(string name) => file.IsCheckpoint ? Dataset(name) / Dataset(Field.Density.Name) : Dataset(name);

    /// <summary>Of all species. The file may lack one, which is the rest.</summary>
    public Expr[] Fractions()
    {
        var rest = 1 - Sum(SpeciesNames.Where(file.Has).Select(PerMass));
        return SpeciesNames.Where(name => !file.Has(name)).ToList() is [_, _, ..] missing
            ? throw file.Lacks($"no dataset {string.Join(" or ", missing)}", "Give mass_fractions beside it. ")
            : [.. SpeciesNames.Select(name => file.Has(name) ? PerMass(name) : rest)];
    }

    /// <summary>A checkpoint's temperature is only the last stage's, but another fluid has no better.</summary>
    private bool HasEnergyOfFluid() => file.IsCheckpoint && file.Has("fluid")
        && SpeciesNames.Count(name => !file.Has(name)) <= 1
        && FluidIdentity.Difference(file["fluid"].ReadAll(), fluid, withTransport: false) is null;

    private Expr FromEnergy()
    {
        var rho = Dataset(Field.Density.Name);
        Expr[] Y = [.. Fractions().SkipLast(1)];
        Expr[] v = [.. Enumerable.Range(0, 3).Select(VelocityName).Where(file.Has).Select(PerMass)];
        return new TemperatureSearch(fluid.Properties, Y).FromEnergy(
            rho,
            PerMass(Field.Energy.Name) - 0.5 * Dot(v, v),
            Dataset(Slots.GuessName),
            Validity.TemperatureFloor(fluid.Properties, rho, Y, 0.5 * Dot(v, v)));
    }

    private Expr Dataset(string name)
    {
        var variable = Expr.Variable($"<dataset {name}>");
        datasets[variable] = file[name];
        return variable;
    }
}
