using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Geometry;

/// <summary>
/// Differences and interpolation between cells and the face after this cell, of fourth order where
/// <see cref="MeshAxis.FourthOrder"/> allows. Unlike central differences, they see the shortest wave.
/// </summary>
internal static class Staggered
{
    /// <summary>The largest eigenvalue of the second difference, times Δx²: 2², or at fourth order (7/3)².</summary>
    public static double LargestEigenvalue(int order) => order == 2 ? 4 : 49.0 / 9;

    /// <summary>
    /// The derivative across the face: (27 (u₁ − u₀) − (u₂ − u₋₁)) / 24 Δx. Where an extrapolation to a wall is given,
    /// the halo must be odd about the wall's value. It is then the slope of the parabola through that value and two
    /// cells: (9 u₀ − u₁ − 8 u_wall) / 3Δx if they are equal.
    /// </summary>
    public static Expr Across(Expr value, MeshAxis normal, Expr extrapolation)
    {
        Expr At(int distance) => value.At(normal.Number, distance);
        var (jump, wideJump) = (At(1) - At(0), At(2) - At(-1));
        var slope = normal.InverseGap * (jump - normal.FourthOrder / 24 * (wideJump - 3 * jump));
        return extrapolation.Value == 0 ? slope : slope + extrapolation * (slope - normal.InverseWideGap * wideJump);
    }

    /// <summary>The derivative across the face, at second order: (u₁ − u₀) / Δx.</summary>
    public static Expr Slope(Expr value, MeshAxis normal) =>
        normal.InverseGap * (value.At(normal.Number, 1) - value.Stored());

    /// <summary>The mean of the slopes on the two faces of the cell at an offset, which is across the axis.</summary>
    public static Expr MeanSlope(Expr value, MeshAxis axis, Index3 offset)
    {
        Expr At(int distance) => value.At(offset + Index3.Along(axis.Number, distance));
        return axis.InverseGap.Value is { } uniform
            ? uniform / 2 * (At(1) - At(-1))
            : Mean(axis.InverseGap * (At(1) - At(0)), axis.InverseGap.At(axis.Number, -1) * (At(0) - At(-1)));
    }

    /// <summary>The derivative along the face: a central difference, interpolated to it.</summary>
    public static Expr Along(Expr value, MeshAxis normal, MeshAxis tangent, int order) => Differences.Weights(order)[0]
        * tangent.InverseStep * OnFace(at => Differences.Unscaled(value, tangent.Number, order, at), normal, 0);

    /// <summary>The value on the face: (9 (u₀ + u₁) − (u₋₁ + u₂)) / 16.</summary>
    public static Expr OnFace(Expr value, MeshAxis normal) => OnFace(offset => value.At(offset), normal, 0);

    /// <summary>
    /// The same for a coefficient, which is extrapolated to a wall: (3 u₀ − u₁) / 2 for equal cells. It is kept above
    /// half the plain mean, since a jump could turn it negative.
    /// </summary>
    public static Expr PositiveOnFace(Expr value, MeshAxis normal, Expr extrapolation)
    {
        var mean = Mean(value.Stored(), value.At(normal.Number, 1));
        var interpolated = OnFace(offset => value.At(offset), normal, extrapolation);
        return interpolated == mean ? mean : If(interpolated < mean / 2, mean / 2, interpolated);
    }

    /// <summary>
    /// What passes face 0 (after the cell) or −1 (before it): the flux whose plain difference is the divergence.
    /// </summary>
    public static Expr Through(Expr flux, MeshAxis normal, int face)
    {
        Expr At(int distance) => flux.At(normal.Number, face + distance, Placement.Face);
        return At(0) - normal.FourthOrder.At(normal.Number, face) / 24 * (At(1) + At(-1) - 2 * At(0));
    }

    /// <summary>What enters a cell through its two faces, in the fewest operations where no wall is near.</summary>
    public static Expr Inflow(Expr flux, MeshAxis normal)
    {
        Expr At(int face) => flux.At(normal.Number, face, Placement.Face);
        return normal.FourthOrder.Value == 1
            ? 9.0 / 8 * (At(-1) - At(0)) - (At(-2) - At(1)) / 24
            : Through(flux, normal, -1) - Through(flux, normal, 0);
    }

    private static Expr OnFace(Func<Index3, Expr> value, MeshAxis normal, Expr extrapolation)
    {
        Expr At(int distance) => value(Index3.Along(normal.Number, distance));
        var outerWeight = normal.FourthOrder / 16 + extrapolation / 2;
        return (0.5 + outerWeight) * (At(0) + At(1)) - outerWeight * (At(-1) + At(2));
    }
}
