using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>The means and second moments of the flow, plain and weighted by density.</summary>
internal sealed class FlowMoments(Grid grid) : MomentSet(grid)
{
    public override IEnumerable<Sampled> Moments
    {
        get
        {
            string[] weighted =
                [.. V, "T", .. Pairs.Select(pair => $"{V[pair.I]} {V[pair.J]}"), .. V.Select(u => $"{u} T"), "T T"];
            string[] products =
            [
                "rho", "p", "mu", "kappa", "cp", "rho rho", "p p",
                .. weighted, .. weighted.Select(name => $"rho {name}"), "rho h", .. V.Select(u => $"rho {u} h"),
            ];
            return products.Select(name => Sampled.Product(name.Split(' ')));
        }
    }

    public override IEnumerable<Statistic> Columns(Means means) =>
    [
        new("density", "kg m-3", means["rho"]),
        .. EachAxis("velocity", "m s-1", u => means[u]),
        new("pressure", "Pa", means["p"]),
        new("temperature", "K", means["T"]),
        new("viscosity", "Pa s", means["mu"]),
        new("conductivity", "W m-1 K-1", means["kappa"]),
        new("cp", "J kg-1 K-1", means["cp"]),
        new("density_rms", "kg m-3", means.Rms("rho")),
        new("pressure_rms", "Pa", means.Rms("p")),
        new("temperature_rms", "K", means.Rms("T")),
        .. EachPair("reynolds_stress", "m2 s-2", means.Covariance),
        .. EachAxis("reynolds_heat_flux", "K m s-1", u => means.Covariance(u, "T")),
        .. EachAxis("favre_velocity", "m s-1", means.Favre),
        new("favre_temperature", "K", means.Favre("T")),
        new("favre_enthalpy", "J kg-1", means.Favre("h")),
        new("favre_temperature_rms", "K", means.FavreRms("T")),
        .. EachPair("favre_stress", "Pa", means.FavreFlux),
        .. EachAxis("favre_temperature_flux", "K kg m-2 s-1", u => means.FavreFlux(u, "T")),
        .. EachAxis("favre_heat_flux", "W m-2", u => means.FavreFlux(u, "h")),
    ];

    private IEnumerable<Statistic> EachPair(string name, string unit, Func<string, string, MeanField> value) => Pairs
        .Select(pair => new Statistic($"{name}_{"xyz"[pair.I]}{"xyz"[pair.J]}", unit, value(V[pair.I], V[pair.J])));
}
