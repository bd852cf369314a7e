using MathNet.Numerics;

namespace ClusterFlow.Solver.Symbolic;

/// <summary>
/// Evaluates expressions one point at a time with <see cref="Math"/>. It needs no compilation, so it suits a few
/// thousand points; it is not for two threads at once.
/// </summary>
internal sealed class Interpreter
{
    private readonly List<Expr> nodes;
    private readonly int[][] operands;
    private readonly int[] outputs;
    private readonly double[] values;
    private readonly int inputCount;

    public Interpreter(IReadOnlyList<Expr> variables, IReadOnlyList<Expr> expressions)
    {
        inputCount = variables.Count;
        nodes = [.. variables, .. Graph.Nodes(expressions).Except(variables)];
        if (nodes.Skip(inputCount).FirstOrDefault(node => node.Op == Op.Variable) is { } unknown)
        {
            throw new ArgumentException($"The variable '{unknown}' has no value.", nameof(variables));
        }

        var slots = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        operands = [.. nodes.Select(node => node.Operands.Select(operand => slots[operand]).ToArray())];
        outputs = [.. expressions.Select(expression => slots[expression])];
        values = new double[nodes.Count];
    }

    public double[] Evaluate(params ReadOnlySpan<double> inputs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(inputs.Length, inputCount);
        inputs.CopyTo(values);
        Span<double> arguments = stackalloc double[4];
        for (int slot = inputCount; slot < nodes.Count; slot++)
        {
            for (int k = 0; k < operands[slot].Length; k++)
            {
                arguments[k] = values[operands[slot][k]];
            }

            values[slot] = nodes[slot].Payload is NumberList list
                ? list.At(arguments[0])
                : Apply(nodes[slot].Op, arguments, nodes[slot].Number);
        }

        return [.. outputs.Select(slot => values[slot])];
    }

    public static double Apply(Op op, ReadOnlySpan<double> x, double number) => op switch
    {
        Op.Constant => number,
        Op.Add => x[0] + x[1],
        Op.Multiply => x[0] * x[1],
        Op.Divide => x[0] / x[1],
        Op.Fma => Math.FusedMultiplyAdd(x[0], x[1], x[2]),
        Op.Abs => Math.Abs(x[0]),
        Op.Min => x[0] < x[1] ? x[0] : x[1],
        Op.Max => x[0] > x[1] ? x[0] : x[1],
        Op.IfLess => x[0] < x[1] ? x[2] : x[3],
        Op.IfLessOrEqual => x[0] <= x[1] ? x[2] : x[3],
        Op.IfEqual => x[0] == x[1] ? x[2] : x[3],
        Op.Power => number == 0.5 ? Math.Sqrt(x[0]) : Math.Pow(x[0], number),
        Op.Exp => Math.Exp(x[0]),
        Op.Log => Math.Log(x[0]),
        Op.Atan => Math.Atan(x[0]),
        Op.Sin => Math.Sin(x[0]),
        Op.Cos => Math.Cos(x[0]),
        Op.Fitted => x[0],
        Op.Floor => Math.Floor(x[0]),
        Op.Erf => SpecialFunctions.Erf(x[0]),
        Op.Erfc => SpecialFunctions.Erfc(x[0]),
        _ => throw new NotSupportedException($"{op} has a value only in a compiled kernel."),
    };
}
