using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Terms;

/// <summary>The columns of a mixture: the mass of each species, and the range of its mass fraction.</summary>
internal sealed record SpeciesCensus(Mixture Mixture) : Term
{
    /// <summary>That of a species' mass fraction in snapshots, columns and formulas.</summary>
    public static string FractionName(string species) => $"mass_fraction_{species}";

    public override IEnumerable<Column> Columns(DiscreteFlow flow) =>
    [
        .. Mixture.Species.Zip(
            flow.OfEachSpecies(flow.Cell.Conserved),
            (one, mass) => Column.Integral($"mass_{one.Name}", flow.Mesh, mass)),
        .. Mixture.Species.Zip(Composition.WithRest(flow.Cell.StoredState.Composition))
            .SelectMany(pair => Column.Extrema(FractionName(pair.First.Name), pair.Second)),
    ];
}
