namespace ClusterFlow.Solver.Symbolic.Parsing;

/// <summary>
/// Turns formulas into expression graphs. It bounds their depth, since every walk of a graph recurses, and their
/// total size, since functions that are themselves formulas could multiply it.
/// </summary>
internal sealed class FormulaBuilder(IFormulaScope scope)
{
    public const int DeepestGraph = 600;
    public const int MostOperations = 300_000;

    /// <summary>A longer sum is added up in blocks, which keeps its graph shallow.</summary>
    private const int LongestRun = 64;

    private readonly Dictionary<Expr, int> depths = [];

    /// <exception cref="FormulaException">A name or a call is wrong, or the graph is past the limits.</exception>
    public Expr Build(Syntax syntax) => Bounded(syntax switch
    {
        Syntax.Number number => number.Value,
        Syntax.Name name => scope.Value(name),
        Syntax.Negation negation => -Build(negation.Operand),
        Syntax.Call call => Call(call),
        Syntax.Tower tower => Tower(tower),
        Syntax.Chain { Rest: [{ Operator: "+" or "-" }, ..] } sum => Total(sum),
        Syntax.Chain chain => chain.Rest.Aggregate(
            Build(chain.First), (left, link) => Bounded(Apply(link.Operator, left, Build(link.Operand)))),
        _ => throw new ArgumentOutOfRangeException(nameof(syntax)),
    });

    private static Expr Apply(string symbol, Expr a, Expr b) => symbol switch
    {
        "*" => a * b,
        "/" => a / b,
        "<" => If(a < b, 1, 0),
        ">" => If(a > b, 1, 0),
        "<=" => If(a <= b, 1, 0),
        ">=" => If(a >= b, 1, 0),
        "==" => If(Equal(a, b), 1, 0),
        "!=" => If(Equal(a, b), 0, 1),
        "&&" => FormulaFunction.Choose(a, FormulaFunction.Choose(b, 1, 0), 0),
        "||" => FormulaFunction.Choose(a, 1, FormulaFunction.Choose(b, 1, 0)),
        _ => throw new ArgumentOutOfRangeException(nameof(symbol)),
    };

    private Expr Total(Syntax.Chain sum)
    {
        var rest = sum.Rest.Select(link => link.Operator == "-" ? -Build(link.Operand) : Build(link.Operand));
        Expr[] terms = [Build(sum.First), .. rest];
        while (terms.Length > LongestRun)
        {
            terms = [.. terms.Chunk(LongestRun).Select(Sum)];
        }

        return Sum(terms);
    }

    private Expr Tower(Syntax.Tower tower)
    {
        Expr exponent = 1;
        foreach (var level in tower.Exponents.Reverse())
        {
            var power = Bounded(Pow(Build(level.Operand), exponent));
            exponent = level.Operator == "-" ? -power : power;
        }

        return Pow(Build(tower.Base), exponent);
    }

    private Expr Call(Syntax.Call call)
    {
        var function = scope.Function(call.Function);
        if (call.Arguments.Count > function.Parameters.Length)
        {
            function = function with { Parameters = [.. function.Parameters, .. function.Optional] };
        }

        int count = function.Parameters.Length;
        if (call.Arguments.Count < count || (call.Arguments.Count > count && !function.TakesMore))
        {
            throw new FormulaException(
                $"{function.Signature} takes {count} argument{(count == 1 ? "" : "s")}, not {call.Arguments.Count}.",
                call.Function.Offset);
        }

        Expr[] arguments = [.. call.Arguments.Select(Build)];
        return arguments[count..].Aggregate(
            function.Apply(arguments[..count]), (result, next) => Bounded(function.Apply([result, next])));
    }

    private Expr Bounded(Expr expression)
    {
        if (Depth(expression) > DeepestGraph)
        {
            throw new FormulaException(
                $"With its names written out, the formula is nested past the limit of {DeepestGraph} operations.");
        }

        return depths.Count <= MostOperations
            ? expression
            : throw new FormulaException($"The formulas together are past the limit of {MostOperations} operations.");
    }

    private int Depth(Expr node)
    {
        if (!depths.TryGetValue(node, out int depth))
        {
            depths[node] = depth = 1 + node.Operands.Select(Depth).DefaultIfEmpty().Max();
        }

        return depth;
    }
}
