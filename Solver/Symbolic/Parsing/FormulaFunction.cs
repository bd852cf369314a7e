using static ClusterFlow.Solver.Symbolic.FurtherFunctions;

namespace ClusterFlow.Solver.Symbolic.Parsing;

/// <summary>A function that formulas can call, with the names of its parameters.</summary>
internal sealed record FormulaFunction(string Name, string[] Parameters, Func<Expr[], Expr> Apply)
{
    /// <summary>Those that need no fluid.</summary>
    public static IReadOnlyList<FormulaFunction> Mathematical { get; } =
    [
        new("if", ["condition", "then", "else"], x => Choose(x[0], x[1], x[2])),
        Unary("sin", Sin),
        Unary("cos", Cos),
        Unary("tan", Tan),
        Unary("asin", Asin),
        Unary("acos", Acos),
        Unary("atan", Atan),
        new("atan2", ["y", "x"], x => Atan2(x[0], x[1])),
        Unary("sinh", Sinh),
        Unary("cosh", Cosh),
        Unary("tanh", Tanh),
        Unary("sech", x => 1 / Cosh(x)),
        Unary("asinh", Asinh),
        Unary("acosh", Acosh),
        Unary("atanh", Atanh),
        Unary("exp", Exp),
        Unary("log", Log),
        Unary("log10", Log10),
        Unary("log2", Log2),
        Unary("erf", Erf),
        Unary("erfc", Erfc),
        Unary("sqrt", Sqrt),
        Unary("abs", Abs),
        Unary("sign", Sign),
        Unary("floor", Floor),
        Unary("ceil", Ceiling),
        new("mod", ["a", "b"], x => Mod(x[0], x[1])),
        new("pow", ["base", "exponent"], x => Pow(x[0], x[1])),
        new("min", ["a", "b"], x => Min(x[0], x[1])) { TakesMore = true },
        new("max", ["a", "b"], x => Max(x[0], x[1])) { TakesMore = true },
        new("random", ["seed"], x => Random(x[0])),
    ];

    /// <summary>Whether further arguments are folded in, one at a time.</summary>
    public bool TakesMore { get; private init; }

    /// <summary>Further parameters, which a call gives all or none of.</summary>
    public string[] Optional { get; init; } = [];

    public string Signature => $"{Name}({string.Join(", ", Parameters)}{(TakesMore ? ", ..." : "")})";

    /// <summary>One of two values, where any condition but 0 is true.</summary>
    public static Expr Choose(Expr condition, Expr whenTrue, Expr whenFalse) => condition switch
    {
        { Op: Op.IfLess or Op.IfLessOrEqual or Op.IfEqual, Operands: [var a, var b, { Value: 1 }, { Value: 0 }] } =>
            Simplifier.Make(condition.Op, [a, b, whenTrue, whenFalse]),

        // A condition that is NaN must show in the result.
        _ => If(Equal(condition, 0), whenFalse, If(Equal(condition, condition), whenTrue, condition)),
    };

    private static FormulaFunction Unary(string name, Func<Expr, Expr> apply) => new(name, ["x"], x => apply(x[0]));

    private static Expr Random(Expr seed) =>
        seed.Value is { } value && double.IsInteger(value) && Math.Abs(value) < 1e15
            ? Symbols.Random((long)value)
            : throw new FormulaException("The seed of random must be a constant whole number of at most 15 digits.");
}
