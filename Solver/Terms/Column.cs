using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Terms;

/// <summary>A column of the diagnostics: how it is read from the reductions that it needs.</summary>
internal sealed record Column(string Name, Func<IReductions, double> Read, params IReadOnlyList<Reduction> Needs)
{
    public static Column Of(string name, Reduction reduction) => new(name, results => results[reduction], reduction);

    /// <summary>The integral over the domain of a quantity per unit volume.</summary>
    public static Column Integral(string name, Mesh mesh, Expr density) =>
        Of(name, Reduction.Total(mesh.CellVolume * density));

    /// <summary>The columns NAME_min and NAME_max.</summary>
    public static Column[] Extrema(string name, Expr value) =>
    [
        Of($"{name}_min", Reduction.Largest(-value)).Map(largest => -largest),
        Of($"{name}_max", Reduction.Largest(value)),
    ];

    public Column Map(Func<double, double> change) => this with { Read = results => change(Read(results)) };
}
