namespace ClusterFlow.Solver.Kernels;

/// <summary>
/// exp, log, atan, sin, cos and floor in machine operations, with the same bits on every target. The first three are
/// within 2 ulp. Each polynomial is the Chebyshev fit of the function that its comment names.
/// </summary>
/// <param name="hasScaleB">Whether the target has <see cref="Op.ScaleB"/> and <see cref="Op.Exponent"/>.</param>
internal sealed class Elementary(bool hasScaleB)
{
    private const double TwoTo52 = 4503599627370496;
    private const double Ln2 = 0.6931471805599453;
    private const double Ln2Rest = 2.3190468138462996e-17;
    private const double PiRest = 1.2246467991473532e-16;

    // (eʳ − 1 − r)/r² for |r| ≤ ln 2 / 2.
    private static readonly double[] ExpSeries =
    [
        0.5000000000000001, 0.16666666666666669, 0.041666666666623824, 0.008333333333330039,
        0.0013888888917367081, 0.00019841269863171557, 2.4801521057868204e-05, 2.7557268276905696e-06,
        2.7620201591031547e-07, 2.5100472505694996e-08,
    ];

    // (2 atanh(s)/s − 2)/s² in s², for |s| ≤ 3 − 2√2.
    private static readonly double[] LogSeries =
    [
        0.666666666666667, 0.3999999999989924, 0.2857142862609589, 0.2222221111514416,
        0.18182890556695602, 0.1533167403016786, 0.1461703754879165,
    ];

    // (atan(t)/t − 1)/t² in t², for |t| ≤ 1/2.
    private static readonly double[] AtanSeries =
    [
        -0.3333333333333333, 0.19999999999999488, -0.14285714285599188, 0.11111111100917376,
        -0.09090908620322523, 0.07692294712540285, -0.06666435677235948, 0.05879578429582425,
        -0.05240099507994713, 0.04628024868570153, -0.03806653672057366, 0.025006503566489507,
        -0.009215792047089858,
    ];

    // (sin(r)/r − 1)/r² in r², for |r| ≤ π/2.
    private static readonly double[] SinSeries =
    [
        -0.16666666666666666, 0.008333333333333333, -0.00019841269841269806, 2.755731922397117e-06,
        -2.5052108382375375e-08, 1.6059043477918484e-10, -7.64713904463284e-13, 2.810466712020113e-15,
        -8.005846770976473e-18,
    ];

    public Expr Exp(Expr x)
    {
        var bounded = Node(Op.Min, 710, Node(Op.Max, -746, x));
        var k = RoundedProduct(bounded, 1 / Ln2);
        var r = Node(Op.Fma, k, -Ln2Rest, Node(Op.Fma, k, -Ln2, bounded));
        return ScaleB(Horner(r, [1, 1, .. ExpSeries]), k);
    }

    public Expr Log(Expr x)
    {
        // x = 2ᵉ (1 + f), with 1 + f between √½ and √2.
        var floor = Exponent(x);
        var mantissa = ScaleB(x, Node(Op.Subtract, 0, floor));
        var roundsUp = mantissa > Math.Sqrt(2);
        var e = If(roundsUp, Node(Op.Add, floor, 1), floor);
        var f = Node(Op.Fma, mantissa, If(roundsUp, 0.5, 1), -1);
        var s = Node(Op.Divide, f, Node(Op.Add, f, 2));
        var z = Node(Op.Multiply, s, s);
        var rest = Node(Op.Fma, z, Horner(z, LogSeries), Node(Op.Negate, f));
        var log = Node(Op.Fma, e, Ln2, Node(Op.Fma, s, rest, f));

        // The minimum changes only the NaN that an infinite x gives.
        return If(x > 0, Node(Op.Min, log, x), If(Equal(x, 0), double.NegativeInfinity, double.NaN));
    }

