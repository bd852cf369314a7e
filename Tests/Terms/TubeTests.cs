using System.Globalization;
using ClusterFlow.Solver.Initial;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Terms;

/// <summary>The standard tests of shock capturing. The first line of each expected file gives its origin.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class TubeTests
{
    // The limits are the mean errors of a WENO5 scheme on the same grid; for real gases, over the density's range.
    [TestCase("jobs/sod", 2.91e-3, false, "grid.cells=[200]")]
    [TestCase("jobs/sod", 2.91e-3, false, "grid.cells=[200]", "time.cfl=auto", "scheme.relaxation=true")]
    [TestCase("Tests/Cases/shocks/leblanc", 0.97e-3, false, "time.cfl=auto")]
    [TestCase("jobs/shu-osher", 22.2e-3, false)]
    [TestCase("Tests/Cases/shocks/einfeldt", 5.15e-3, false)]
    [TestCase("Tests/Cases/shocks/blast", 78.9e-3, false)]
    [TestCase("Tests/Cases/shocks/leblanc", 0.97e-3, false)]
    [TestCase("Tests/Cases/shocks/dense-gas-1", 1.86e-3, true)]
    [TestCase("jobs/rarefaction-shock", 5.43e-3, true)]
    [TestCase("jobs/nitrogen-tube", 2.58e-3, true)]
    [TestCase("jobs/nitrogen-tube", 2.58e-3, true, "scheme.interfaces=pressure")]
    public void ATubeIsSharperThanWithWeno5(string path, double limit, bool overRange, params string[] overrides)
    {
        using var flow = Flow.Of($"{path}.json", overrides).Finish();
        double[] expected = [.. File.ReadLines(Repository.PathOf($"Tests/Cases/shocks/{Path.GetFileName(path)}.txt"))
            .Skip(1).Select(line => double.Parse(line, CultureInfo.InvariantCulture))];
        Assert.That(flow["density"], Has.Length.EqualTo(expected.Length));
        double error = flow["density"].Zip(expected, (a, b) => Math.Abs(a - b)).Average();
        Assert.That(error / (overRange ? expected.Max() - expected.Min() : 1), Is.LessThan(limit));
    }

    [Test]
    public void RoundOffDoesNotGrowIntoAnAsymmetry()
    {
        using var mirror = Flow.Of("Tests/Cases/shocks/mirror.json").Finish();
        var rows = mirror["density"].Chunk(16).ToList();
        Assert.That(rows.Select(row => row.Reverse()), Is.EqualTo(rows).Within(1e-8));

        using var blast = Flow.Of("Tests/Cases/shocks/sedov.json", "time.end=0.2").Finish();
        double[] rho = blast["density"];
        Assert.That(rho.Select((_, k) => rho[k % 60 * 60 + k / 60]), Is.EqualTo(rho).Within(1e-6));
    }

    [Test]
    public void APointBlastInThreeDimensionsStaysPositive()
    {
        using var flow = Flow.Of(
            "Tests/Cases/shocks/sedov.json", """grid={"cells": [8, 8, 8], "min": [0, 0, 0], "max": [0.2, 0.2, 0.2]}""",
            """boundaries={"x": "slip", "y": "slip", "z": "slip"}""", "time.end=0.002",
            """initial={"density": 1, "pressure": "if(x + y + z < 0.05, 1e4, 4e-13)"}""");
        var row = flow.Finish().Measure();
        Assert.That(row["floored_cells"], Is.Zero);
        Assert.That(row["total_energy"], Is.EqualTo(1e4 / 0.4 * Math.Pow(0.025, 3)).Within(1e-9).Percent);
    }

    /// <summary>Pairs of them in a periodic tube, until the fastest wave has gone nearly half way.</summary>
    [TestCase("ideal-gas", "conservative", 300)]
    [TestCase("peng-robinson", "conservative", 300)]
    [TestCase("peng-robinson", "pressure", 100)]
    [TestCase("kunz-wagner", "conservative", 100)]
    public void RandomRiemannProblemsFinish(string eos, string interfaces, int count)
    {
        using var flow = Flow.Of(
            "jobs/nitrogen-tube.json", $"fluid.eos={eos}", $"scheme.interfaces={interfaces}", "boundaries=null",
            "grid.cells=[120]", "grid.max=[2]");
        var random = new Random(1);
        Expr Sides(Func<double, double> value) =>
            Functions.If(Symbols.Position[0] < 1, value(random.NextDouble()), value(random.NextDouble()));
        Expr Decades(double low, double high) => Sides(share => low * Math.Pow(high / low, share));
        for (int trial = 0; trial < count; trial++)
        {
            var start = eos == "ideal-gas"
                ? new FlowFormulas([Sides(s => 40 * s - 20)], Decades(1e-3, 1e3), Decades(1e-4, 1e4), null)
                : new FlowFormulas([Sides(s => 600 * s - 300)], null, Decades(3.55e6, 1e8), Decades(80, 800));
            Restart(flow, start);
            var before = flow.Measure();
            double end = 0.45 * 60 / flow.Simulation.Evaluate(0).WaveRate;
            Assert.DoesNotThrow(() => flow.StepUntil(end), $"Trial {trial}");
            Assert.That(flow.Measure()["mass"], Is.EqualTo(before["mass"]).Within(1e-11).Percent, $"Trial {trial}");
        }
    }

    private static void Restart(Flow flow, FlowFormulas start)
    {
        var state = flow.Simulation.State;
        flow.Time = 0;
        new FlowSampler(flow.Case.Problem.Fluid, flow.Grid, start).Fill(state, 0);
        state.FirstOrDefault(field => field.Name == "pressure")?.Write(0, flow["pressure"]);
    }
}
