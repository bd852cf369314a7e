using ClusterFlow.Solver.Equations;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Terms;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>The fields that a snapshot can hold. A vector is one dataset per component.</summary>
internal static class SnapshotFields
{
    private const string EddyViscosityName = "eddy_viscosity";

    private static readonly OrderedDictionary<string, Func<DiscreteFlow, Expr>> Scalars = new()
    {
        ["density"] = flow => flow.Cell.State.Density,
        ["pressure"] = flow => flow.Cell.State[flow.Properties.Pressure],
        ["temperature"] = flow => flow.Cell.State.Temperature,
        ["internal_energy"] = flow => flow.Cell.InternalEnergy,
        ["entropy"] = flow => flow.Cell.State[flow.Properties.Entropy],
        ["sound_speed"] = flow => flow.Cell.State[flow.Properties.SoundSpeed],
        ["mach"] = flow => Sqrt(2 * flow.Cell.State.KineticEnergy) / Value("sound_speed", flow),
        ["cp"] = flow => flow.Cell.State[flow.Properties.Cp],
        ["cv"] = flow => flow.Cell.State[flow.Properties.Cv],
        ["viscosity"] = flow => flow.Cell.State[flow.Fluid.Viscosity],
        ["bulk_viscosity"] = flow => flow.Cell.State[flow.Fluid.BulkViscosity],
        ["conductivity"] = flow => flow.Cell.State[flow.Fluid.Conductivity],
        ["vorticity_magnitude"] = flow => Sqrt(Gradient(flow).VorticitySquared),
        ["q_criterion"] = flow => Gradient(flow).QCriterion,
        ["dilatation"] = flow => Gradient(flow).Divergence,
        ["pressure_work"] = PressureWork,
    };

    public static IReadOnlyList<string> Names { get; } = ["velocity", "vorticity", .. Scalars.Keys, EddyViscosityName];

    public static IReadOnlyList<string> Default { get; } = ["density", "velocity", "pressure", "temperature"];

    /// <summary>The datasets of some fields. With fewer than three axes, vorticity has only its z component.</summary>
    public static IReadOnlyList<string> Datasets(IEnumerable<string> names, int dimensions) =>
    [
        .. names.Distinct().SelectMany(name => name switch
        {
            "velocity" => "xyz"[..dimensions].Select(axis => $"velocity_{axis}"),
            "vorticity" => (dimensions == 3 ? "xyz" : "z").Select(axis => $"vorticity_{axis}"),
            _ => [name],
        }),
    ];

    /// <summary>The names of a problem's mass fractions and carried fields, which snapshots hold by default.</summary>
    public static IEnumerable<string> Carried(Problem problem) =>
    [
        .. Fractions(problem.Fluid.Properties).Select(fraction => fraction.Name),
        .. problem.Fields.Where(field => field.Role == FieldRole.Carried).Select(field => field.Name),
    ];

    public static Expr Value(string dataset, Model model) => dataset == EddyViscosityName
        ? Sum(model.Terms.OfType<EddyViscosity>().Select(term => term.Viscosity(model.Flow)))
        : Value(dataset, model.Flow);

    public static Expr Value(string dataset, DiscreteFlow flow) =>
        flow.CarriedFields.FirstOrDefault(field => field.Name == dataset) is { } carried ? flow.Cell.PerMass(carried)
        : Fractions(flow.Properties).FirstOrDefault(fraction => fraction.Name == dataset).Value is { } Y
            ? flow.Cell.State[Y]
        : Scalars.TryGetValue(dataset, out var value) ? value(flow)
        : (dataset[..^2] == "velocity" ? flow.Cell.State.Velocity : Gradient(flow).Vorticity)[dataset[^1] - 'x'];

    private static IEnumerable<(string Name, Expr Value)> Fractions(Properties fluid) =>
        fluid.Mixture?.Species.Select(one => SpeciesCensus.FractionName(one.Name))
            .Zip(fluid.Mixture.MassFractions) ?? [];

    private static VelocityGradient Gradient(DiscreteFlow flow) =>
        new(new MolecularFluxes(flow).Velocity, flow.Mesh, flow.Scheme.Order);

    /// <summary>The scheme's v·∇p: the work term v̄ Δp of Klein et al., shared by the cells of each pair.</summary>
    private static Expr PressureWork(DiscreteFlow flow) => Sum(flow.Mesh.ActiveAxes.Select(axis =>
    {
        var p = Value("pressure", flow);
        Expr Work(int r) => axis.Between(flow.Cell.State.Velocity, r).Mean * (p.At(axis.Number, r) - p.Stored());
        var weights = Differences.Weights(flow.Scheme.Order);
        return Sum(weights.Select((a, r) => 2 * a * Pairs.Share(Work(r + 1), axis, r + 1)));
    }));
}
