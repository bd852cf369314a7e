using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Symbolic;
using static ClusterFlow.Solver.Symbolic.Functions;

namespace ClusterFlow.Tests.Kernels;

internal sealed class SeldomTests
{
    [Test]
    public void SkippingVectorsChangesNoBit([Values(0, 0.02, 0.5, 1)] double share)
    {
        var (x, w) = (Expr.Variable("x"), Expr.Variable("w"));

        // Long enough for several loops, with a part that is needed anyway and one that two choices share.
        var dear = Enumerable.Range(1, 60).Aggregate(x, (value, k) => Sin(value + k) + Exp(-value * value));
        Expr[] Results(Func<Expr, Expr, Expr, Expr> choose) =>
            [choose(w * w, dear, x), choose(w * w, -dear * Log(x), Log(x)), choose(x - 0.9, Cos(dear), 2)];
        var random = new Random(4);
        double[][] inputs =
        [
            [.. Enumerable.Range(0, 203).Select(_ => random.NextDouble())],
            [.. Enumerable.Range(0, 203).Select(_ => random.NextDouble() < share ? 1.0 : 0)],
        ];
        double[][] Evaluate(Expr[] results, VectorTarget target)
        {
            double[][] outputs = [.. results.Select(_ => new double[203])];
            new CompiledFunction([x, w], results, target).Evaluate(inputs, outputs, 203);
            return outputs;
        }

        foreach (var target in VectorTarget.Supported)
        {
            foreach (int count in (int[])[2, 3])
            {
                Assert.That(
                    Evaluate(Results(Seldom)[..count], target),
                    Is.EqualTo(Evaluate(Results((weight, a, b) => If(weight > 0, a, b))[..count], target)));
            }
        }
    }
}
