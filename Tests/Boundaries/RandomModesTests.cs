using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Symbolic;

namespace ClusterFlow.Tests.Boundaries;

internal sealed class RandomModesTests
{
    private const double Length = 0.1;
    private const double Speed = 2;

    [Test]
    public void SignalsAreUncorrelatedAndHaveTheirLength([Values(1, 2, 3)] int dimensions, [Values(1, 2)] int seed)
    {
        var grid = new Grid([.. Enumerable.Repeat(new Axis(64, 0, 2) { Ends = (new Slip(), new Slip()) }, dimensions)]);
        var face = new Face(dimensions - 1, IsMin: false);
        var signals = new Interpreter(
            [.. Symbols.Position, Symbols.Time],
            new RandomModes(grid, face, (i, j) => i == j ? 1 : 0, seed).Signals(Length, Speed));
        double[][] series =
            [.. Enumerable.Range(0, 6000).Select(k => signals.Evaluate(0.3, 0.7, 0.1, k * Length / Speed).ToArray())];
        double Mean(int i, int j, int lag) => series.Zip(series.Skip(lag), (now, later) => now[i] * later[j]).Average();

        for (int i = 0; i < dimensions; i++)
        {
            var expected = Enumerable.Range(0, dimensions).Select(j => i == j ? 1 : 0);
            Assert.That(Enumerable.Range(0, dimensions).Select(j => Mean(i, j, 0)), Is.EqualTo(expected).Within(0.03));
        }

        Assert.That(Mean(face.Axis, face.Axis, lag: 1), Is.EqualTo(Math.Exp(-Math.PI / 4)).Within(0.12));
    }
}
