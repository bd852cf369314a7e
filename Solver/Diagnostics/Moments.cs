using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>The products whose means are gathered, and the statistics that follow from those means.</summary>
internal static class Moments
{
    /// <summary>A name lists the factors. The names are those of the datasets in a checkpoint.</summary>
    public static IEnumerable<(string Name, Func<DiscreteFlow, Expr> Value)> Of(Grid grid)
    {
        string[] v = Velocities(grid);
        IEnumerable<string> pairs =
            [.. Pairs(grid).Select(pair => $"{v[pair.I]} {v[pair.J]}"), .. v.Select(u => $"{u} T")];
        IEnumerable<string> weighted = [.. v, "T", .. pairs, "T T"];
        string[] products =
        [
            "rho", "p", "mu", "kappa", "cp", "rho rho", "p p", .. weighted, .. weighted.Select(name => $"rho {name}"),
            "rho h", .. v.Select(u => $"rho {u} h"),
        ];
        var faces = from axis in Bounded(grid)
                    from component in Enumerable.Range(0, grid.Dimensions + 1)
                    from face in (int[])[-1, 0]
                    select (FaceName(grid, axis, component, face), OnFace(axis, component, face));
        return products.Select(name => (name, Product(name))).Concat(faces);
    }

    /// <summary>The statistics at one place, from the means there. Each is named as its output column.</summary>
    public static IEnumerable<(string Name, double Value)> Profile(Grid grid, Func<string, double> mean)
    {
        string[] v = Velocities(grid);
        double Favre(string name) => mean($"rho {name}") / mean("rho");
        double Covariance(string a, string b) => mean($"{a} {b}") - mean(a) * mean(b);
        double FavreFlux(string a, string b) => mean($"rho {a} {b}") - mean("rho") * Favre(a) * Favre(b);
        double Rms(string a) => Math.Sqrt(Math.Max(0, Covariance(a, a)));
        double Diffusive(int axis, int k) => (mean(FaceName(grid, axis, k, -1)) + mean(FaceName(grid, axis, k, 0))) / 2;
        IEnumerable<(string, double)> EachAxis(string name, Func<string, double> value) =>
            v.Select((u, k) => ($"{name}_{"xyz"[k]}", value(u)));
        IEnumerable<(string, double)> EachPair(string name, Func<string, string, double> value) =>
            Pairs(grid).Select(pair => ($"{name}_{"xyz"[pair.I]}{"xyz"[pair.J]}", value(v[pair.I], v[pair.J])));
        return
        [
            ("density", mean("rho")), .. EachAxis("velocity", mean),
            ("pressure", mean("p")), ("temperature", mean("T")),
            ("viscosity", mean("mu")), ("conductivity", mean("kappa")), ("cp", mean("cp")),
            ("density_rms", Rms("rho")), ("pressure_rms", Rms("p")), ("temperature_rms", Rms("T")),
            .. EachPair("reynolds_stress", Covariance),
            .. EachAxis("reynolds_heat_flux", u => Covariance(u, "T")),
            .. EachAxis("favre_velocity", Favre), ("favre_temperature", Favre("T")), ("favre_enthalpy", Favre("h")),
            ("favre_temperature_rms", Math.Sqrt(Math.Max(0, FavreFlux("T", "T") / mean("rho")))),
            .. EachPair("favre_stress", FavreFlux),
            .. EachAxis("favre_temperature_flux", u => FavreFlux(u, "T")),
            .. EachAxis("favre_heat_flux", u => FavreFlux(u, "h")),
            .. Bounded(grid).SelectMany(
                n => v.Select((_, k) => ($"viscous_stress_{"xyz"[k]}{"xyz"[n]}", Diffusive(n, k)))),
            .. Bounded(grid).Select(n => ($"conductive_heat_flux_{"xyz"[n]}", Diffusive(n, v.Length))),
        ];
    }

    /// <summary>
    /// A stress component, or after those the heat flux, on the face before (−1) or after (0) a cell.
    /// </summary>
    public static string FaceName(Grid grid, int axis, int component, int face)
    {
        string quantity = component < grid.Dimensions ? $"tau_{"xyz"[component]}" : "q_";
        return $"{quantity}{"xyz"[axis]}_{(face < 0 ? "before" : "after")}";
    }

    private static string[] Velocities(Grid grid) => [.. "uvw"[..grid.Dimensions].Select(name => $"{name}")];

    private static IEnumerable<int> Bounded(Grid grid) => Enumerable.Range(0, 3).Where(axis => !grid[axis].IsPeriodic);

    private static IEnumerable<(int I, int J)> Pairs(Grid grid) =>
        from i in Enumerable.Range(0, grid.Dimensions) from j in Enumerable.Range(i, grid.Dimensions - i) select (i, j);

    private static Func<DiscreteFlow, Expr> Product(string name) =>
        flow => name.Split(' ').Aggregate((Expr)1, (product, factor) => product * Factor(factor, flow));

    private static Expr Factor(string name, DiscreteFlow flow)
    {
        var (state, fluid) = (flow.Cell.State, flow.Fluid);
        return name switch
        {
            "rho" => state.Density,
            "T" => state.Temperature,
            "p" => state[fluid.Properties.Pressure],
            "h" => flow.Cell.InternalEnergy + state[fluid.Properties.Pressure] / state.Density,
            "mu" => state[fluid.Viscosity],
            "kappa" => state[fluid.Conductivity],
            "cp" => state[fluid.Properties.Cp],
            _ => state.Velocity[Array.IndexOf(Velocities(flow.Grid), name)],
        };
    }

    private static Func<DiscreteFlow, Expr> OnFace(int axis, int component, int face) => flow =>
    {
        var (normal, fluxes) = (flow.Mesh.Axes[axis], new MolecularFluxes(flow));
        var flux = fluxes.Stress(normal).ElementAtOrDefault(component) ?? -fluxes.Conduction(normal);
        return Staggered.Through(flux, normal, face);
    };
}
