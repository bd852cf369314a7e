using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>Something of which the mass carries an amount φ: a species, or a carried field.</summary>
/// <param name="Name">That of φ in a snapshot.</param>
/// <param name="ShareOf">Its part of a state or a flux. The last species has no field, and is the rest.</param>
internal sealed record Constituent(string Name, Func<DiscreteFlow, Amounts, Expr> ShareOf)
{
    /// <summary>What stands for φ in a moment's name. It cannot pass for a factor of the flow.</summary>
    public string Factor => $"({Name})";

    public static IEnumerable<Constituent> Of(Problem problem) =>
    [
        .. (problem.Fluid.Properties.Mixture?.Species ?? []).Select((species, k) => new Constituent(
            SpeciesCensus.FractionName(species.Name), (flow, amounts) => flow.OfEachSpecies(amounts)[k])),
        .. from field in problem.Fields
           where field.Role == FieldRole.Carried
           select new Constituent(field.Name, (_, amounts) => amounts[field]),
    ];

    public Expr PerMass(DiscreteFlow flow) => ShareOf(flow, flow.Cell.Conserved) * (1 / flow.Cell.Conserved.Mass);
}
