using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// Forces and heating from the case's formulas, which may use position, time, density, temperature and velocity. A
/// force's work goes into the energy. A vector has one entry per axis of the grid, or none if it is absent.
/// </summary>
/// <param name="BodyForce">In N/m³.</param>
/// <param name="Acceleration">
/// Gravity, in m/s². All of it limits the step, but only what <see cref="Gravity"/> leaves over is applied here.
/// </param>
/// <param name="Heating">In W/m³.</param>
internal sealed record VolumeSources(
    IReadOnlyList<Formula> BodyForce, IReadOnlyList<Formula> Acceleration, Formula? Heating) : Term
{
    public override bool MayDrainEntropy => Heating is { Value.Value: not >= 0 };

    private Expr Heat => Heating?.Value ?? 0;

    public static VolumeSources? Read(TermInput input)
    {
        var section = input.Case["sources"];
        var sources = new VolumeSources(
            section["body_force"].Vector(Variables.SpaceTimeAndState),
            section["gravity"].Vector(Variables.SpaceTimeAndState),
            section["heating"].Formula(Variables.SpaceTimeAndState));
        return sources is { BodyForce: [], Acceleration: [], Heat.Value: 0 } ? null : sources;
    }

    public override Amounts Source(DiscreteFlow flow)
    {
        var state = flow.Cell.StoredState;
        var whole = flow.Mesh.ActiveAxes
            .Select(axis => flow.Here(Force(axis.Number, g => g - Gravity.AtRest(g)), state));
        var force = flow.Mesh.ActiveAxes.Aggregate(
            whole.ToArray(), (vector, axis) => axis.Scaled(vector, FluidShare(axis, flow.Scheme.Order)));
        return Amounts.OfFlow(0, force, flow.Here(Heat, state) + Dot(state.Velocity, force));
    }

    public override Rates Rates(DiscreteFlow flow) =>
        new SourceRates(flow, [.. flow.Mesh.ActiveAxes.Select(axis => Force(axis.Number, g => g))], Heat).InCell();

    public override IEnumerable<Formula> Formulas(DiscreteFlow flow) => BodyForce.Concat(Acceleration)
        .Append(Heating)
        .OfType<Formula>()
        .Select(formula => formula with { Value = flow.Here(formula.Value, flow.Cell.StoredState) });

    /// <summary>
    /// The share of a normal force that the fluid takes. The mirrored pressure has too little gradient beside a wall;
    /// the wall takes as much of the force, so that a fluid at rest under it stays so, to second order.
    /// </summary>
    private static Expr FluidShare(MeshAxis axis, int order) => axis.Table(i =>
    {
        int Image(int j) => axis.Metrics.IsMirrored(j) ? axis.Metrics.Image(j) : j;
        int Shortfall(int r) => 2 * r - (Image(i + r) - Image(i - r));
        return 1 - Differences.Weights(order).Select((a, r) => a * Shortfall(r + 1)).Sum();
    });

    private Expr Force(int axis, Func<Expr, Expr> partOfGravity) =>
        (BodyForce.ElementAtOrDefault(axis)?.Value ?? 0)
        + Symbols.Density * partOfGravity(Acceleration.ElementAtOrDefault(axis)?.Value ?? 0);
}