    public static Expr Atan(Expr x)
    {
        var a = Node(Op.Abs, x);
        Expr ByRange(Expr small, Expr middle, Expr large) => If(a > 2, large, If(a > 0.5, middle, small));
        var t = Node(Op.Divide, ByRange(a, Node(Op.Subtract, a, 1), -1), ByRange(1, Node(Op.Add, a, 1), a));
        var halfTurns = ByRange(0, 0.25, 0.5);
        var z = Node(Op.Multiply, t, t);
        var rest = Node(Op.Fma, Node(Op.Multiply, t, z), Horner(z, AtanSeries), Node(Op.Multiply, PiRest, halfTurns));
        var angle = Node(Op.Fma, halfTurns, Math.PI, Node(Op.Add, t, rest));
        return If(x < 0, Node(Op.Negate, angle), angle);
    }

    public static Expr Sin(Expr x)
    {
        var k = RoundedProduct(x, 1 / Math.PI);
        return SignedSine(x, k, k);
    }

    public static Expr Cos(Expr x)
    {
        var a = Node(Op.Abs, x);
        var k = RoundedProduct(Node(Op.Fma, a, 1 / Math.PI, 0.5), 1);
        return SignedSine(a, Node(Op.Subtract, k, 0.5), k);
    }

    public static Expr Floor(Expr x)
    {
        // From 2⁵² on, numbers have no bits for a fraction: adding it rounds, and larger ones are whole already.
        var size = Node(Op.Abs, x);
        var rounded = Node(Op.Subtract, Node(Op.Fma, size, 1, TwoTo52), TwoTo52);
        var nearest = If(x < 0, Node(Op.Negate, rounded), rounded);
        return If(size < TwoTo52, If(nearest > x, Node(Op.Subtract, nearest, 1), nearest), x);
    }

    /// <summary>(−1)ᵏ sin(x − halfTurns π).</summary>
    private static Expr SignedSine(Expr x, Expr halfTurns, Expr k)
    {
        var r = Node(Op.Fma, halfTurns, -PiRest, Node(Op.Fma, halfTurns, -Math.PI, x));
        var z = Node(Op.Multiply, r, r);
        var sine = Clamp(Node(Op.Fma, Node(Op.Multiply, r, z), Horner(z, SinSeries), r), -1, 1);
        var isEven = Equal(Node(Op.Fma, RoundedProduct(k, 0.5), -2, k), 0);
        return If(isEven, sine, Node(Op.Negate, sine));
    }

    private Expr ScaleB(Expr x, Expr n)
    {
        if (hasScaleB)
        {
            return Node(Op.ScaleB, x, n);
        }

        // In two halves, since 2ⁿ itself may be out of range where the result is not.
        // Each is offset so that its low bits are an exponent's.
        const double Offset = 1.5 * TwoTo52 + 1023;
        var half = Node(Op.Fma, n, 0.5, Offset);
        var rest = Node(Op.Add, Node(Op.Subtract, n, half), 2 * Offset);
        return Node(Op.Multiply, Node(Op.Multiply, x, Node(Op.ShiftBitsLeft, half)), Node(Op.ShiftBitsLeft, rest));
    }

    private Expr Exponent(Expr x)
    {
        if (hasScaleB)
        {
            return Node(Op.Exponent, x);
        }

        var mayBeSubnormal = x < 1e-300;
        var normal = If(mayBeSubnormal, Node(Op.Multiply, TwoTo52, x), x);
        return Node(Op.Subtract, Node(Op.ShiftBitsRight, normal), If(mayBeSubnormal, TwoTo52 + 1075, TwoTo52 + 1023));
    }

    /// <summary>The whole number nearest to x times a factor: a sum this large has no bits for a fraction.</summary>
    private static Expr RoundedProduct(Expr x, double factor) =>
        Node(Op.Subtract, Node(Op.Fma, x, factor, 1.5 * TwoTo52), 1.5 * TwoTo52);

    private static Expr Horner(Expr x, double[] coefficients) => Enumerable.Reverse(coefficients[..^1])
        .Aggregate((Expr)coefficients[^1], (sum, coefficient) => Node(Op.Fma, sum, x, coefficient));

    private static Expr Node(Op op, params Expr[] operands) => Expr.Node(op, operands);
}
