using ClusterFlow.Solver.Equations;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>The mean, variance and fluxes of a constituent's φ, which is taken to have no unit.</summary>
internal sealed class CarriedMoments(Grid grid, Constituent carried) : MomentSet(grid)
{
    private readonly string phi = carried.Factor;

    public string Name => carried.Name;

    public override IEnumerable<Sampled> Moments
    {
        get
        {
            string[][] products = [[phi], [phi, phi], .. V.Select(u => new[] { u, phi })];
            return
            [
                .. products.Select(factors => Sampled.Product(factors)),
                .. products.Select(factors => Sampled.Product(["rho", .. factors])),
                .. Bounded.SelectMany(n => Sampled.OnFaces(FluxName(n), n, Diffusing)),
            ];
        }
    }

    public string FluxName(int normal) => $"j_{"xyz"[normal]} {phi}";

    public override IEnumerable<Statistic> Columns(Means means) =>
    [
        new(Name, "1", means[phi]),
        new($"{Name}_rms", "1", means.Rms(phi)),
        .. EachAxis($"reynolds_{Name}_flux", "m s-1", u => means.Covariance(u, phi)),
        new($"favre_{Name}", "1", means.Favre(phi)),
        new($"favre_{Name}_rms", "1", means.FavreRms(phi)),
        .. EachAxis($"favre_{Name}_flux", "kg m-2 s-1", u => means.FavreFlux(u, phi)),
        .. Bounded.Select(
            n => new Statistic($"diffusive_{Name}_flux_{"xyz"[n]}", "kg m-2 s-1", FluxAlong(n, means, FluxName))),
    ];

    private Expr Diffusing(Model model, MeshAxis normal, int face)
    {
        Expr Total(Func<Term, Amounts> flux) => carried.ShareOf(model.Flow, Amounts.Total(model.Terms.Select(flux)));
        return Staggered.Through(Total(term => term.FaceFlux(model.Flow, normal)), normal, face)
            + Total(term => term.CompactFlux(model.Flow, normal)).At(normal.Number, face, Placement.Face);
    }
}
