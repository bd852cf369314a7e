using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Input;

namespace ClusterFlow.Solver.Terms;

/// <summary>A uniform force that holds the mass flux along a periodic axis. Each step chooses its size anew.</summary>
/// <param name="Axis">Along which it acts.</param>
/// <param name="MassFlux">The volume mean of ρv to hold, in kg/(m² s).</param>
internal sealed record BulkForcing(int Axis, double MassFlux) : Term
{
    public static BulkForcing? Read(TermInput input)
    {
        var setting = input.Case["sources"]["bulk_mass_flux"];
        if (!setting.IsPresent)
        {
            return null;
        }

        IReadOnlyList<ISetting> byAxis = setting.IsSection ? setting.ByAxis() : [setting];
        if (setting.IsList || byAxis.Index().Where(axis => axis.Item.IsPresent).ToList() is not [var (axis, value)])
        {
            throw setting.Expected("a number for the x axis, or one axis with its number, as in {\"z\": 500}");
        }

        if (input.Grid[axis].IsPeriodic && input.Grid.PeriodAlong(axis) is null)
        {
            throw value.Fault($"A bulk mass flux along {"xyz"[axis]} needs a grid that repeats in that direction.");
        }

        return input.Grid[axis].IsPeriodic
            ? new BulkForcing(axis, value.Number())
            : throw value.Fault($"A bulk mass flux needs a periodic axis, and {"xyz"[axis]} has ends.");
    }

    public override Amounts Source(DiscreteFlow flow) => SourceAt(flow.Cell.StoredState.Velocity);

    public Amounts SourceAt(IReadOnlyList<Expr> velocity) =>
        Amounts.Of(Field.Momentum[Axis], Slots.BulkForce.Value)
            .With(Field.Energy, velocity[Axis] * Slots.BulkForce.Value);
}
