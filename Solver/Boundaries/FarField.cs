using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>
/// An open end with a whole state beyond it. Each wave that enters tends to that state's, so the flow may cross it
/// either way at any speed. It holds p − ρc vₙ and not the pressure, so a steady flow that differs from the state's
/// shifts the pressure too.
/// </summary>
internal sealed record FarField(GivenState Beyond) : OpenEnd
{
    public static IReadOnlyList<string> Keys { get; } = ["velocity", .. GivenState.Keys, "relaxation"];

    public override IEnumerable<Formula> Formulas => Beyond.Formulas;

    protected override IReadOnlyList<Expr> Composition => Beyond.Composition.Fractions;

    public static FarField Read(EndInput input) => input.Given(GivenState.Keys) switch
    {
        [_, _] => new FarField(GivenState.Read(input)) { Relaxation = ReadRelaxation(input) },
        var given => throw input.End.Fault(
            "A far-field needs exactly two of density, pressure and temperature, not " +
            $"{given switch { [] => "none", [var one] => $"only {one}", _ => "all three" }}."),
    };

    public override Waves Impose(EndCell cell, Waves found)
    {
        Expr[] velocity = [.. cell.Flow.Mesh.ActiveAxes.Select(axis => Beyond.VelocityAlong(axis.Number))];
        var (pressure, outward) = (Beyond.PressureOf(cell.Flow.Properties)!, cell.OutwardOf(cell.Across(velocity)));
        Expr Lack(Field field) => cell.Value(EndCell.Brought(field, velocity)) - cell.Medium.PerMass(field);
        var squeeze = cell.Follow(pressure, cell.Medium.Pressure, Pull(cell));
        var push = cell.Medium.Impedance * cell.Follow(outward, cell.Outward, Pull(cell));
        var transverse = cell.Transverse(OwnTransverse(cell, pressure, velocity));
        var subsonic = new Waves(
            If(cell.Mach < 1, transverse + squeeze - push, found.Incoming),
            If(cell.Mach < -1, squeeze + push, found.Outgoing),
            found.Heat + cell.Renewal * cell.HeatLack(Beyond),
            found.Passive + cell.Renewal * Amounts.Of(cell.Passive, Lack));
        return cell.Following(Beyond, velocity, cell.Haste(cell.Across(velocity)))
            .Where(cell.IsSupersonic(cell.Across(velocity)), cell.Passive, subsonic);
    }

    public override Expr Stiffness(EndCell cell) =>
        base.Stiffness(cell) + cell.Haste(cell.Across(Beyond.Velocity.Select(part => part.Value)));

    /// <summary>What convection along the end makes of the incoming wave in the given state itself.</summary>
    private static Expr OwnTransverse(EndCell cell, Expr pressure, Expr[] velocity)
    {
        var outward = cell.OutwardOf(cell.Across(velocity));
        Expr Slope(Expr formula, int axis) => Vectors.Tangential(
            [.. velocity.Select((_, k) => cell.Slope(formula, Symbols.Position[k]))], cell.Normal)[axis];
        return -Sum(velocity.Select((v, axis) => cell.Medium.BulkModulus * Slope(v, axis)
            + cell.Value(v) * (Slope(pressure, axis) - cell.Medium.Impedance * Slope(outward, axis))));
    }
}
