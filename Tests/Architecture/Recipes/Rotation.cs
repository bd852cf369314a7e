using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Tests.Architecture.Recipes;

/// <summary>The Coriolis force of a frame that turns about z, at a rate in rad/s.</summary>
internal sealed record Rotation(double Rate) : Term
{
    public static Rotation? Read(TermInput input) =>
        input.Case["sources"]["rotation"] is { IsPresent: true } rate ? new(rate.Number()) : null;

    public override Amounts Source(DiscreteFlow flow)
    {
        var (x, y) = (Field.Momentum[0], Field.Momentum[1]);
        return 2 * Rate * Amounts.Of(x, flow.Cell.Conserved[y]).With(y, -flow.Cell.Conserved[x]);
    }

    public override Rates Rates(DiscreteFlow flow) => new() { SourceStiffness = 2 * Math.Abs(Rate) };
}
