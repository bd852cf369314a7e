using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Tests.Support;
using static ClusterFlow.Tests.Support.CurvedCases;

namespace ClusterFlow.Tests.Diagnostics;

/// <summary>Single samples of flows between two cylinders, on spiral rays, against their closed forms.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class CurvedStatisticsTests
{
    // v = 0.4/r − 0.1 r has the stress −0.8 μ/r², and T = 1 − ln(r/2) the heat flux κ/r.
    [Test]
    public void WallsHaveCouettesShearAndHeatFlux()
    {
        using var flow = new Flow(RingWith(
            "grid.cells=[64, 32]", "initial.density=1", "initial.temperature=1 - log(r / 2)",
            "boundaries.y.min.temperature=1 + log(2)"));
        var (profiles, at) = Sample(flow);
        var (inner, outer) = (profiles.Walls[0], profiles.Walls[1]);
        Assert.That(
            new[] { inner.Shear, outer.Shear, outer.HeatFlux, outer.HalfHeight },
            Is.EqualTo(new List<double> { 0.24, 0.06, -0.5, 0.5 }).Within(0.5).Percent);

        var columns = profiles.Columns.ToDictionary(column => column.Name, column => column.Values[64..]);
        var stress = at.Skip(64).Select(p => -0.24 * (p.X * p.X - p.Y * p.Y) / Math.Pow(p.Length, 4));
        Assert.That(columns["viscous_stress_xy"], Is.EqualTo(stress).Within(1e-3));
        var heat = at.Skip(64).Select(p => p.Y / p.Dot(p));
        Assert.That(columns["conductive_heat_flux_y"], Is.EqualTo(heat).Within(4e-3));

        var units = new WallUnits(flow.Case.Problem, new Face(1, IsMin: false), profiles).ColumnsIn(profiles.Places)
            .ToDictionary();
        var depths = Enumerable.Range(0, 64 * 32).Select(k => (k % 32 + 0.5) / 32);
        Assert.That(units["distance"], Is.EqualTo(depths).Within(1e-3));
        Assert.That(units["u_plus"][0], Is.EqualTo(units["y_plus"][0]).Within(1).Percent);
    }

    // The mean is (xy, 0, 0), and the fluctuation (1, x, 0) sin z.
    [Test]
    public void TheBudgetHasItsCartesianTerms()
    {
        string[] waves = ["initial.density=1", """initial.velocity=["x * y + sin(z)", "x * sin(z)", 0]"""];
        using var flow = new Flow(RingWith([.. Extrusion, .. waves, "grid.cells=[64, 12, 24]"]));
        var (profiles, at) = Sample(flow);
        var inside = (4 * 64)..(8 * 64);
        var columns = profiles.Columns.ToDictionary(column => column.Name, column => column.Values[inside]);
        void Expect(string term, Func<Point, double> exact) => Assert.That(
            columns[$"tke_{term}"],
            Is.EqualTo(at[inside].Select(exact)).Within(0.01 * at[inside].Max(p => Math.Abs(exact(p)))));
        Expect("production", p => -(p.Y + p.X * p.X) / 2);
        Expect("convection", p => -p.Y * (1 + 3 * p.X * p.X) / 4);
        Expect("dissipation", p => -0.3 * (1 + p.X * p.X / 2));
    }

    private static (Profiles Profiles, Point[] Positions) Sample(Flow flow)
    {
        flow.Simulation.Evaluate(0);
        flow.Simulation.Statistics!.Sample(0, 1);
        var profiles = flow.Simulation.Statistics.Profiles();
        return (profiles, [.. new GridPoints(flow.Grid).Centres(profiles.Places).Select(at => at.With(2, 0))]);
    }
}
