using MathNet.Numerics.Integration;

namespace ClusterFlow.Solver.Structures;

/// <summary>
/// The mean of the true gradient along the line between the points (Harten, Lax and van Leer 1983,
/// doi:10.1137/1025002). It needs no switch, but it is a discrete gradient only to the error of its quadrature.
/// </summary>
/// <param name="Points">The number of Gauss-Legendre points, n. The error goes with the jump to the 2n + 1.</param>
public sealed record MeanValueGradient(int Points = 4) : IDiscreteGradient
{
    /// <inheritdoc/>
    public IReadOnlyList<Expr> Between(
        Expr f, IReadOnlyList<Expr> variables, IReadOnlyList<Expr> left, IReadOnlyList<Expr> right)
    {
        var rule = new GaussLegendreRule(-0.5, 0.5, Points);
        var points = rule.Abscissas.Select(s => left.Zip(right, (a, b) => Mean(a, b) + s * (b - a)).ToArray()).ToList();
        return [.. variables.Select(f.Derivative).Select(MeanOf)];

        Expr MeanOf(Expr slope) =>
            Sum(points.Zip(rule.Weights, (point, weight) => weight * slope.Substitute(variables, point)));
    }
}
