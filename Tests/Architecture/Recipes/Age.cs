using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Tests.Architecture.Recipes;

/// <summary>A clock that each parcel of fluid carries, in s.</summary>
internal sealed record Age(Expr AtStart) : Term
{
    private readonly Field age = new("age", FieldRole.Carried) { Initial = Symbols.Density * AtStart };

    public override IEnumerable<Field> Fields => [age];

    public static Age? Read(TermInput input) =>
        input.Case["age"].Formula(Variables.SpaceTime) is { } formula ? new(formula.Value) : null;

    public override Amounts Source(DiscreteFlow flow) => Amounts.Of(age, flow.Cell.Conserved.Mass);
}
