using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Shocks;

/// <summary>
/// A state on one side of a face. Its pressure, energy and speed of sound are given apart, so that no flux needs the
/// equation of state.
/// </summary>
/// <param name="Flow">That it belongs to.</param>
/// <param name="Normal">The face's, of length 1.</param>
/// <param name="Density">ρ.</param>
/// <param name="Velocity">One entry for each axis of the grid.</param>
/// <param name="Pressure">p.</param>
/// <param name="InternalEnergy">ρe, per unit volume.</param>
/// <param name="SoundSpeed">c.</param>
/// <param name="PerMass">The φ of each species and carried field.</param>
internal sealed record FaceState(
    DiscreteFlow Flow,
    IReadOnlyList<Expr> Normal,
    Expr Density,
    IReadOnlyList<Expr> Velocity,
    Expr Pressure,
    Expr InternalEnergy,
    Expr SoundSpeed,
    Amounts PerMass)
{
    public Expr NormalVelocity => Dot(Velocity, Normal);

    /// <summary>That of the fastest wave.</summary>
    public Expr Speed => Abs(NormalVelocity) + SoundSpeed;

    /// <summary>All that the flow carries, per unit volume.</summary>
    public Amounts Densities =>
        Amounts.OfFlow(
            Density, Velocity.Select(v => Density * v), InternalEnergy + 0.5 * Density * Dot(Velocity, Velocity))
        + Density * PerMass
        + Tracers.Of(Flow, 1, Pressure, InternalEnergy);

    /// <summary>The flux of the Euler equations.</summary>
    public Amounts Flux => NormalVelocity * Densities + Push(Pressure, Pressure * NormalVelocity);

    /// <summary>The state of the cell at a distance along an axis.</summary>
    public static FaceState OfCell(DiscreteFlow flow, MeshAxis axis, int distance)
    {
        var (cell, state) = (flow.Cell, flow.Cell.State);
        Expr There(Expr value) => value.At(axis.Number, distance);
        return new FaceState(
            flow,
            axis.GatheredNormal,
            There(state.Density),
            [.. state.Velocity.Select(There)],
            There(state[flow.Properties.Pressure]),
            There(state.Density * cell.InternalEnergy),
            There(state[flow.Properties.SoundSpeed]),
            Amounts.Of([.. flow.Species, .. flow.CarriedFields], field => There(cell.PerMass(field))));
    }

    /// <summary>An amount of normal momentum and one of energy.</summary>
    public Amounts Push(Expr momentum, Expr energy) =>
        Amounts.Of(Field.Energy, energy).WithMomentum(Normal.Select(part => part * momentum));
}
