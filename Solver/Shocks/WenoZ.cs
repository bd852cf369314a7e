namespace ClusterFlow.Solver.Shocks;

/// <summary>
/// The fifth-order WENO-Z weights of Borges, Carmona, Costa and Don (2008, doi:10.1016/j.jcp.2007.11.038), for the face
/// between the third and the fourth of five values.
/// </summary>
internal sealed class WenoZ
{
    /// <summary>Variations below this share of the scale count as smooth.</summary>
    private const double Noise = 1e-6;

    private readonly Expr[] weights;

    /// <param name="q">The values whose smoothness decides.</param>
    /// <param name="scale">Their natural size.</param>
    /// <param name="others">Further sets of values, of the same size, whose roughness counts too.</param>
    public WenoZ(IReadOnlyList<Expr> q, Expr scale, params IEnumerable<IReadOnlyList<Expr>> others)
    {
        // Twelve thirteenths of Jiang and Shu's smoothness indicators.
        var tiny = 12.0 / 13 * Square(Noise * scale);
        Expr Roughness(int middle, Func<IReadOnlyList<Expr>, Expr> slope) => others.Prepend(q).Aggregate(
            tiny,
            (sum, u) => sum + Square(u[middle - 1] + u[middle + 1] - 2 * u[middle]) + 3.0 / 13 * Square(slope(u)));
        Expr[] b =
        [
            Roughness(1, u => u[0] - 4 * u[1] + 3 * u[2]),
            Roughness(2, u => u[1] - u[3]),
            Roughness(3, u => u[4] - 4 * u[3] + 3 * u[2]),
        ];

        // dₖ (1 + τ/bₖ), times b₀ b₁ b₂ so that one division serves.
        var tau = Abs(b[0] - b[2]);
        weights =
            [(b[0] + tau) * (b[1] * b[2]), 6 * ((b[1] + tau) * (b[0] * b[2])), 3 * ((b[2] + tau) * (b[0] * b[1]))];
    }

    public static Expr Of(IReadOnlyList<Expr> q, Expr scale) => new WenoZ(q, scale).OnFace(q);

    /// <summary>Any five values on the face, with these weights.</summary>
    public Expr OnFace(IReadOnlyList<Expr> q)
    {
        Expr[] candidates = [2 * q[0] - 7 * q[1] + 11 * q[2], 5 * q[2] + 2 * q[3] - q[1], 2 * q[2] + 5 * q[3] - q[4]];
        return Dot(weights, candidates) * (1.0 / 6 / Sum(weights));
    }
}
