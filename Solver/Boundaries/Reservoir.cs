using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>
/// An inflow by total conditions: the fluid comes, normal to the end, from a vessel where it is at rest. It keeps the
/// vessel's entropy and total enthalpy, and the flow inside decides its speed. Backflow meets the vessel's pressure.
/// </summary>
/// <param name="AtRest">The vessel's pressure and temperature.</param>
/// <param name="Density">The vessel's, in position, time and composition.</param>
internal sealed record Reservoir(GivenState AtRest, Expr Density) : OpenEnd
{
    public static IReadOnlyList<string> Keys { get; } = ["total_pressure", "total_temperature"];

    public InflowTurbulence? Turbulence { get; init; }

    public override bool DrivesFlow => true;

    public override IEnumerable<Formula> Formulas => AtRest.Formulas.Concat(Turbulence?.Formulas ?? []);

    protected override IReadOnlyList<Expr> Composition => AtRest.Composition.Fractions;

    public static Reservoir Read(EndInput input)
    {
        if (input.Given(["velocity", "mass_flux", .. GivenState.Keys]) is [var other, ..])
        {
            throw input.End[other].Fault(
                $"An inflow by total conditions takes no {other}: that follows from them and the flow inside.");
        }

        Formula Total(string key) => input.Beside(input.End[key], Sign.Positive)
            ?? throw input.End[key].Expected("a value: total_pressure and total_temperature go together");
        var (p, T) = (Total("total_pressure"), Total("total_temperature"));
        var atRest = new GivenState(null, p, T) { Composition = input.Composition() };
        var states = new StateFormulas(input.Fluid.Properties, FirstFlow.Values(p.Value, [input.Middle])[0]);
        return input.Start.Property(Symbols.Density, atRest, input.Middle) > 0
            ? new(atRest, states.Density(p.Value, T.Value, input.Fluid.Properties.Fractions))
            {
                Turbulence = InflowTurbulence.Read(input, null, atRest),
            }
            : throw input.End.Fault("The fluid has no state at this total_pressure and total_temperature.");
    }

    public override Waves Impose(EndCell cell, Waves found)
    {
        var (fluid, own) = (cell.Flow.Properties, cell.Medium.State);
        var (p, T) = (cell.Value(AtRest.Pressure!.Value), cell.Value(AtRest.Temperature!.Value));

        // The vessel is taken at the cell's composition: two species differ by an arbitrary entropy and enthalpy.
        // Elsewhere the search is for a pure species, and ends soonest.
        Expr[] Y = [.. cell.Flow.Cell.State.Composition.Select(Y => If(cell.Flow.Mesh.IsBeside(cell.Face), Y, 0))];

        // An iteration cannot be among the work that other cells are spared, so an earlier pass does it.
        var rho = cell.Flow.Here(Density).With(Y).Stored();
        var eddies = Turbulence?.Velocity ?? [0, 0, 0];
        Expr[] ofEddies = [.. own.Velocity.Select((_, axis) => cell.Value(eddies[axis]))];
        var excess = 0.5 * (Dot(own.Velocity, own.Velocity)
            - Sum(own.Velocity.Zip(ofEddies, (v, eddy) => Square(v - eddy))));

        // By Gibbs' relation, ρ (Δh₀ − T Δs) is what the total pressure lacks.
        var vessel = own with { Density = rho, Temperature = T };
        var heatLack = own.Density * own.Temperature * (vessel[fluid.Entropy] - own[fluid.Entropy]);
        var enthalpy = vessel[fluid.InternalEnergy] + p / rho;
        var totalLack = own.Density * (enthalpy + excess - cell.Medium.TotalEnthalpy) - heatLack;
        var gust = -cell.Medium.Impedance * cell.Change(cell.OutwardOf(cell.Across(eddies)));
        Expr Follow(Field field) =>
            cell.Follow(EndCell.Brought(field, eddies), cell.Medium.PerMass(field), Pull(cell));
        var entering = new Waves(
            Pull(cell) * cell.Linear(totalLack, 1) + gust,
            Outgoing(cell, found),
            Pull(cell) * heatLack,
            Amounts.Of(cell.Passive, Follow));
        var held = If(cell.Mach < 1, Pull(cell) * cell.PressureLack(AtRest), found.Incoming);
        return (found with { Incoming = held }).Where(cell.Outward > 0, cell.Passive, entering);
    }
}
