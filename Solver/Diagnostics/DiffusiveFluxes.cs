using ClusterFlow.Solver.Equations;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>A stress and a heat flux as the scheme passes them through faces, along the axes that remain.</summary>
internal sealed class DiffusiveFluxes(Grid grid) : MomentSet(grid)
{
    /// <summary>What the names of its moments start with.</summary>
    public required string Prefix { get; init; }

    /// <summary>What the columns of its stress and its heat flux start with.</summary>
    public required (string Stress, string Heat) Kind { get; init; }

    /// <summary>τᵢₙ on the face after this cell along an axis n.</summary>
    public required Func<Model, MeshAxis, Expr[]> Stress { get; init; }

    public required Func<Model, MeshAxis, Expr> HeatFlux { get; init; }

    /// <summary>Of such a flux, what passes face −1 or 0: that whose plain difference is the divergence.</summary>
    public required Func<Expr, MeshAxis, int, Expr> Through { get; init; }

    public override IEnumerable<Sampled> Moments => Bounded.SelectMany(n => Axes
        .SelectMany(k => Passing(StressName(k, n), n, (model, normal) => Stress(model, normal)[k]))
        .Concat(Passing(HeatFluxName(n), n, HeatFlux)));

    public static DiffusiveFluxes Molecular(Grid grid) => new(grid)
    {
        Prefix = "",
        Kind = ("viscous", "conductive"),
        Stress = (model, normal) => new MolecularFluxes(model.Flow).Stress(normal),
        HeatFlux = (model, normal) => -new MolecularFluxes(model.Flow).Conduction(normal),
        Through = Staggered.Through,
    };

    /// <summary>The heat flux is that of energy, less the work of the stress at the face's mean velocity.</summary>
    public static DiffusiveFluxes Subgrid(Grid grid, EddyViscosity eddies) => new(grid)
    {
        Prefix = "subgrid_",
        Kind = ("subgrid", "subgrid"),
        Stress = (model, normal) => [.. eddies.CompactFlux(model.Flow, normal).Momentum.Select(flux => -flux)],
        HeatFlux = (model, normal) => eddies.CompactFlux(model.Flow, normal).Energy - Dot(
            new MolecularFluxes(model.Flow).Velocity.Select(v => Mean(v.Stored(), v.At(normal.Number, 1))),
            eddies.CompactFlux(model.Flow, normal).Momentum),
        Through = (flux, normal, face) => flux.At(normal.Number, face, Placement.Face),
    };

    public string StressName(int component, int normal) => $"{Prefix}tau_{"xyz"[component]}{"xyz"[normal]}";

    public string HeatFluxName(int normal) => $"{Prefix}q_{"xyz"[normal]}";

    public override IEnumerable<Statistic> Columns(Means means) =>
    [
        .. Bounded.SelectMany(n => Axes.Select(k => new Statistic(
            $"{Kind.Stress}_stress_{"xyz"[k]}{"xyz"[n]}", "Pa", FluxAlong(n, means, axis => StressName(k, axis))))),
        .. Bounded.Select(
            n => new Statistic($"{Kind.Heat}_heat_flux_{"xyz"[n]}", "W m-2", FluxAlong(n, means, HeatFluxName))),
    ];

    private IEnumerable<Sampled> Passing(string name, int axis, Func<Model, MeshAxis, Expr> flux) =>
        Sampled.OnFaces(name, axis, (model, normal, face) => Through(flux(model, normal), normal, face));
}
