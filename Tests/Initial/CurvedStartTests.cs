using ClusterFlow.Decomposition;
using ClusterFlow.IO.Initial;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Tests.Support;
using static ClusterFlow.Tests.Support.CurvedCases;

namespace ClusterFlow.Tests.Initial;

/// <summary>First states from files and from spectra, on curved grids.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class CurvedStartTests
{
    [Test]
    public void AFileOfTheSameMappingIsRefinedAndExtrudedAndNoOtherIsTaken()
    {
        using var trial = new Trial(Ring, "output.statistics=false", """time={"end": 1e-12, "steps": 1}""");
        var coarse = trial.Finish("coarse");
        foreach (string file in (string[])[coarse.Snapshots[0], coarse.Checkpoints[0]])
        {
            string initial = $$"""initial={"file": "{{file}}"}""";
            using var flow = new Flow(RingWith([.. Extrusion, "grid.cells=[48, 20, 4]", initial, "output=null"]));
            var centres = new GridPoints(flow.Grid).Centres(new Box(default, flow.Grid.Cells));
            Assert.That(flow.State[0], Is.EqualTo(centres.Select(at => 1 + 0.1 * at.X)).Within(1e-5));
            Assert.That(
                () => InitialFlow.Survey(RingWith(initial, "define.twist=0.1").Problem, []),
                Throws.TypeOf<SetupException>().With.Message.Contains("another mapping"));
            Assert.That(
                () => InitialFlow.Survey(SampleCase.With(initial).Problem, []),
                Throws.TypeOf<SetupException>().With.Message.Contains("is a box"));
        }
    }

    [Test]
    public void EddiesBendWithTheGridWithoutDivergence()
    {
        const string Eddies = """initial.turbulence={"spectrum": "k^4 * exp(-2 * (k/3)^2)", "rms_velocity": 0.1}""";
        using var flow = new Flow(RingWith(
            "grid.cells=[192, 48]", "boundaries.y=wall", "initial.velocity=null", "initial.density=1", Eddies));
        static double Rms(double[] values) => Math.Sqrt(values.Average(value => value * value));
        Assert.That(Rms(flow["dilatation"]), Is.LessThan(0.01 * Rms(flow["vorticity_z"])));
        Assert.That(flow.Measure()["kinetic_energy"], Is.EqualTo(3 * Math.PI * 0.01).Within(0.1).Percent);
        Assert.That(
            Refusal(Eddies, """grid.mapping=["s1", "s2 * (0.1 + s1)"]""", "boundaries.x=slip"),
            Does.Contain("initial.turbulence").And.Contain("stretch"));
    }
}
