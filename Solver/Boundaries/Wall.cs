using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>
/// A no-slip wall. Convection sees the mirror image, which passes no mass and makes no entropy. Diffusion sees values
/// whose mean with the cell inside is the wall's, or whose slope gives its heat flux. A velocity along its
/// normal blows or sucks fluid through it.
/// </summary>
internal sealed record Wall : Boundary
{
    public static IReadOnlyList<string> Keys { get; } = ["velocity", "temperature", "heat_flux"];

    /// <summary>One entry per axis of the grid, or none at rest.</summary>
    public IReadOnlyList<Formula> Velocity { get; init; } = [];

    /// <summary>Null unless the velocity has a part along the normal.</summary>
    public Transpiration? Transpiration { get; init; }

    public Formula? Temperature { get; init; }

    /// <summary>Into the fluid, in W/m². With neither this nor a temperature, no heat passes.</summary>
    public Formula? HeatFlux { get; init; }

    public override EdgeRule Halo => EdgeRule.Mirror;

    public override bool IsNoSlip => true;

    public override bool IsIsothermal => Temperature is not null;

    public override bool IsPorous => Transpiration is not null;

    public override bool MayDrainEntropy =>
        IsPorous || Temperature is not null || HeatFlux is { Value.Value: not >= 0 };

    public override IEnumerable<Formula> Formulas => Velocity.Concat(new[] { Temperature, HeatFlux }.OfType<Formula>())
        .Concat(Transpiration?.Composition.Checks ?? []);

    public static Wall Read(EndInput input)
    {
        var (end, face, fluid) = (input.End, input.Face, input.Fluid);
        if (end["temperature"].IsPresent && end["heat_flux"].IsPresent)
        {
            throw end["heat_flux"].Fault("A wall takes a temperature or a heat_flux, not both.");
        }

        var wall = new Wall
        {
            Velocity = end["velocity"].Vector(Variables.SpaceTime),
            Temperature = end["temperature"].Formula(Variables.SpaceTime, Sign.Positive),
            HeatFlux = ReadHeatFlux(end["heat_flux"], fluid),
        };
        if (input.Crosses([.. wall.Velocity.Select(component => component.Value)]))
        {
            // What is blown in brings the wall's velocity and temperature along, with or without diffusion.
            double pressure = input.Start.Property(fluid.Properties.Pressure, input.Start.Initial, input.Middle);
            return wall with { Transpiration = new(pressure, input.Composition()) };
        }

        if (input.Given(GivenComposition.Keys) is [var key, ..])
        {
            throw end[key].Fault("A wall passes no species, unless a velocity along its normal blows them in.");
        }

        wall.WarnOfNoEffect(end, fluid);
        return wall;
    }

    public override IReadOnlyList<Expr> VelocityBehind(DiscreteFlow flow, Face face, IReadOnlyList<Expr> copy)
    {
        var normal = flow.Mesh.Axes[face.Axis].EndNormal;
        Expr[] given = [.. copy.Select((_, k) => SpeedOn(flow, face, Velocity.ElementAtOrDefault(k)?.Value ?? 0))];

        // In a corner the speed is mirrored in the other wall, so that a moving wall drives nothing through that.
        var speed = flow.Mesh.ActiveAxes.Where(axis => axis.Number != face.Axis).Aggregate(
            (IReadOnlyList<Expr>)(IsPorous ? given : Vectors.Tangential(given, normal)),
            (vector, other) => other.Mirrored(vector));

        // The copy has been reflected already, which is undone.
        return [.. speed.Zip(Vectors.Reflected(copy, normal), (wall, inside) => 2 * wall - inside)];
    }

    public override Amounts Seepage(DiscreteFlow flow, Face face) => Transpiration?.Flux(
        flow,
        face,
        field => Brings(flow, face, field),
        [.. Velocity.Select(component => flow.OnFace(face, component.Value))],
        Temperature is null ? null : flow.OnFace(face, Temperature.Value)) ?? Amounts.None;

    public override Expr TemperatureBehind(DiscreteFlow flow, Face face, Expr copy) =>
        Temperature is not null ? 2 * flow.OnFace(face, Temperature.Value) - copy
        : HeatFlux is not null ? copy + flow.OnFace(face, HeatFlux.Value) * flow.Mesh.DistanceToImage(face)
            / flow.Cell.State[flow.Fluid.Conductivity]
        : copy;

    /// <summary>A corner of the halo lies beyond the wall's edge, where a formula like √x may have no value.</summary>
    private static Expr SpeedOn(DiscreteFlow flow, Face face, Expr formula)
    {
        var ended = flow.Mesh.ActiveAxes.Where(axis => axis.Number != face.Axis && !axis.Axis.IsPeriodic).ToList();
        var atImage = formula.Substitute(
            [.. ended.Select(axis => Symbols.Position[axis.Number])], [.. ended.Select(axis => axis.ImagePosition)]);
        var speed = flow.OnFace(face, formula);
        return If(Abs(speed) < double.PositiveInfinity, speed, flow.OnFace(face, atImage));
    }

    private static Formula? ReadHeatFlux(ISetting setting, Fluid fluid) => setting.Formula(Variables.SpaceTime) switch
    {
        var flux when fluid.Conductivity.Value != 0 => flux,
        null or { Value.Value: 0 } => null,
        _ => throw setting.Fault(
            "The fluid has no conductivity, so this heat cannot enter it. Give fluid.conductivity, or heat the " +
            "fluid with sources.heating."),
    };

    private void WarnOfNoEffect(ISetting end, Fluid fluid)
    {
        if (fluid.Viscosity.Value == 0 && Velocity.Any(component => component.Value.Value != 0))
        {
            end["velocity"].Warn("This has no effect: the fluid has no viscosity, so it will slip along this wall.");
        }
        else if (fluid.Viscosity.Value == 0)
        {
            end.Warn("The fluid has no viscosity, so it will slip along this wall.");
        }

        if (fluid.Conductivity.Value == 0 && Temperature is not null)
        {
            end["temperature"].Warn("This has no effect: the fluid has no conductivity, so no heat will pass.");
        }
    }
}
