namespace ClusterFlow.Solver.Structures;

/// <summary>
/// The symmetrised gradient of Itoh and Abe (1988, doi:10.1016/0021-9991(88)90132-5): difference quotients along a path
/// that changes one variable at a time, averaged over the way there and the way back. It does not depend on units.
/// </summary>
/// <param name="Switch">The relative jump below which a difference quotient gives way to the derivative.</param>
public sealed record ItohAbeGradient(double Switch = GradientSwitch.CubeRootOfEpsilon) : IDiscreteGradient
{
    /// <inheritdoc/>
    public IReadOnlyList<Expr> Between(
        Expr f, IReadOnlyList<Expr> variables, IReadOnlyList<Expr> left, IReadOnlyList<Expr> right)
    {
        return [.. variables.Select((_, k) => Mean(Slope(k, left, right), Slope(k, right, left)))];

        Expr Slope(int k, IReadOnlyList<Expr> from, IReadOnlyList<Expr> to)
        {
            Expr At(Expr g, Expr value) => g.Substitute(variables, [.. to.Take(k), value, .. from.Skip(k + 1)]);
            var (middle, jump) = (Mean(left[k], right[k]), right[k] - left[k]);
            return If(
                Abs(jump) <= Switch * Abs(middle),
                At(f.Derivative(variables[k]), middle),
                (At(f, right[k]) - At(f, left[k])) / jump);
        }
    }
}
