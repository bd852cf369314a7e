using System.Globalization;
using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Symbolic.Parsing;
using ClusterFlow.Solver.Terms;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Cases;

internal sealed class FormulaTests
{
    [TestCase("1 + 2 * 3 - 4 / 8", 6.5)]
    [TestCase("8 / 4 / 2", 1)]
    [TestCase("8 - 4 - 2", 2)]
    [TestCase("2^3^2", 512)]
    [TestCase("2 ** 3 ** 2", 512)]
    [TestCase("-2^2", -4)]
    [TestCase("(-2)^2", 4)]
    [TestCase("2^-1", 0.5)]
    [TestCase("2^-2^2", 0.0625)]
    [TestCase("2^(-2)^2", 16)]
    [TestCase("2^-1 * 4", 2)]
    [TestCase("3 * -2 - -1", -5)]
    [TestCase("+-+-1", 1)]
    [TestCase(" .5 + 5. + 1E+2 + 25e-2\t", 105.75)]
    [TestCase("3 − 2 × 2", -1)]
    [TestCase("(1 < 2) + (2 < 2) + (2 <= 2) + (3 > 2) + (2 >= 3) + (2 == 2) + (2 != 2)", 4)]
    [TestCase("1 + 1 < 3", 1)]
    [TestCase("1 < 0 && 1 < 0 || 1 > 0", 1)]
    [TestCase("if(2 > 1, 10, log(-1))", 10)]
    [TestCase("if(0, 1, 2) + if(-3, 10, 20)", 12)]
    [TestCase("min(3, 1, 2) + max(3, 1, 20)", 21)]
    [TestCase("sin(pi/6) + cos(pi/3) + tan(pi/4)", 2)]
    [TestCase("atan(1) + atan2(1, -1)", Math.PI)]
    [TestCase("sinh(log(2)) + cosh(log(2)) + tanh(log(2))", 2.6)]
    [TestCase("exp(1) * sqrt(4) * abs(-0.5) * pow(4, 0)", Math.E)]
    [TestCase("floor(log10(1000)) + log2(8) + ln(e^2)", 8)]
    [TestCase("sign(-2) + sgn(0) + floor(-0.5) + ceil(0.5) + mod(-1, 3)", 1)]
    [TestCase("asin(0.5) + arccos(0.5) + π", 1.5 * Math.PI)]
    [TestCase("erf(1) + sech(log(2))", 0.8427007929497149 + 0.8)]
    [TestCase("R", 8.31446261815324 / 0.0440098)]
    [TestCase("T_c + p_c + rho_c", 304.1282 + 7.3773e6 + 10624.9 * 0.0440098)]
    public void ConstantHasItsValue(string formula, double expected) =>
        Assert.That(SampleCase.With($"define.a={formula}").Defined("a"), Is.EqualTo(expected).Within(1e-12).Percent);

    [TestCase("if(x > 1 && x < 3, 5, 7)", 5, 7)]
    [TestCase("if(x < 1 || x >= 4, 5, 7)", 7, 5)]
    [TestCase("if(x != 2, 5, 7)", 7, 5)]
    [TestCase("(x < 3) * 2^x + (-x)^3", -4, -64)]
    [TestCase("x + z + t", 2, 4)]
    public void FieldHasItsValues(string formula, double atTwo, double atFour)
    {
        var field = SampleCase.With($"initial.density={formula}").Problem.Initial.Density!;
        double At(double x) => field.Evaluate([Symbols.Position[0]], [x]);
        Assert.That(new[] { At(2), At(4) }, Is.EqualTo(new[] { atTwo, atFour }).Within(1e-14));
    }

