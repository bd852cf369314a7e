using System.Globalization;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Tests.Support;
using static ClusterFlow.Solver.Symbolic.FurtherFunctions;

namespace ClusterFlow.Tests.Symbolic;

/// <summary>Compiled at every vector width and interpreted, against mpmath.</summary>
internal sealed class FurtherFunctionTests
{
    private static readonly Expr X = Expr.Variable("x");

    private static readonly double[] Sizes =
        [1e-300, 1e-9, 0.0999, 0.1001, 0.3, 0.4999, 0.5, 0.9, 1 - 1e-12, 1, 1 + 1e-12, 1.5, 2.5, 3.75, 6, 25, 49, 1e6];

    private static IEnumerable<TestCaseData> Cases()
    {
        static TestCaseData Case(Expr f, string exact, Expr slope) =>
            new TestCaseData(f, exact, slope).SetArgDisplayNames(exact);
        var bell = 2 / Math.Sqrt(Math.PI) * Functions.Exp(-X * X);
        yield return Case(Asin(X), "asin(x)", Functions.Pow(1 - X * X, -0.5));
        yield return Case(Acos(X), "acos(x)", -Functions.Pow(1 - X * X, -0.5));
        yield return Case(Atanh(X), "atanh(x)", 1 / (1 - X * X));
        yield return Case(Asinh(X), "asinh(x)", Functions.Pow(1 + X * X, -0.5));
        yield return Case(Acosh(X + 2), "acosh(mpf(float(x) + 2))", Functions.Pow((X + 1) * (X + 3), -0.5));
        yield return Case(Log10(X), "log10(x)", 1 / (X * Math.Log(10)));
        yield return Case(Log2(X), "log(x, 2)", 1 / (X * Math.Log(2)));
        yield return Case(Erf(X), "erf(x)", bell);
        yield return Case(Erfc(X), "erfc(x)", -bell);
        yield return Case(X * Sign(X), "abs(x)", X / Functions.Abs(X));
        yield return Case(X * Floor(X), "x * floor(x)", Floor(X));
        yield return Case(Ceiling(X), "ceil(x)", 0);
        yield return Case(Mod(X + 49, 49), "mpf((float(x) + 49) % 49)", 1);
        yield return Case(Mod(X + 1, -0.1), "mpf((float(x) + 1) % -0.1)", 1);
    }

    [TestCaseSource(nameof(Cases))]
    public void HasItsValuesAndSlopes(Expr f, string exact, Expr slope)
    {
        double[] x = [0, .. Sizes, .. Sizes.Select(size => -size)];
        string script = $"""
            import sys
            from mpmath import *
            mp.dps = 400
            for x in map(mpf, map(float, sys.argv[1:])):
                y = {exact}
                print("NaN" if im(y) else repr(float(re(y))).replace("inf", "Infinity"))
            """;
        double[] expected =
        [
            .. Python.Run(script, [.. x.Select(at => $"{at:R}")]).Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => double.Parse(line, CultureInfo.InvariantCulture)),
        ];
        Assert.That(x.Select(at => f.Evaluate([X], [at])), Is.EqualTo(expected).Within(16).Ulps);
        foreach (var target in VectorTarget.Supported)
        {
            var function = new CompiledFunction([X], [f, f.Derivative(X)], target);
            Assert.That(x.Select(at => function.Evaluate(at)[0]), Is.EqualTo(expected).Within(16).Ulps);
            Assert.That(function.Evaluate(double.NaN)[0], Is.NaN);
            foreach (double at in (double[])[-0.7, 0.05, 0.3])
            {
                Assert.That(function.Evaluate(at)[1], Is.EqualTo(slope.Evaluate([X], [at])).Within(1e-13));
            }
        }
    }

    [TestCase(4503599627370495.5, 4503599627370495)]
    [TestCase(-4503599627370495.5, -4503599627370496)]
    [TestCase(4503599627370497, 4503599627370497)]
    [TestCase(0.49999999999999994, 0)]
    [TestCase(-1e300, -1e300)]
    public void FloorIsExactWhereFractionsRunOut(double x, double floor) =>
        Assert.That(new CompiledFunction([X], [Floor(X)]).Evaluate(x)[0], Is.EqualTo(floor));
}
