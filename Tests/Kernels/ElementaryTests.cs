using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Symbolic;
using static ClusterFlow.Solver.Symbolic.Functions;

namespace ClusterFlow.Tests.Kernels;

internal sealed class ElementaryTests
{
    private static readonly Expr X = Expr.Variable("x");

    private static readonly double[] Specials =
    [
        0, 1, -1, double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.Epsilon, 5 * double.Epsilon,
        1e-310, double.MaxValue, -double.MaxValue, 709.78, 709.79, -745.1, -745.2, -708.5, 0.5, 2,
    ];

    private static IEnumerable<TestCaseData> Cases()
    {
        static TestCaseData Case(string name, Expr f, Func<double, double> exact, Func<double, double> spread) =>
            new TestCaseData(f, exact, spread).SetArgDisplayNames(name);
        yield return Case("exp near 0", Exp(X), Math.Exp, u => 3 * u);
        yield return Case("exp", Exp(X), Math.Exp, u => 750 * u);
        yield return Case("log near 1", Log(X), Math.Log, u => Math.Exp(u * u * u));
        yield return Case("log", Log(X), Math.Log, u => Math.Exp(745 * u));
        yield return Case("atan near 0", Atan(X), Math.Atan, u => 3 * u);
        yield return Case("atan", Atan(X), Math.Atan, u => Math.Exp(40 * u));
    }

    // The C library's functions are within about half an ulp, so one ulp from them is within two of the truth.
    [TestCaseSource(nameof(Cases))]
    public void IsWithinTwoUlpWithTheSameBitsAtEveryWidth(
        Expr f, Func<double, double> exact, Func<double, double> spread)
    {
        var random = new Random(1);
        double[] x = [.. Specials, .. Enumerable.Range(0, 200_000).Select(_ => spread(2 * random.NextDouble() - 1))];
        var results = VectorTarget.Supported.Select(target => Evaluate(f, x, target)).ToList();
        var wrong = x.Where((value, i) => !WithinOneUlp(results[0][i], exact(value)));
        Assert.That(wrong.Take(5), Is.Empty);
        Assert.That(results.All(result => result.SequenceEqual(results[0])));
    }

    [Test]
    public void SineAndCosineAreAccurateOverManyTurns()
    {
        var random = new Random(2);
        double[] x = [0, Math.PI, .. Enumerable.Range(0, 50_000).Select(_ => Math.Sinh(30 * random.NextDouble() - 15))];
        Assert.That(Evaluate(Sin(X), x).Zip(x, (y, at) => Math.Abs(y - Math.Sin(at))).Max(), Is.LessThan(4e-16));
        Assert.That(Evaluate(Cos(X), x).Zip(x, (y, at) => Math.Abs(y - Math.Cos(at))).Max(), Is.LessThan(4e-16));
    }

    [Test]
    public void PowersMatchTheLibrary([Values(-3, -1, -0.625, 0.125, 0.7, 1.625, 2, 7.5, 28)] double n)
    {
        double[] x = [0, 1e-3, 0.9, 1, 17];
        Assert.That(Evaluate(Pow(X, n), x), Is.EqualTo(x.Select(at => Math.Pow(at, n))).Within(32).Ulps);
    }

    [Test]
    public void MinimumAndMaximumKeepNaN()
    {
        var other = Expr.Variable("y");
        var function = new CompiledFunction([X, other], [Min(X, other), Max(X, other), Min(X, 1), Max(1, X)]);
        Assert.That(function.Evaluate(double.NaN, 2), Is.All.NaN);
        Assert.That(function.Evaluate(2, double.NaN), Is.EqualTo(new[] { double.NaN, double.NaN, 1, 2 }));
    }

    private static bool WithinOneUlp(double value, double exact) =>
        value.Equals(exact) || (value >= Math.BitDecrement(exact) && value <= Math.BitIncrement(exact));

    private static double[] Evaluate(Expr f, double[] x, VectorTarget? target = null)
    {
        var y = new double[x.Length];
        new CompiledFunction([X], [f], target).Evaluate([x], [y], x.Length);
        return y;
    }
}
