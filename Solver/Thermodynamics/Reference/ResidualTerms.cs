namespace ClusterFlow.Solver.Thermodynamics.Reference;

/// <summary>The forms of residual terms of A/RT in reference equations of state, by CoolProp's names.</summary>
internal static class ResidualTerms
{
    public const string NonAnalyticForm = "ResidualHelmholtzNonAnalytic";

    /// <summary>The square of round-off. Added to other squares, it keeps logarithms finite at ρc and Tc.</summary>
    private const double LeastSquare = 1e-32;

    public static Expr Of(Coefficients block, Expr delta, Expr tau) => block.Form switch
    {
        "ResidualHelmholtzPower" => Series(block, delta, tau, k => Decay(1, delta, k("l"))),
        "ResidualHelmholtzExponential" => Series(block, delta, tau, k => Decay(k("g"), delta, k("l"))),
        "ResidualHelmholtzLemmon2005" =>
            Series(block, delta, tau, k => Decay(1, delta, k("l")) * Decay(1, tau, k("m"))),
        "ResidualHelmholtzDoubleExponential" =>
            Series(block, delta, tau, k => Decay(k("gd"), delta, k("ld")) * Decay(k("gt"), tau, k("lt"))),
        "ResidualHelmholtzGaussian" => Series(
            block, delta, tau, k => Bell(k("eta"), delta - k("epsilon")) * Bell(k("beta"), tau - k("gamma"))),
        "ResidualHelmholtzGaoB" => Series(block, delta, tau, k =>
            Bell(-k("eta"), delta - k("epsilon")) * Exp(1 / (k("b") + k("beta") * Square(tau - k("gamma"))))),
        NonAnalyticForm => block.Sum("n", k => NonAnalytic(k, delta, tau)),
        _ => throw ReferenceEquation.Unknown(block),
    };

    private static Expr Series(Coefficients block, Expr delta, Expr tau, Func<Coefficients.Row, Expr> damping) =>
        block.Sum("n", k => k("n") * Pow(delta, k("d")) * Pow(tau, k("t")) * damping(k));

    /// <summary>exp(−g x^l), where an exponent of 0 stands for no such factor.</summary>
    private static Expr Decay(double g, Expr x, double l) => l == 0 ? 1 : Exp(-g * Pow(x, l));

    private static Expr Bell(double width, Expr offset) => Exp(-width * Square(offset));

    /// <summary>
    /// n Δᵇ δ ψ of Span and Wagner (1996, doi:10.1063/1.555991), which makes cv diverge at the critical point.
    /// </summary>
    private static Expr NonAnalytic(Coefficients.Row k, Expr delta, Expr tau)
    {
        // As exponentials of logarithms, the powers serve their derivatives of every order too.
        var logSquare = Log(Square(delta - 1) + LeastSquare);
        var theta = 1 - tau + k("A") * Exp(logSquare / (2 * k("beta")));
        var distance = Square(theta) + (k("B") * Exp(k("a") * logSquare) + LeastSquare);
        return k("n") * delta * Bell(k("C"), delta - 1) * Bell(k("D"), tau - 1) * Exp(k("b") * Log(distance));
    }
}
