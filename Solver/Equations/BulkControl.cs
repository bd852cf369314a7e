using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Equations;

/// <summary>
/// Chooses the force of a <see cref="BulkForcing"/>. That follows from the present state alone, so a checkpoint has
/// nothing to keep for it: it cancels the drag, and removes within one step whatever error is left.
/// </summary>
internal sealed class BulkControl(BulkForcing term, DiscreteFlow flow, Amounts rate)
{
    private readonly Reduction? curvedVolume = flow.Grid.Mapping is null ? null : Integral(flow, 1);
    private readonly Reduction momentum = Integral(flow, flow.Cell.Conserved[Field.Momentum[term.Axis]]);
    private readonly Reduction otherForces = Integral(flow, rate[Field.Momentum[term.Axis]]);
    private readonly Reduction velocity = Integral(flow, flow.Cell.StoredState.Velocity[term.Axis]);

    public BulkForcing Term => term;

    /// <summary>To be made by a sweep that takes the rate without this force.</summary>
    public IReadOnlyList<Reduction> Needs => [momentum, otherForces, velocity, curvedVolume ?? momentum];

    /// <summary>The force that cancels the drag, in N/m³.</summary>
    public double SteadyForce(IReductions results) => -results[otherForces] / Volume(results);

    public double SteadyPower(IReductions results) => SteadyForce(results) * results[velocity];

    public double Force(IReductions results, double dt) =>
        SteadyForce(results) + (term.MassFlux - results[momentum] / Volume(results)) / dt;

    private double Volume(IReductions results) => curvedVolume is null ? flow.Grid.Volume : results[curvedVolume];

    private static Reduction Integral(DiscreteFlow flow, Expr density) =>
        Reduction.Total(flow.Mesh.CellVolume * density);
}
