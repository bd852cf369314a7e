using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Boundaries;

/// <summary>Flows between two walls a unit apart, of a gas with constant μ and κ.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class WallTests
{
    private const double Mu = 20;
    private const double Kappa = 15_000;
    private const double Speed = 200;
    private const double Force = 20_000;

    private static readonly int[] Axes = [0, 1, 2];

    [Test, Pairwise]
    public void CouetteFlowConvergesToItsClosedForm(
        [ValueSource(nameof(Axes))] int axis, [Values] bool stretched, [Values(2, 6)] int order)
    {
        string moving = $$"""{"type": "wall", "temperature": 320, "velocity": {{Along(axis, Speed)}}}""";
        AssertSecondOrder(
            cells => Channel(axis, cells, stretched, order, Isothermal(300), moving),
            axis,
            y => Speed * y,
            y => 300 + 20 * y + Mu * Speed * Speed / (2 * Kappa) * y * (1 - y));
    }

    [Test, Pairwise]
    public void PoiseuilleFlowConvergesToItsClosedForm(
        [ValueSource(nameof(Axes))] int axis, [Values] bool stretched, [Values(2, 4)] int order) => AssertSecondOrder(
        cells => Channel(
            axis, cells, stretched, order, Isothermal(300), Isothermal(300),
            $"sources.body_force={Along(axis, Force)}"),
        axis,
        y => Force / (2 * Mu) * y * (1 - y),
        y => 300 + Force * Force / (12 * Mu * Kappa) * (1.0 / 16 - Math.Pow(y - 0.5, 4)));

    [TestCase(0, 2)]
    [TestCase(0, 6, Category = "Long")]
    [TestCase(3e5, 2)]
    [TestCase(3e5, 6)]
    public void AHeatFluxAndAnAdiabaticWallGiveTheirClosedForms(double flux, int order)
    {
        string heated = flux == 0 ? "" : $""", "heat_flux": {flux}""";
        string moving = $$"""{"type": "wall", "velocity": {{Along(1, Speed)}}{{heated}}}""";
        AssertSecondOrder(
            cells => Channel(1, cells, stretched: true, order, Isothermal(300), moving, "time.end=0.25"),
            1,
            y => Speed * y,
            y => 300 + flux / Kappa * y + Mu * Speed * Speed / Kappa * y * (1 - y / 2));
    }

    [Test]
    public void AboveSecondOrderAParabolaIsExact([ValueSource(nameof(Axes))] int axis)
    {
        using var flow = new Flow(Channel(
            axis, 8, stretched: false, 4, "\"wall\"", "\"wall\"", $"sources.body_force={Along(axis, 1)}")).Finish();
        double[] exact = [.. flow.Grid[axis].Centres().Select(y => y * (1 - y) / (2 * Mu))];
        var speeds = flow[$"velocity_{"xyz"[(axis + 1) % 3]}"];
        Assert.That(speeds.Min(), Is.EqualTo(exact.Min()).Within(1e-4).Percent);
        Assert.That(speeds.Max(), Is.EqualTo(exact.Max()).Within(1e-4).Percent);
    }

    // With κ ∝ exp(T / 50), it is κ that is linear in y.
    [TestCase(false)]
    [TestCase(true, Category = "Long")]
    public void AboveSecondOrderAVaryingConductivityLeavesErrorsOfThirdOrder(bool stretched)
    {
        double Error(int cells)
        {
            using var flow = new Flow(Channel(
                0, cells, stretched, 4, Isothermal(300), Isothermal(350), "time.end=0.06",
                $"fluid.conductivity={Kappa} * exp(T / 50 - 6)")).Finish();
            return flow.Grid[0].Centres()
                .Zip(flow["temperature"], (x, T) => Math.Abs(T - 300 - 50 * Math.Log(1 + (Math.E - 1) * x))).Max();
        }

        Assert.That(Error(24), Is.LessThan(Error(12) / 6));
    }

    [TestCase("s", "if(T > 400, 1, 1e-3)")]
    [TestCase("s^2", "1")]
    [TestCase("s^0.3", "if(T > 400, 1, 1e-3)")]
    [TestCase("tanh(3.2 * s - 1.6)", "1")]
    public void TheStepLimitCoversTheWallsFace(string stretching, string viscosityShare)
    {
        // Only the first cell is hot and moves, and no heat passes, so that the viscosity stays as it is.
        Case Read(params string[] more) => Channel(
            0, 12, stretched: false, 4, "\"wall\"", "\"wall\"",
            [$"grid.stretching.x={stretching}", $"fluid.viscosity=1e6 * {viscosityShare}", .. more]);
        string isFirst = $"x < {Read().Problem.Grid[0].Faces()[1]:R}";
        using var flow = new Flow(Read(
            "fluid.conductivity=null", $"initial.temperature=if({isFirst}, 401, 399)",
            $"initial.velocity=[\"if({isFirst}, 1e-3, 0)\", 0, 0]"));
        double dt = flow.Simulation.Evaluate(0).StableTimeStep;
        for (int step = 0; step < 100; step++)
        {
            flow.Step(dt);
        }

        Assert.That(flow["velocity_x"].Max(Math.Abs), Is.LessThan(0.1));
    }

    [Test]
    public void ABulkMassFluxIsHeldByTheForceThatTheWallsTake()
    {
        var read = Channel(
            1, 24, stretched: true, 2, Isothermal(300), Isothermal(300), """sources.bulk_mass_flux={"z": 5}""",
            "output.statistics=true");
        using var flow = new Flow(read).Finish();
        var row = flow.Measure();
        Assert.That(row["momentum_z"] / flow.Grid.Volume, Is.EqualTo(5).Within(1e-9));
        Assert.That(row["bulk_force"], Is.EqualTo(12 * Mu * 5).Within(0.5).Percent);
        Assert.That(
            row["source_power"], Is.EqualTo(-row["wall_heat_y_min"] - row["wall_heat_y_max"]).Within(1e-4).Percent);

        flow.Simulation.Statistics!.Sample(flow.Time, 2);
        var walls = flow.Simulation.Statistics.Profiles().Walls.ToList();
        Assert.That(walls.Sum(wall => wall.Shear), Is.EqualTo(row["bulk_force"]).Within(1e-6).Percent);
        Assert.That(walls[0].FrictionReynoldsNumber, Is.EqualTo(Math.Sqrt(6 * Mu * 5) / 2 / Mu).Within(0.5).Percent);
        Assert.That(walls[1].HeatFlux * flow.Grid.Volume, Is.EqualTo(row["wall_heat_y_max"]).Within(1e-9).Percent);
    }

    [Test]
    public void AGasUnderAForceStaysAtRestToSecondOrder([Values(2, 6)] int order)
    {
        const string Slip = """{"type": "slip"}""";
        double Drift(int cells)
        {
            using var flow = new Flow(Channel(
                2, cells, stretched: false, order, Slip, Slip, "sources.body_force=[0, 0, \"-5000 * rho\"]",
                "fluid.viscosity=null", "fluid.conductivity=null", "initial.density=exp(-5000 * z / (R * 300))",
                "time.end=0.02"));
            return flow.Finish()["velocity_z"].Max(Math.Abs);
        }

        // Without the wall's share of the weight the error would be of first order, near g Δz / c.
        var (coarse, fine) = (Drift(16), Drift(64));
        Assert.That(fine, Is.LessThan(coarse / 12).And.LessThan(0.01 * 5000 / 64 / 280));
    }

    [Test]
    public void EnergyChangesByTheHeatAndWorkPutIn([Values(2, 4, 8)] int order)
    {
        using var flow = new Flow(Flow.Lopsided(
            $"scheme.order={order}",
            "scheme.integrator=rk4",
            """grid.stretching={"x": "s + s^2", "y": "tanh(2*s - 1)"}""",
            """boundaries.x={"min": {"type": "wall", "heat_flux": "4e7 * z / L"}, "max": {"type": "slip"}}""",
            """boundaries.y.min={"type": "wall", "temperature": "330 + 1e12 * t"}""",
            """boundaries.y.max={"type": "wall", "velocity": [30, 0, "40 * x / L"]}""",
            """sources={"gravity": [0, -1e9, 0], "heating": "1e11 * T"}""",
            """sources.body_force=["1e11 * y / L", 0, "-1e9 * velocity_z"]"""));
        string[] inputs = ["source_power", "wall_power", "wall_heat_x_min", "wall_heat_y_min", "wall_heat_y_max"];
        const double Dt = 1e-12;
        var rows = new List<Dictionary<string, double>>();
        for (int step = 0; step < 3; step++)
        {
            rows.Add(flow.Measure());
            flow.Step(Dt);
        }

        double[] power = [.. rows.Select(row => inputs.Sum(name => row[name]))];
        double simpson = Dt / 3 * (power[0] + 4 * power[1] + power[2]);
        Assert.That(inputs[..4].Select(name => Math.Abs(rows[0][name] / power[0])), Is.All.GreaterThan(1e-3));
        Assert.That(rows[2]["total_energy"] - rows[0]["total_energy"], Is.EqualTo(simpson).Within(1e-6).Percent);
        Assert.That(rows[2]["mass"] / rows[0]["mass"], Is.EqualTo(1).Within(5e-16));
        double heatedArea = 0.8 * 4e-7 * 1.3 * 4e-7;
        Assert.That(rows[0]["wall_heat_x_min"], Is.EqualTo(4e7 * 0.65 * heatedArea).Within(1e-9).Percent);
    }

    // De Vahl Davis, Int. J. Numer. Methods Fluids 3 (1983).
    [Test]
    public void TheHeatedCavityHasTheBenchmarksNusseltNumber()
    {
        using var flow = Flow.Of("jobs/heated-cavity.json").Finish();
        var row = flow.Measure();
        double conduction = flow.Case.Defined("kappa") * flow.Case.Defined("dT");
        TestContext.Out.WriteLine($"Nusselt number {row["wall_heat_x_min"] / conduction}");
        Assert.That(row["wall_heat_x_min"] / conduction, Is.EqualTo(2.243).Within(0.3).Percent);

        // The benchmark neglects the work of buoyancy, which leaves through the cold wall as well.
        double cooling = row["wall_heat_x_max"] + row["source_power"];
        Assert.That(cooling / conduction, Is.EqualTo(-2.243).Within(0.3).Percent);
    }

    private static string Isothermal(double temperature) => $$"""{"type": "wall", "temperature": {{temperature}}}""";

    /// <summary>A vector along the axis that follows the walls' own.</summary>
    private static string Along(int wallAxis, double size) =>
        $"[{string.Join(", ", Axes.Select(axis => axis == (wallAxis + 1) % 3 ? size : 0))}]";

    private static Case Channel(
        int axis, int cells, bool stretched, int order, string min, string max, params string[] overrides)
    {
        string List(int across, int along) => string.Join(", ", Axes.Select(k => k == axis ? across : along));
        int halo = order == 2 ? 1 : Math.Max(3, order / 2);
        string text = $$"""
            {
              "fluid": { "substance": "CO2", "eos": "ideal-gas", "viscosity": {{Mu}}, "conductivity": {{Kappa}} },
              "grid": { "cells": [{{List(cells, halo)}}], "min": [0, 0, 0], "max": [{{List(1, 10)}}] },
              "boundaries": { "{{"xyz"[axis]}}": { "min": {{min}}, "max": {{max}} } },
              "initial": { "density": 1, "temperature": 300, "velocity": [0, 0, 0] },
              "scheme": { "order": {{order}} },
              "time": { "end": 0.1, "cfl": 1 }
            }
            """;
        string[] stretching = stretched ? [$"grid.stretching.{"xyz"[axis]}=tanh(1.4 * s - 0.6)"] : [];
        return CaseFile.Parse(text, "channel.json", [.. stretching, .. overrides]);
    }

    private static void AssertSecondOrder(
        Func<int, Case> channel, int axis, Func<double, double> velocity, Func<double, double> temperature)
    {
        (double Velocity, double Temperature) Errors(int cells)
        {
            using var flow = new Flow(channel(cells)).Finish();
            var size = flow.Grid.Cells;
            int stride = axis == 0 ? 1 : axis == 1 ? size.X : size.X * size.Y;
            double Error(double[] values, Func<double, double> exact) =>
                flow.Grid[axis].Centres().Select((y, i) => Math.Abs(values[i * stride] - exact(y))).Max();
            return (Error(flow[$"velocity_{"xyz"[(axis + 1) % 3]}"], velocity),
                Error(flow["temperature"], temperature));
        }

        // A line is exact, and above second order on equal cells a parabola, but for what is left of the start.
        var (coarse, fine) = (Errors(8), Errors(16));
        Assert.That(fine.Velocity, Is.LessThan(Math.Max(coarse.Velocity / 3.5, 1e-4)));
        Assert.That(fine.Temperature, Is.LessThan(Math.Max(coarse.Temperature / 3.5, 1e-7)));
    }
}
