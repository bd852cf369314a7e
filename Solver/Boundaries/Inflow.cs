using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>
/// An open end that feeds the flow with a velocity or a mass flux, and a temperature or a density. The cell beside it
/// follows their changes and is pulled to their values, while sound from inside leaves. Only where it is supersonic
/// does it hold a pressure too.
/// </summary>
/// <param name="Beyond">As the case gives it.</param>
/// <param name="MassFlux">Inward, in kg/(m² s), in place of a velocity.</param>
internal sealed record Inflow(GivenState Beyond, Formula? MassFlux) : OpenEnd
{
    public static IReadOnlyList<string> Keys { get; } =
        ["velocity", "mass_flux", .. GivenState.Keys, .. Reservoir.Keys, .. InflowTurbulence.Paths, "relaxation"];

    public InflowTurbulence? Turbulence { get; init; }

    /// <summary>Whether it has a face to itself.</summary>
    public bool FillsFace { get; init; }

    public override bool DrivesFlow => true;

    public override IEnumerable<Formula> Formulas =>
        Beyond.Formulas.Append(MassFlux).OfType<Formula>().Concat(Turbulence?.Formulas ?? []);

    protected override IReadOnlyList<Expr> Composition => Beyond.Composition.Fractions;

    public static OpenEnd Read(EndInput input)
    {
        if (input.Given(Reservoir.Keys) is not [])
        {
            return Reservoir.Read(input) with { Relaxation = ReadRelaxation(input) };
        }

        if (input.Given("velocity", "mass_flux") is not [_])
        {
            throw input.End.Fault(
                "An inflow needs one of velocity and mass_flux, or else total_pressure with total_temperature.");
        }

        if (input.Given(GivenState.Keys) is [] or ["pressure"] or [_, _, _])
        {
            throw input.End.Fault(
                "An inflow needs a temperature or a density. If it is supersonic, give two of density, pressure and " +
                "temperature.");
        }

        var inflow = new Inflow(GivenState.Read(input), input.Beside(input.End["mass_flux"]))
        {
            Relaxation = ReadRelaxation(input),
            FillsFace = input.Applies.Value == 1,
        };
        var mean = inflow.MeanVelocity(input.Face, input.Grid);
        return inflow with { Turbulence = InflowTurbulence.Read(input, mean, inflow.Beyond) };
    }

    /// <summary>Without turbulence. With a mass flux it depends on the density.</summary>
    public Expr[] MeanVelocity(Face face, Grid grid) => [.. grid.NormalOf(face).Select((part, axis) =>
        MassFlux is null ? Beyond.VelocityAlong(axis) : part * (face.Inward * MassFlux.Value / Symbols.Density))];

    public override Waves Impose(EndCell cell, Waves found)
    {
        var mean = MeanVelocity(cell.Face, cell.Flow.Grid);
        Expr[] velocity = Turbulence is null ? mean : [.. mean.Zip(Turbulence.Velocity, (v, eddy) => v + eddy)];
        var (outward, normal) = (cell.OutwardOf(cell.Across(velocity)), cell.Across(mean));
        Expr Follow(Expr given, Expr own) => cell.Follow(given, own, Pull(cell));

        // A change that is the same all over the face is a plane sound wave, whose pressure doubles its amplitude.
        bool isPlane = FillsFace && !outward.Derivative(Symbols.Time).DependsOn([.. Symbols.Position]);
        var incoming = -cell.Medium.Impedance * (Follow(outward, cell.Outward) + (isPlane ? cell.Change(outward) : 0));
        var entering = new Waves(
            incoming,
            Outgoing(cell, found),
            cell.HeatFor(Beyond, Follow, pressureChange: 0),
            Amounts.Of(cell.Passive, field => Follow(EndCell.Brought(field, velocity), cell.Medium.PerMass(field))));

        // Where the given flow points outward, it takes away what the fluid inside has.
        var subsonic = (found with { Incoming = incoming })
            .Where(cell.OutwardOf(cell.Value(normal)) > 0, cell.Passive, entering);
        var supersonic = Beyond.IsComplete ? cell.Following(Beyond, velocity, cell.Haste(normal)) : subsonic;
        return supersonic.Where(cell.IsSupersonic(normal), cell.Passive, subsonic);
    }

    public override Expr Stiffness(EndCell cell) => base.Stiffness(cell)
        + (Beyond.IsComplete ? cell.Haste(cell.Across(MeanVelocity(cell.Face, cell.Flow.Grid))) : 0);
}
