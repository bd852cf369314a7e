using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>The mean viscosity of a large-eddy model, and all the kinetic energy that it takes.</summary>
internal sealed class SubgridMoments(Grid grid, EddyViscosity eddies) : MomentSet(grid)
{
    public override IEnumerable<Sampled> Moments =>
    [
        new("subgrid_mu", model => eddies.Viscosity(model.Flow)),
        new("subgrid_loss", model => eddies.Dissipation(model.Flow)),
    ];

    public override IEnumerable<Statistic> Columns(Means means) =>
    [
        new("eddy_viscosity", "Pa s", means["subgrid_mu"]),
        new("subgrid_dissipation", "W m-3", means["subgrid_loss"]),
    ];
}
