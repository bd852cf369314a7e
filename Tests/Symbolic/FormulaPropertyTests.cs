using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Symbolic.Parsing;
using ClusterFlow.Tests.Support;
using CsCheck;

namespace ClusterFlow.Tests.Symbolic;

/// <summary>The parser, the simplifier and what rewrites their graphs, on random formulas.</summary>
internal sealed class FormulaPropertyTests
{
    private static readonly Expr X = Expr.Variable("x");
    private static readonly Expr Y = Expr.Variable("y");

    private static readonly Gen<(RandomFormula F, double X, double Y)> Points =
        Gen.Select(RandomFormula.Any, RandomFormula.Value, RandomFormula.Value);

    [Test]
    public void SimplifiedFormulaHasItsValue() =>
        Points.Holds(2000, at => IsClose(Build(at.F).Evaluate([X, Y], [at.X, at.Y]), at.F.At(at.X, at.Y)));

    [Test]
    public void SubstitutionFoldsItToItsValue() =>
        Points.Holds(1000, at => IsClose(Build(at.F).Substitute([X, Y], [at.X, at.Y]).Value, at.F.At(at.X, at.Y)));

    [Test]
    public void CompiledFormulaHasItsValue() => Points.Holds(
        100, at => IsClose(new CompiledFunction([X, Y], [Build(at.F)]).Evaluate(at.X, at.Y)[0], at.F.At(at.X, at.Y)));

    [Test]
    public void SimplifyingAgainChangesNothing() =>
        RandomFormula.Any.Holds(1000, f => Build(f).Substitute([], []) == Build(f));

    [Test]
    public void DerivativeIsTheSlope() => Points.Holds(1000, at =>
    {
        const double H = 1e-7;
        double slope = (at.F.At(at.X + H, at.Y) - at.F.At(at.X - H, at.Y)) / (2 * H);
        return IsClose(Build(at.F).Derivative(X).Evaluate([X, Y], [at.X, at.Y]), slope, 1e-5);
    });

    [Test]
    public void DamagedFormulaIsReadOrRefusedAtAPlaceInIt()
    {
        int refused = 0;
        var letters = Gen.Char["()+-*/^,.<=&|e1 x²\0\uD800"];
        Gen.Select(RandomFormula.Any, Gen.Int[0, 1000], letters).Holds(2000, input =>
        {
            var (formula, place, letter) = input;
            string text = formula.Text.Insert(place % (formula.Text.Length + 1), $"{letter}");
            try
            {
                FormulaParser.Parse(text);
                return true;
            }
            catch (FormulaException fault)
            {
                refused++;
                return fault.Offset >= 0 && fault.Offset <= text.Length;
            }
        });
        Assert.That(refused, Is.InRange(200, 1800), "The inputs should reach both outcomes.");
    }

    private static bool IsClose(double? value, double exact, double tolerance = 1e-9) =>
        value is { } number && Math.Abs(number - exact) <= tolerance * (1 + Math.Abs(exact));

    private static Expr Build(RandomFormula formula) =>
        new FormulaBuilder(new Variables()).Build(FormulaParser.Parse(formula.Text));

    private sealed class Variables : IFormulaScope
    {
        public Expr Value(Syntax.Name name) => Expr.Variable(name.Text);

        public FormulaFunction Function(Syntax.Name name) =>
            FormulaFunction.Mathematical.Single(function => function.Name == name.Text);
    }
}
