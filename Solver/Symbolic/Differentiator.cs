namespace ClusterFlow.Solver.Symbolic;

/// <summary>Takes ∂/∂x on the graph, or x ∂/∂x if scaled.</summary>
internal sealed class Differentiator
{
    private readonly Expr x;
    private readonly bool scaled;
    private readonly Func<Expr, Expr> derivative;
    private readonly Func<Expr, Expr?> logSlope;

    public Differentiator(Expr x, bool scaled)
    {
        if (x.Op != Op.Variable)
        {
            throw new ArgumentException("A derivative is taken with respect to a variable.", nameof(x));
        }

        this.x = x;
        this.scaled = scaled;
        derivative = Graph.Memoised<Expr>((node, _) => Differentiate(node));
        logSlope = Graph.Memoised<Expr?>((node, _) => LogSlope(node));
    }

    public Expr Of(Expr node) => derivative(node);

    private bool IsFlat(Expr node) => Of(node).Value == 0;

    private Expr Differentiate(Expr f)
    {
        if (f == x)
        {
            return scaled ? x : 1;
        }

        if (f.Operands.All(IsFlat))
        {
            return 0;
        }

        var a = f.Operands[0];
        var b = f.Operands.ElementAtOrDefault(1) ?? a;
        return f.Op switch
        {
            Op.Add => Of(a) + Of(b),
            Op.Multiply when IsFlat(a) || IsFlat(b) => Of(a) * b + a * Of(b),
            Op.Multiply or Op.Divide or Op.Power when logSlope(f) is { } slope => f * slope,
            Op.Multiply => Of(a) * b + a * Of(b),
            Op.Fma => Of(a * b + f.Operands[2]),

            // With the reciprocal, derivatives of every order share one division.
            Op.Divide => (Of(a) - f * Of(b)) * (1 / b),
            Op.Log => logSlope(a) ?? Of(a) * (1 / a),
            Op.Power => f.Number * Pow(a, f.Number - 1) * Of(a),
            Op.Exp => f * Of(a),
            Op.Atan => Of(a) / (1 + a * a),
            Op.Sin => Cos(a) * Of(a),
            Op.Cos => -Sin(a) * Of(a),
            Op.Fitted => b == x ? Fitted(Of(a), b, f.Number) : Of(a),
            Op.Floor or Op.Lookup => 0,
            Op.Erf or Op.Erfc => (f.Op == Op.Erf ? 2 : -2) / Math.Sqrt(Math.PI) * Exp(-Square(a)) * Of(a),
            Op.Abs => If(a < 0, -Of(a), Of(a)),
            Op.Min => If(a < b, Of(a), Of(b)),
            Op.Max => If(a > b, Of(a), Of(b)),
            Op.IfLess or Op.IfLessOrEqual or Op.IfEqual =>
                Simplifier.Make(f.Op, [a, b, Of(f.Operands[2]), Of(f.Operands[3])]),
            _ => throw new NotSupportedException($"{f.Op} has no derivative."),
        };
    }

    /// <summary>The derivative over the value, for products of powers and exponentials; else null.</summary>
    private Expr? LogSlope(Expr f)
    {
        if (f == x)
        {
            return scaled ? (Expr)1 : null;
        }

        if (f.Operands.All(IsFlat))
        {
            return 0;
        }

        return (f.Op, f.Operands) switch
        {
            (Op.Exp, [var a]) => Of(a),
            (Op.Power, [var a]) when logSlope(a) is { } slope => f.Number * slope,
            (Op.Multiply, [var a, var b]) when (logSlope(a), logSlope(b)) is ({ } p, { } q) => p + q,
            (Op.Divide, [var a, var b]) when (logSlope(a), logSlope(b)) is ({ } p, { } q) => p - q,
            _ => null,
        };
    }
}
