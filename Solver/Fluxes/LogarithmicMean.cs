namespace ClusterFlow.Solver.Fluxes;

/// <summary>The mean (b − a)/(ln b − ln a), on which the entropy-conserving fluxes of ideal gases rest.</summary>
internal static class LogarithmicMean
{
    /// <summary>Of u = ((b − a)/(b + a))². Below it the logarithms cancel, and a series takes over.</summary>
    private const double SeriesLimit = 0.01;

    /// <summary>The first term left out is below round-off at the limit.</summary>
    private const int SeriesTerms = 8;

    /// <summary>The series is that of Ismail and Roe (2009, doi:10.1016/j.jcp.2009.04.021, appendix B).</summary>
    public static Expr Of(Expr a, Expr b)
    {
        var u = Square((b - a) / (a + b));
        var series = Polynomial(u, Enumerable.Range(0, SeriesTerms).Select(k => 2.0 / (2 * k + 1)));
        var near = u < SeriesLimit;
        return If(near, a + b, b - a) / If(near, series, Log(b) - Log(a));
    }
}
