using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Terms;

/// <summary>Counts the cells whose state a run without dissipation would have failed at.</summary>
internal sealed record StateCensus : Term
{
    public const string Unstable = "unstable_cells";
    public const string Floored = "floored_cells";

    /// <summary>The temperature iteration stops this near to its floor.</summary>
    private const double AtFloor = 1 + 1e-9;

    public override IEnumerable<Column> Columns(DiscreteFlow flow)
    {
        var state = flow.Cell.State;
        Column Count(string name, Condition condition) =>
            Column.Of(name, Reduction.Total(If(condition, 1, 0).Stored()));
        return
        [
            Count(Unstable, state[flow.Properties.PressureByDensity] <= 0),
            Count(Floored, state.Temperature <= AtFloor * flow.Cell.TemperatureFloor!),
        ];
    }
}
