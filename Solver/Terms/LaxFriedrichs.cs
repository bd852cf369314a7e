using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Shocks;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// Local Lax-Friedrichs dissipation between the pairs of cells that the scheme couples, scaled by a sensor. Each pair
/// produces entropy, for any equation of state. It is of first order where it acts, so fronts spread.
/// </summary>
internal sealed record LaxFriedrichs : Term
{
    /// <summary>
    /// Distant pairs need dissipation only where their own flux could make a state negative: it sets in between jumps
    /// of about a factor of 2 and of 4, given as |a − b| / (a + b).
    /// </summary>
    private static readonly Ramp StrongJump = new(0.3, 0.6);

    public override Amounts PairFlux(DiscreteFlow flow, MeshAxis axis, int distance)
    {
        var (strength, _) = Between(flow, axis, distance);
        double weight = 2 * Differences.Weights(flow.Scheme.Order)[distance - 1];
        var jump = FaceState.OfCell(flow, axis, distance).Densities - FaceState.OfCell(flow, axis, 0).Densities;
        return -strength / weight * jump;
    }

    /// <summary>Gershgorin's bound on the rate at which it damps.</summary>
    public override Rates Rates(DiscreteFlow flow) => new() { Diffusion = 4 * OverPairs(flow, pair => pair.Strength) };

    public override IEnumerable<Column> Columns(DiscreteFlow flow) =>
        [Column.Integral("shock_entropy_production", flow.Mesh, OverPairs(flow, pair => pair.Production))];

    /// <summary>Between this cell and the one at a distance: the flux per jump, and the entropy made.</summary>
    private static (Expr Strength, Expr Production) Between(DiscreteFlow flow, MeshAxis axis, int distance)
    {
        var (state, n) = (flow.Cell.State, axis.Number);
        Expr Larger(Expr value, int a, int b) => Max(value.At(n, a), value.At(n, b));
        Expr RelativeJump(Expr value) => Abs(Jump(value, axis, distance)) / (value.At(n, distance) + value.Stored());

        var sensor = new ShockSensor(flow);
        var need = distance == 1 ? 0.5 : Math.Abs(Differences.Weights(flow.Scheme.Order)[distance - 1])
            * StrongJump.At(Max(RelativeJump(state.Density), RelativeJump(sensor.BulkModulus)));
        var speed = Larger(Abs(Dot(state.Velocity, axis.Normal)) + state[flow.Properties.SoundSpeed], 0, distance);
        var strength = need * Larger(sensor.Along(axis), distance / 2, (distance + 1) / 2) * speed
            * Section(axis, distance);

        // Entropy is concave in the conserved state except across the two-phase dome, so the sign is checked.
        var (variables, conserved) = (flow.Cell.EntropyVariables, flow.Cell.Conserved);
        var alignment = Sum(flow.FlowFields.Select(
            field => Jump(variables[field], axis, distance) * Jump(conserved[field], axis, distance)));
        strength = If(alignment > 0, strength, 0);
        return (strength, strength * alignment);
    }

    /// <summary>
    /// Behind a curved wall the sensor is no exact mirror image, so distant pairs across that would let mass through.
    /// </summary>
    private static Expr Section(MeshAxis axis, int distance)
    {
        bool Leaks(int i) =>
            axis.IsCurved && distance > 1 && (axis.Metrics.IsMirrored(i) || axis.Metrics.IsMirrored(i + distance));
        return axis.Table(i => Leaks(i) ? 0 : 1) * Mean(axis.Section, axis.Section.At(axis.Number, distance));
    }

    private static Expr Jump(Expr value, MeshAxis axis, int distance) =>
        value.At(axis.Number, distance) - value.Stored();

    private static Expr OverPairs(DiscreteFlow flow, Func<(Expr Strength, Expr Production), Expr> value) => Sum(
        from axis in flow.Mesh.ActiveAxes
        from distance in Enumerable.Range(1, flow.Scheme.Order / 2)
        select Pairs.Share(value(Between(flow, axis, distance)), axis, distance));
}
