namespace ClusterFlow.Solver.Kernels;

/// <summary>
/// Rewrites a graph in the operations that a machine has. Each rule looks only at a node's own structure, never at
/// who else uses it, so an expression has the same bits in every kernel that it appears in.
/// </summary>
internal sealed class Lowering
{
    /// <summary>Up to here a power is a product, and beyond it exp and log are cheaper.</summary>
    private const int LargestProductPower = 1024;

    private readonly Elementary elementary;
    private readonly Func<Expr, Expr> lower;

    public Lowering(bool hasScaleB)
    {
        elementary = new Elementary(hasScaleB);
        lower = Graph.Memoised<Expr>((node, _) => Rewrite(node));
    }

    public Expr Lower(Expr node) => lower(node);

    private Expr Rewrite(Expr f) => (f.Op, f.Operands) switch
    {
        (_, []) => f,
        (Op.Add, [var a, var b]) => Add(a, b),
        (Op.Multiply, [{ Value: -1 }, var b]) => Expr.Node(Op.Negate, [Lower(b)]),
        (Op.Power, [var a]) => Power(a, f.Number),
        (Op.Exp, [var a]) => elementary.Exp(Lower(a)),
        (Op.Log, [var a]) => elementary.Log(Lower(a)),
        (Op.Atan, [var a]) => Elementary.Atan(Lower(a)),
        (Op.Sin, [var a]) => Elementary.Sin(Lower(a)),
        (Op.Cos, [var a]) => Elementary.Cos(Lower(a)),
        (Op.Fitted, [var a, var x]) => Lower(PolynomialFit.InPlaceOf(a, x, f.Number)),
        (Op.Iterate, [var guess, .. var rule]) => f.WithOperands([Lower(guess), .. rule.Select(Exact).Select(Lower)]),
        (Op.Floor, [var a]) => Elementary.Floor(Lower(a)),
        (Op.Erf, [var a]) => Lower(ErrorFunction.Erf(a)),
        (Op.Erfc, [var a]) => Lower(ErrorFunction.Erfc(a)),
        _ => f.WithOperands([.. f.Operands.Select(Lower)]),
    };

    /// <summary>A loop cannot branch, so it takes no fits.</summary>
    private static Expr Exact(Expr rule) => Graph.Memoised<Expr>((node, inner) =>
        node.Op == Op.Fitted ? inner(node.Operands[0])
        : node.Op == Op.Iterate ? node
        : node.WithOperands([.. node.Operands.Select(inner)]))(rule);

    private Expr Add(Expr a, Expr b)
    {
        if ((Fused(b, a) ?? Fused(a, b)) is { } fused)
        {
            return fused;
        }

        return (Lower(a), Lower(b)) switch
        {
            (var x, { Op: Op.Negate, Operands: [var y] }) => Expr.Node(Op.Subtract, [x, y]),
            ({ Op: Op.Negate, Operands: [var x] }, var y) => Expr.Node(Op.Subtract, [y, x]),
            var (x, y) => Expr.Node(Op.Add, [x, y]),
        };
    }

    private Expr? Fused(Expr product, Expr addend) => product switch
    {
        { Op: Op.Multiply, Operands: [{ Value: -1 }, { Op: Op.Multiply, Operands: [var a, var b] }] } =>
            Expr.Node(Op.Fma, [Lower(-a), Lower(b), Lower(addend)]),
        { Op: Op.Multiply, Operands: [{ Value: not -1 } a, var b] } =>
            Expr.Node(Op.Fma, [Lower(a), Lower(b), Lower(addend)]),
        _ => null,
    };

    /// <summary>Exponents in eighths become products of square roots and of smaller powers, which they share.</summary>
    private Expr Power(Expr x, double n)
    {
        if (!double.IsInteger(8 * n) || Math.Abs(n) > LargestProductPower)
        {
            return Lower(Exp(n * Log(x)));
        }

        if (n < 0)
        {
            return n == -1 ? Lower(1 / x) : Lower(Pow(1 / x, -n));
        }

        double highestBit = Math.ScaleB(1, Math.ILogB(n));
        if (n < 1 && n == highestBit)
        {
            return Expr.Node(Op.Sqrt, [Lower(Pow(x, 2 * n))]);
        }

        double part = n == highestBit ? n / 2 : highestBit;
        return Expr.Node(Op.Multiply, [Lower(Pow(x, part)), Lower(Pow(x, n - part))]);
    }
}
