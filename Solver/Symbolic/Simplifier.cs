namespace ClusterFlow.Solver.Symbolic;

/// <summary>The rewrite rules that apply as a graph is built. A constant factor always stands first.</summary>
internal static class Simplifier
{
    public static Expr Add(Expr a, Expr b)
    {
        if (a.Value is { } x && b.Value is { } y)
        {
            return x + y;
        }

        if (a.Value == 0 || b.Value == 0)
        {
            return a.Value == 0 ? b : a;
        }

        var (first, second) = (SplitConstant(a), SplitConstant(b));
        return first.Factor == second.Factor
            ? Multiply(first.Constant + second.Constant, first.Factor)
            : Expr.Node(Op.Add, [a, b]);
    }

    public static Expr Multiply(Expr a, Expr b)
    {
        if (a.Value is { } constant)
        {
            var (inner, factor) = SplitConstant(b);
            double product = constant * inner;
            if (b.Value is not null || product == 0)
            {
                return product;
            }

            return product == 1 ? factor : Expr.Node(Op.Multiply, [product, factor]);
        }

        if (b.Value is not null)
        {
            return Multiply(b, a);
        }

        // A sign moves outward, where a sum takes it for free.
        if (IsNegation(a) || IsNegation(b))
        {
            return IsNegation(a) ? -Multiply(-a, b) : -Multiply(a, -b);
        }

        return Expr.Node(Op.Multiply, a.Shape <= b.Shape ? [a, b] : [b, a]);
    }

    public static Expr Divide(Expr a, Expr b) => (a.Value, b.Value) switch
    {
        ({ } x, { } y) => x / y,
        (null, { } y) => Multiply(1 / y, a),
        (0, null) => 0,
        _ => Expr.Node(Op.Divide, [a, b]),
    };

    /// <summary>Any node, simplified.</summary>
    public static Expr Make(Op op, Expr[] operands, double number = 0, object? payload = null)
    {
        switch (op)
        {
            case Op.Add:
                return Add(operands[0], operands[1]);
            case Op.Multiply:
                return Multiply(operands[0], operands[1]);
            case Op.Divide:
                return Divide(operands[0], operands[1]);
            case Op.Lookup when operands[0].Value is { } index:
                return ((NumberList)payload!).At(index);
            case Op.Power when number is 0 or 1:
                return number == 0 ? 1 : operands[0];
            case Op.IfLess or Op.IfLessOrEqual or Op.IfEqual when operands[2] == operands[3]:
                return operands[2];
            case Op.IfLess or Op.IfLessOrEqual or Op.IfEqual
                when (operands[0].Value, operands[1].Value) is ({ } a, { } b):
                return operands[(int)Interpreter.Apply(op, [a, b, 2, 3], number)];
        }

        return operands.Length > 0 && operands.All(operand => operand.Value is not null)
            ? Interpreter.Apply(op, [.. operands.Select(operand => operand.Number)], number)
            : Expr.Node(op, operands, number, payload);
    }

    public static (double Constant, Expr Factor) SplitConstant(Expr x) => x switch
    {
        { Value: { } value } => (value, 1),
        { Op: Op.Multiply, Operands: [{ Value: { } constant }, var factor] } => (constant, factor),
        _ => (1, x),
    };

    private static bool IsNegation(Expr x) => x is { Op: Op.Multiply, Operands: [{ Value: -1 }, _] };
}
