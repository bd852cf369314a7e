using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Transport;
using ClusterFlow.Tests.Support;
using static ClusterFlow.Solver.Symbolic.Functions;

namespace ClusterFlow.Tests.Kernels;

[Parallelizable(ParallelScope.All)]
internal sealed class PolynomialFitTests
{
    private static readonly Expr T = Symbols.Temperature;

    private static IEnumerable<string> Fluids =>
        ["kunz-wagner", "kunz-wagner N2", "kunz-wagner CH4", .. TestFluids.Files];

    [TestCaseSource(nameof(Fluids))]
    public void AnIdealPartAndItsDerivativesMatchToRoundOffInAndOutOfRange(string name)
    {
        var fluid = TestFluids.Named(name);
        var slope = fluid.TemperaturePart.ScaledDerivative(T);
        foreach (var function in (Expr[])[fluid.TemperaturePart, slope, slope.ScaledDerivative(T)])
        {
            AssertMatches(function, fluid.Substance.CriticalTemperature);
        }
    }

    [Test]
    public void CarbonDioxideIsFittedAndMatches()
    {
        var viscosity = Fitted(LaeseckeMuzny.Dilute(T), T, 304);
        foreach (var function in (Expr[])[TestFluids.Named("kunz-wagner").TemperaturePart, viscosity])
        {
            Assert.That(new Lowering(hasScaleB: false).Lower(function).Payload, Is.EqualTo(Rarity.Seldom));
        }

        AssertMatches(viscosity, 304);
    }

    [Test]
    public void WhatNoShortSeriesMatchesIsLeftAsItIs()
    {
        foreach (var function in (Expr[])[Abs(T - 400), Log(T - 300), Sin(T), T * Symbols.Density])
        {
            Assert.That(PolynomialFit.InPlaceOf(function, T, 304), Is.SameAs(function));
        }
    }

    /// <summary>Against the formula in the C library's functions, whose own rounding errors count too.</summary>
    private static void AssertMatches(Expr function, double scale)
    {
        var (compiled, formula) = (new CompiledFunction([T], [function]), new Interpreter([T], [function]));
        double[] temperatures = [.. Enumerable.Range(0, 2001).Select(k => scale * (0.65 + 1.85 * k / 2000))];
        var plain = new CompiledFunction([T], [function.Op == Op.Fitted ? function.Operands[0] : function]);

        // A formula whose own rounding errors are large, such as MM's, gets no fit and must keep its bits.
        bool isFitted = new Lowering(hasScaleB: false).Lower(function).Payload is Rarity.Seldom;
        double[] expected = [.. temperatures.Select(at => (isFitted ? formula.Evaluate(at) : plain.Evaluate(at))[0])];
        Assert.That(
            temperatures.Select(value => compiled.Evaluate(value)[0]),
            Is.EqualTo(expected).Within(isFitted ? 4e-15 * expected.Max(Math.Abs) : 0));

        foreach (double beyond in (double[])[0.3 * scale, 0.649 * scale, 2.501 * scale, 20 * scale])
        {
            Assert.That(compiled.Evaluate(beyond), Is.EqualTo(plain.Evaluate(beyond)));
        }
    }
}
