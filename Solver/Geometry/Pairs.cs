using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Geometry;

/// <summary>
/// A cell belongs to two pairs of cells at each distance along an axis. A pair's value is written for its first cell,
/// and computed once for both.
/// </summary>
internal static class Pairs
{
    /// <summary>What a flux between pairs brings into this cell, per unit area.</summary>
    public static Expr Inflow(Expr flux, MeshAxis axis, int distance) =>
        flux.At(axis.Number, -distance, Placement.Face) - flux.At(axis.Number, 0, Placement.Face);

    /// <summary>The sum of a flux over the pairs that reach across the face after this cell.</summary>
    public static Expr Spanning(Expr flux, MeshAxis axis, int distance) =>
        Sum(Enumerable.Range(0, distance).Select(back => flux.At(axis.Number, -back, Placement.Face)));

    /// <summary>In a cell beside an end: the sum of a flux over the pairs that reach across that end.</summary>
    public static Expr Across(Expr flux, Face end, int distance) => Sum(
        Enumerable.Range(0, distance).Select(k => flux.At(end.Axis, end.IsMin ? k - distance : -k, Placement.Face)));

    /// <summary>This cell's half of what each of its two pairs has per unit area, per unit volume.</summary>
    public static Expr Share(Expr value, MeshAxis axis, int distance) => axis.PerVolume
        * Mean(value.At(axis.Number, -distance, Placement.Face), value.At(axis.Number, 0, Placement.Face));
}
