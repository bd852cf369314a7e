namespace ClusterFlow.Solver.Symbolic;

/// <summary>Functions that users' formulas may call. At a jump, the derivative is that of the flat parts.</summary>
internal static class FurtherFunctions
{
    /// <summary>Below this the logarithms of the inverse hyperbolic functions cancel, so a series takes over.</summary>
    private const double SeriesLimit = 0.1;

    /// <summary>Enough for round-off at the limit.</summary>
    private const int SeriesTerms = 9;

    /// <summary>−1, 0 or 1; NaN stays NaN.</summary>
    public static Expr Sign(Expr x) => If(x > 0, 1, If(x < 0, -1, If(Equal(x, 0), 0, x)));

    public static Expr Floor(Expr x) => Simplifier.Make(Op.Floor, [x]);

    public static Expr Ceiling(Expr x) => -Floor(-x);

    /// <summary>a − b ⌊a/b⌋, which has the sign of b and is smaller than it.</summary>
    public static Expr Mod(Expr a, Expr b)
    {
        // The rounded quotient may fall on the wrong side of a whole number, and the remainder then one b too far.
        var rough = Fma(-Floor(a / b), b, a);
        var signed = If(rough * Sign(b) < 0, rough + b, rough);
        return If(Abs(signed) >= Abs(b), signed - b, signed);
    }

    // The library's logarithms are exact at whole powers, so that floor(log10(1000)) is 3.
    public static Expr Log10(Expr x) => x.Value is { } value ? Math.Log10(value) : Log(x) / Math.Log(10);

    public static Expr Log2(Expr x) => x.Value is { } value ? Math.Log2(value) : Log(x) / Math.Log(2);

    // By half angles, which stay accurate at ±1.
    public static Expr Asin(Expr x) => 2 * Atan(x / (1 + Sqrt((1 - x) * (1 + x))));

    public static Expr Acos(Expr x) => 2 * Atan(Sqrt(1 - x) / Sqrt(1 + x));

    public static Expr Atanh(Expr x) => If(Abs(x) < SeriesLimit, AtanhSeries(x), 0.5 * Log((1 + x) / (1 - x)));

    public static Expr Asinh(Expr x)
    {
        var root = Sqrt(1 + x * x);
        return If(Abs(x) < SeriesLimit, AtanhSeries(x / root), Sign(x) * Log(Abs(x) + root));
    }

    public static Expr Acosh(Expr x) => 2 * Asinh(Sqrt(0.5 * (x - 1)));

    public static Expr Erf(Expr x) => Simplifier.Make(Op.Erf, [x]);

    public static Expr Erfc(Expr x) => Simplifier.Make(Op.Erfc, [x]);

    private static Expr AtanhSeries(Expr x) =>
        x * Polynomial(x * x, Enumerable.Range(0, SeriesTerms).Select(k => 1.0 / (2 * k + 1)));
}
