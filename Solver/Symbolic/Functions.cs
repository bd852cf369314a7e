namespace ClusterFlow.Solver.Symbolic;

/// <summary>The functions of <see cref="Expr"/>, meant for <c>using static</c>.</summary>
public static class Functions
{
    /// <summary>The square root.</summary>
    public static Expr Sqrt(Expr x) => Pow(x, 0.5);

    /// <summary>The square.</summary>
    public static Expr Square(Expr x) => Pow(x, 2);

    /// <summary>A power. The base may be negative only if the exponent is a whole constant.</summary>
    public static Expr Pow(Expr x, Expr exponent) =>
        exponent.Value is { } constant ? Simplifier.Make(Op.Power, [x], constant) : Exp(exponent * Log(x));

    /// <summary>The exponential.</summary>
    public static Expr Exp(Expr x) => Simplifier.Make(Op.Exp, [x]);

    /// <summary>The natural logarithm.</summary>
    public static Expr Log(Expr x) => Simplifier.Make(Op.Log, [x]);

    /// <summary>The absolute value.</summary>
    public static Expr Abs(Expr x) => Simplifier.Make(Op.Abs, [x]);

    /// <summary>The sine.</summary>
    public static Expr Sin(Expr x) => Simplifier.Make(Op.Sin, [x]);

    /// <summary>The cosine.</summary>
    public static Expr Cos(Expr x) => Simplifier.Make(Op.Cos, [x]);

    /// <summary>The tangent.</summary>
    public static Expr Tan(Expr x) => Sin(x) / Cos(x);

    /// <summary>The inverse tangent.</summary>
    public static Expr Atan(Expr x) => Simplifier.Make(Op.Atan, [x]);

    /// <summary>The angle of the point (x, y), from −π to π.</summary>
    public static Expr Atan2(Expr y, Expr x)
    {
        var halfTurn = If(y < 0, -Math.PI, Math.PI);
        var onYAxis = If(Abs(y) > 0, halfTurn / 2, y);
        return If(Equal(x, 0), onYAxis, Atan(y / x) + If(x < 0, halfTurn, 0));
    }

    /// <summary>The hyperbolic sine.</summary>
    public static Expr Sinh(Expr x)
    {
        // Near zero the exponentials cancel, so the series takes over.
        var series = Enumerable.Range(0, 8).Select(k => 1 / Factorial(2 * k + 1));
        return If(Abs(x) < 0.5, x * Polynomial(x * x, series), (Exp(x) - Exp(-x)) / 2);
    }

    /// <summary>The hyperbolic cosine.</summary>
    public static Expr Cosh(Expr x) => (Exp(x) + Exp(-x)) / 2;

    /// <summary>The hyperbolic tangent.</summary>
    public static Expr Tanh(Expr x)
    {
        var bounded = Clamp(x, -20, 20);
        return Sinh(bounded) / Cosh(bounded);
    }

    /// <summary>The smaller value, or NaN if either is.</summary>
    public static Expr Min(Expr a, Expr b) => Extreme(Op.Min, a, b);

    /// <summary>The larger value, or NaN if either is.</summary>
    public static Expr Max(Expr a, Expr b) => Extreme(Op.Max, a, b);

    /// <summary>The comparison a = b.</summary>
    public static Condition Equal(Expr a, Expr b) => new(Op.IfEqual, a, b);

    /// <summary>One of two values. A NaN in the other does no harm.</summary>
    public static Expr If(Condition condition, Expr whenTrue, Expr whenFalse) => condition.Select(whenTrue, whenFalse);

    /// <summary>The arithmetic mean.</summary>
    public static Expr Mean(Expr a, Expr b) => 0.5 * (a + b);

    /// <summary>The sum of the terms, in their order.</summary>
    public static Expr Sum(IEnumerable<Expr> terms) => terms.Aggregate((Expr)0, (sum, term) => sum + term);

    /// <summary>The scalar product.</summary>
    public static Expr Dot(IEnumerable<Expr> a, IEnumerable<Expr> b) => Sum(a.Zip(b, (x, y) => x * y));

    internal static Expr Clamp(Expr x, double low, double high) => Min(high, Max(low, x));

    /// <summary>
    /// A value where a weight is above 0, and else another. Kernels skip what only the first needs, wherever the
    /// weight is 0 in a GPU's thread or in all the lanes of a vector.
    /// </summary>
    internal static Expr Seldom(Expr weight, Expr dear, Expr otherwise) =>
        Simplifier.Make(Op.IfLess, [0, weight, dear, otherwise], payload: Rarity.Seldom);

    /// <summary>
    /// A smooth function of a positive x alone. Kernels compute it, and its derivatives, from polynomials that match to
    /// round-off while x is within a few times a scale. Values on the host, and beyond that range, are the formula's.
    /// </summary>
    internal static Expr Fitted(Expr function, Expr x, double scale) =>
        function.Value is null ? Simplifier.Make(Op.Fitted, [function, x], scale) : function;

    /// <summary>c₀ + c₁ x + c₂ x² + ..., by Horner's rule.</summary>
    internal static Expr Polynomial(Expr x, params IEnumerable<double> coefficients) =>
        coefficients.Reverse().Aggregate((Expr)0, (sum, coefficient) => sum * x + coefficient);

    /// <summary>a b + c with one rounding, whatever a and b are made of.</summary>
    internal static Expr Fma(Expr a, Expr b, Expr c) => Simplifier.Make(Op.Fma, [a, b, c]);

    /// <summary>
    /// Adds corrections to a first guess until one is within the tolerance, relative to the result.
    /// NaN if none is. A correction may not itself iterate.
    /// </summary>
    internal static Expr Iterate(Expr guess, Func<Expr, Expr> correction, double tolerance) =>
        Iterate(guess, correction, _ => tolerance);

    /// <summary>The same, with a tolerance that depends on the unknown.</summary>
    internal static Expr Iterate(Expr guess, Func<Expr, Expr> correction, Func<Expr, Expr> tolerance)
    {
        var unknown = Expr.Variable("<iterate>");
        return Expr.Node(Op.Iterate, [guess, unknown, correction(unknown), tolerance(unknown)]);
    }

    internal static double Factorial(int n) => n <= 1 ? 1 : n * Factorial(n - 1);

    // The machine's instruction keeps a NaN only in its second operand.
    private static Expr Extreme(Op op, Expr a, Expr b) =>
        a.Value is null && b.Value is not (null or double.NaN)
            ? Simplifier.Make(op, [b, a])
            : If(Equal(a, a), Simplifier.Make(op, [a, b]), a);
}