    [TestCase("", "empty")]
    [TestCase("1 +", "ends too early")]
    [TestCase("sin(1", "closing ')'")]
    [TestCase("1)", "Unexpected ')'")]
    [TestCase("2 pi", "Write * to multiply")]
    [TestCase("300K", "no unit")]
    [TestCase("0,5", "decimals with a point")]
    [TestCase("0 < Ma < 1", "Join comparisons with &&")]
    [TestCase("if(Ma = 1, 1, 2)", "Compare with ==")]
    [TestCase("5 % 2", "mod(a, b)")]
    [TestCase("Ma²", "powers with ^")]
    [TestCase("np.sin(1)", "without a prefix")]
    [TestCase("1d-3", "exponents with e")]
    [TestCase("Ma > 0 and Ma < 1", "&& for and")]
    [TestCase("rho_crit", "Did you mean \"rho_c\"?")]
    [TestCase("t_c", "Did you mean \"T_c\"?")]
    [TestCase("Sin(1)", "Did you mean \"sin\"?")]
    [TestCase("Ma(2)", "not a function")]
    [TestCase("2 * pressure", "write pressure(density, temperature)")]
    [TestCase("atan2(1)", "takes 2 arguments, not 1")]
    [TestCase("sin(1, 2)", "takes 1 argument, not 2")]
    [TestCase("random(0.5)", "whole number")]
    [TestCase("random(x)", "constant")]
    [TestCase("sqrt(-1)", "NaN")]
    [TestCase("if(sqrt(-1), 1, 2)", "NaN")]
    [TestCase("1/0", "Infinity")]
    [TestCase("1e999", "Infinity")]
    [TestCase("a", "define.a -> define.a")]
    public void FaultIsNamed(string formula, string phrase) =>
        Assert.That(SampleCase.Refusal($"define.a={formula}"), Does.Contain("define.a: ").And.Contain(phrase));

    [Test]
    public void CaretPointsAtTheFault() =>
        Assert.That(SampleCase.Refusal("define.a=1 + 2 * foo - 3"), Does.EndWith("\n  1 + 2 * foo - 3\n          ^"));

    [TestCase("time.end=1 + t", "must be a constant, but it depends on t")]
    [TestCase("fluid.viscosity=1e-5 * x", "only on rho, T")]
    [TestCase("initial.density=T", "only on x, y")]
    [TestCase("grid.stretching.x=x", "only on s")]
    [TestCase("sources.heating=random(1)", "initial fields only")]
    [TestCase("sources.heating=s", "only on x, y, t, rho, T, velocity_x, velocity_y")]
    public void PlaceTakesOnlyItsVariables(string assignment, string phrase) =>
        Assert.That(SampleCase.Refusal(assignment), Does.Contain(phrase));

    [Test]
    public void EachSeedIsItsOwnVariable()
    {
        var field = SampleCase.With("initial.density=400 + random(1) - 2 * random(1 + 1)").Problem.Initial.Density!;
        Assert.That(field.Evaluate([Symbols.Random(1), Symbols.Random(2)], [0.5, 1]), Is.EqualTo(398.5));
    }

    [Test]
    public void NamesComeInAnyOrderAndKeepTheirCase()
    {
        var read = SampleCase.With("define.b=a + A", "define.a=2 * A", "define.A=3", "define.cp=cp(1, 300) * 0 + b");
        Assert.That(read.Defined("cp"), Is.EqualTo(9));
    }

    [Test]
    public void CaseKeepsItsOwnMeaningOfAFunctionsNameOrOfE(
        [Values("e", "π", "PI", "sign", "floor", "mod", "erf", "log10", "ln")] string name)
    {
        var read = SampleCase.With($"define.{name}=7", $"sources.heating={name} * sign(3)");
        Assert.That(read.Problem.Terms.OfType<VolumeSources>().Single().Heating?.Value.Value, Is.EqualTo(7));
        Assert.That(read.Warnings, Is.Empty);
    }

