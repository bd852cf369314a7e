namespace ClusterFlow.Solver.Structures;

/// <summary>
/// Gonzalez's gradient (1996, doi:10.1007/BF02440162): the true one at the midpoint, corrected along the jump. It mixes
/// the variables, so they should be of one scale.
/// </summary>
/// <param name="Switch">The relative jump below which the correction, then mere round-off, is left out.</param>
public sealed record GonzalezGradient(double Switch = GradientSwitch.CubeRootOfEpsilon) : IDiscreteGradient
{
    /// <inheritdoc/>
    public IReadOnlyList<Expr> Between(
        Expr f, IReadOnlyList<Expr> variables, IReadOnlyList<Expr> left, IReadOnlyList<Expr> right)
    {
        var middle = left.Zip(right, Mean).ToArray();
        var jump = right.Zip(left, (b, a) => b - a).ToArray();
        var slopes = variables.Select(variable => f.Derivative(variable).Substitute(variables, middle)).ToArray();
        var defect = f.Substitute(variables, right) - f.Substitute(variables, left) - Dot(slopes, jump);
        var correction = If(Dot(jump, jump) <= Switch * Switch * Dot(middle, middle), 0, defect / Dot(jump, jump));
        return [.. slopes.Zip(jump, (slope, step) => slope + correction * step)];
    }
}
