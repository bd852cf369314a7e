namespace ClusterFlow.Solver.Kernels;

/// <summary>erf and erfc from polynomials and an exponential, within 1e-15.</summary>
internal static class ErrorFunction
{
    /// <summary>Below this, 1 − erfc would cancel, so erf takes its Taylor series.</summary>
    private const double SeriesLimit = 0.5;

    /// <summary>Enough for round-off at the limit.</summary>
    private const int SeriesTerms = 13;

    /// <summary>Beyond this, erfc is below the smallest number.</summary>
    private const double Underflow = 28;

    /// <summary>The a at which t = (a − Pivot)/(a + Pivot) is 0. This one keeps the polynomial short.</summary>
    private const double Pivot = 3.75;

    // The Chebyshev fit of (1 + 2a) exp(a²) erfc(a) in t, for a from 0 to the underflow.
    private static readonly double[] Scaled =
    [
        1.2375126308378275, -0.1402405985855467, 0.003585415485463779, 0.08227673849011204, -0.10880393014171236,
        0.09230432116153116, -0.05869339859030941, 0.028362277400457724, -0.009746579553431873, 0.001755626017152004,
        0.00029371366631088616, -0.00029015496529570924, 5.1648913469599865e-05, 2.2387259638230133e-05,
        -1.1442990926805438e-05, -9.801666755858578e-07, 1.7481190468391965e-06, -4.815839621672849e-08,
        -2.5261465267715506e-07, 1.5996335215573707e-08, 3.285083556233316e-08, -8.782125734803521e-10,
        -2.4108215365422332e-09,
    ];

    public static Expr Erf(Expr x)
    {
        var series = Enumerable.Range(0, SeriesTerms)
            .Select(k => 2 / Math.Sqrt(Math.PI) * Math.Pow(-1, k) / (Factorial(k) * (2 * k + 1)));
        return If(Abs(x) < SeriesLimit, x * Polynomial(x * x, series), If(x < 0, Tail(x) - 1, 1 - Tail(x)));
    }

    public static Expr Erfc(Expr x) => If(x < 0, 2 - Tail(x), Tail(x));

    /// <summary>erfc |x|.</summary>
    private static Expr Tail(Expr x)
    {
        var a = Min(Abs(x), Underflow);
        return Exp(-Square(a)) * (Polynomial((a - Pivot) / (a + Pivot), Scaled) / (1 + 2 * a));
    }
}