    [Test]
    public void NothingIsShadowedSilently()
    {
        string[] names = ["x", "t", "pi", "R", "T_c"];
        Assert.That(names.Select(name => SampleCase.Refusal($"define.{name}=1")), Has.All.Contain("another name"));
        string[] ownT = ["define.T=350", "define.mu=1e-7 * T"];
        var initial = SampleCase.With([.. ownT, "initial.temperature=T"]).Problem.Initial;
        Assert.That(initial.Temperature!.Value, Is.EqualTo(350));
        Assert.That(SampleCase.Refusal([.. ownT, "fluid.viscosity=mu"]), Does.Contain("Rename define.T"));
    }

    [Test]
    public void LongRunsOfOperatorsNeedNoDepth()
    {
        string modes = string.Join('+', Enumerable.Range(1, 5000).Select(k => $"{k} * x^{k}"));
        var field = SampleCase.With($"initial.density={modes}").Problem.Initial.Density!;
        Assert.That(field.Evaluate([Symbols.Position[0]], [0.5]), Is.EqualTo(2).Within(1e-14));
        Assert.That(SampleCase.With($"define.a={new string('-', 100_001)}1").Defined("a"), Is.EqualTo(-1));
        Assert.That(SampleCase.With($"define.a=3{Repeat("^1", 50_000)}").Defined("a"), Is.EqualTo(3));
    }

    [Test]
    public void NestingIsLimited()
    {
        string Nested(int depth) => $"define.a={Repeat("abs(", depth)}2{Repeat(")", depth)}";
        Assert.That(SampleCase.With(Nested(FormulaParser.DeepestNesting)).Defined("a"), Is.EqualTo(2));
        Assert.That(SampleCase.Refusal(Nested(FormulaParser.DeepestNesting + 1)), Does.Contain("limit of 64"));
        Assert.That(SampleCase.Refusal($"define.a=1{Repeat("+1", 100_000)}"), Does.Contain("limit is 200000"));
        Assert.That(SampleCase.Refusal($"define.a=x{Repeat("*y", 50_000)}"), Does.Contain("limit of 600"));
        Assert.That(SampleCase.Refusal($"define.a=x{Repeat("^x", 50_000)}"), Does.Contain("limit of 600"));
    }

    [Test]
    public void ChainsOfNamesAreLimited()
    {
        const int Longest = Dependencies.LongestChain;
        Assert.That(SampleCase.With(Chain(Longest - 1, "{0} + 1", "0")).Defined("a0"), Is.EqualTo(Longest - 1));
        Assert.That(SampleCase.Refusal(Chain(Longest, "{0} + 1", "0")), Does.Contain("limit of 500"));
        Assert.That(SampleCase.Refusal(Chain(400, "sin(cos({0}))", "x")), Does.Contain("limit of 600"));
    }

    [Test]
    public void NameThatIsUsedTwiceIsBuiltOnce()
    {
        var read = SampleCase.With([.. Chain(150, "sin({0}) + cos({0})", "x"), "initial.density=a0"]);
        Assert.That(Graph.Nodes([read.Problem.Initial.Density!]), Has.Count.EqualTo(3 * 150 + 1));
    }

    [Test]
    [Category("Long")]
    public void FunctionsOfFunctionsCannotMultiplyTheSize()
    {
        string Sum(string term) => string.Join('+', Enumerable.Range(1, 200).Select(k => Fill(term, k)));
        string message = SampleCase.Refusal(
            $"fluid.viscosity={Sum("sin({0} * rho)")}",
            $"fluid.conductivity={Sum("viscosity(rho + {0}, T)")}",
            $"initial.density={Sum("conductivity(x + {0}, y)")}");
        Assert.That(message, Does.Contain("limit of 300000"));
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Fill(string pattern, object value) =>
        string.Format(CultureInfo.InvariantCulture, pattern, value);

    private static string[] Chain(int links, string link, string last) =>
        [.. Enumerable.Range(0, links + 1).Select(k => $"define.a{k}={(k < links ? Fill(link, $"a{k + 1}") : last)}")];
}
