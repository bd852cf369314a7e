using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Symbolic;
using MathNet.Numerics.Interpolation;

namespace ClusterFlow.Tests.Symbolic;

[Parallelizable(ParallelScope.All)]
internal sealed class InterpolantTests
{
    private static readonly Expr X = Symbols.Position[0];

    [Test]
    public void ValuesAndSlopesAreThoseOfTheLibrarysSplinesAtEveryVectorWidth(
        [Values(2, 3, 5000)] int points, [Values(1, 12)] int crowding, [Values] bool isCubic)
    {
        var random = new Random(points);
        double[] x = [.. Enumerable.Range(0, points).Select(k => 3 * Math.Pow(k / (points - 1.0), crowding))];
        double[] y = Array.ConvertAll(x, position => Math.Sin(2 * position));
        IInterpolation spline = isCubic && points > 2
            ? CubicSpline.InterpolatePchipSorted(x, y)
            : LinearSpline.InterpolateSorted(x, y);
        var value = (isCubic ? Interpolant.Cubic(x, y) : Interpolant.Linear(x, y)).At(X);
        double[] between = [.. x.Zip(x.Skip(1), (a, b) => a + (b - a) * (0.01 + 0.98 * random.NextDouble()))];
        foreach (var target in VectorTarget.Supported)
        {
            var function = new CompiledFunction([X], [value, value.Derivative(X)], target);
            double[][] Results(double[] positions)
            {
                double[][] results = [new double[positions.Length], new double[positions.Length]];
                function.Evaluate([positions], results, positions.Length);
                return results;
            }

            Assert.That(Results(x)[0], Is.EqualTo(y));
            Assert.That(Results(between)[0], Is.EqualTo(between.Select(spline.Interpolate)).Within(1e-14));
            Assert.That(Results(between)[1], Is.EqualTo(between.Select(spline.Differentiate)).Within(1e-11));
        }

        Assert.That(value.Evaluate([X], [between[^1]]), Is.EqualTo(spline.Interpolate(between[^1])).Within(1e-14));
        Assert.That(Graph.Nodes([value]), Has.Count.LessThan(100));
    }

    [TestCase(-1e300, 5, 0)]
    [TestCase(0.5, 5, 0)]
    [TestCase(1.5, 6, 2)]
    [TestCase(4.5, 1, 0)]
    [TestCase(double.PositiveInfinity, 1, 0)]
    public void ItKeepsItsFirstAndLastValue(double position, double expected, double slope)
    {
        var table = Interpolant.Linear([1, 2, 4], [5, 7, 1]);
        var function = new CompiledFunction([X], [table.At(X), table.At(X).Derivative(X)]);
        Assert.That(function.Evaluate(position), Is.EqualTo(new[] { expected, slope }));
        Assert.That(table.At(position).Value, Is.EqualTo(expected));
        Assert.That(function.Evaluate(double.NaN)[0], Is.NaN);
    }
}
