using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Solver.Terms;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Setup;

/// <summary>All that the solver needs to know of a case. Whoever makes it has validated it.</summary>
internal sealed record Problem(Fluid Fluid, Grid Grid, Scheme Scheme, FlowFormulas Initial, IReadOnlyList<Term> Terms)
{
    /// <summary>The statistics to keep room for, if any.</summary>
    public StatisticsRequest? Statistics { get; init; }

    /// <summary>What each cell stores: mass, momentum, energy, any species, and the fields of the terms.</summary>
    public IReadOnlyList<Field> Fields =>
    [
        .. Field.OfFlow(Grid.Dimensions), .. Field.OfSpecies(Fluid.Properties),
        .. Terms.SelectMany(term => term.Fields),
    ];

    /// <summary>Whether anything cools or drains the flow. If not, its entropy cannot rightly fall.</summary>
    public bool MayDrainEntropy =>
        Terms.Any(term => term.MayDrainEntropy) || Grid.Ends<Boundary>().Any(end => end.End.MayDrainEntropy);
}
