using ClusterFlow.Tests.Architecture.Recipes;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Boundaries;

[Parallelizable(ParallelScope.All)]
internal sealed class InflowTests
{
    private static readonly string[] DenseGas =
    [
        """fluid={"substance": "CO2", "eos": "peng-robinson", "viscosity": 100, "conductivity": 2e5}""",
        "define.P=8e6", """initial={"pressure": 8.1e6, "temperature": 320}""", "grid.cells=[20]", "time.end=0.6",
    ];

    [TestCase("""{"mass_flux": 2e4, "temperature": 300}""", "temperature", 300, 2e4)]
    [TestCase("""{"velocity": [30], "density": 700}""", "density", 700, 2.1e4)]
    public void ADuctSettlesAcrossThePseudoCriticalLine(string inflow, string field, double value, double massFlux)
    {
        using var flow = Tube.Run([.. DenseGas, $"boundaries.x.min={inflow}", "boundaries.x.min.type=inflow"]);
        var row = flow.Measure();
        Assert.That(flow[field], Is.All.EqualTo(value).Within(1e-4).Percent);
        Assert.That(flow["pressure"], Is.All.EqualTo(8e6).Within(1e-4).Percent);
        Assert.That(row["mass_flow_x_min"], Is.EqualTo(massFlux).Within(1e-4).Percent);
        Assert.That(row["mass_flow_x_max"], Is.EqualTo(-massFlux).Within(1e-4).Percent);
    }

    [Test]
    public void TotalConditionsGiveTheIsentropicStreamFromTheUpperEnd()
    {
        // At Mach 0.5, T₀/T = 1.05.
        using var flow = Tube.Run(
            """boundaries.x.min={"type": "outflow", "pressure": "P"}""", "grid.cells=[16]", "time.end=200",
            """boundaries.x.max={"type": "inflow", "total_pressure": "P * 1.05^3.5", "total_temperature": 1.05}""");
        Assert.That(flow["velocity_x"], Is.All.EqualTo(-0.5).Within(1e-5));
        Assert.That(flow["temperature"], Is.All.EqualTo(1).Within(1e-5));
    }

    [Test]
    public void TotalConditionsOfADenseGasKeepItsEntropyAndEnthalpy()
    {
        using var flow = Tube.Run(
        [
            .. DenseGas, "time.end=1.5", "define.s_0=entropy(700, 305)",
            "define.h_0=internal_energy(700, 305) + pressure(700, 305) / 700", "define.P=0.9 * pressure(700, 305)",
            """boundaries.x.min={"type": "inflow", "total_temperature": "305 + exp(-1e3 * t)"}""",
            "boundaries.x.min.total_pressure=pressure(700, 305)",
        ]);
        var row = flow.Measure();
        Assert.That(row["entropy"] / row["mass"], Is.EqualTo(flow.Case.Defined("s_0")).Within(1e-3));
        Assert.That(row["energy_flow_x_min"] / row["mass_flow_x_min"], Is.EqualTo(flow.Case.Defined("h_0")).Within(1));
    }

    [Test]
    public void ASupersonicStreamDrivesOutAGasAtRest()
    {
        using var flow = Tube.Run(
            """boundaries.x.min={"type": "inflow", "velocity": [8], "density": 5, "pressure": 80}""",
            """scheme={"dissipation": "shock", "integrator": "ssp3", "order": 4}""", "time.cfl=0.4");
        Assert.That(flow["density"], Is.All.EqualTo(5).Within(0.1).Percent);
        Assert.That(flow["velocity_x"], Is.All.EqualTo(8).Within(0.1).Percent);
        Assert.That(flow["pressure"], Is.All.EqualTo(80).Within(0.1).Percent);
    }

    [Test]
    public void AnOscillatingInflowSendsSoundOfItsOwnAmplitude()
    {
        using var flow = Tube.Run(
            """boundaries.x.min={"type": "inflow", "velocity": ["0.2 + 1e-4 * sin(20 * t)"], "temperature": 1}""",
            "initial.velocity=[0.2]", "grid.cells=[120]", "time.end=3");
        Assert.That(flow["velocity_x"].Max() - 0.2, Is.EqualTo(1e-4).Within(3).Percent);
    }

    [Test]
    public void AGivenVortexEntersUnharmed()
    {
        const string Velocity = """["0.3 - f * (y - 0.5)", "f * X"]""";
        using var flow = Tube.Run(
            Tube.Square(48, 48), "define.X=x + 0.4 - 0.3 * t", "define.f=0.01 * exp(-(X^2 + (y - 0.5)^2) / 0.02)",
            $$"""boundaries.x.min={"type": "inflow", "velocity": {{Velocity}}, "temperature": 1}""",
            $"initial.velocity={Velocity}", "time.end=3");
        var expected = from y in flow.Grid[1].Centres()
                       from x in flow.Grid[0].Centres()
                       select 0.01 * (x - 0.5) * Math.Exp(-(Math.Pow(x - 0.5, 2) + Math.Pow(y - 0.5, 2)) / 0.02);
        Assert.That(flow["velocity_y"], Is.EqualTo(expected).Within(0.05 * expected.Max()));
    }

    [Test]
    public void ACarriedFieldEntersWithItsFirstValueAndLeaves()
    {
        var read = Tube.With(
            """boundaries.x.min={"type": "inflow", "velocity": [0.5], "temperature": 1}""",
            "initial.velocity=[0.5]", "time.end=60");
        var terms = read.Problem.Terms.Append(new Age(3));
        using var flow = new Flow(read with { Problem = read.Problem with { Terms = [.. terms] } }).Finish();
        double[] x = flow.Grid[0].Centres();
        Assert.That(flow["age"], Is.EqualTo(x.Select(position => 3 + (position - x[0]) / 0.5)).Within(1e-3));
    }

    [Test]
    public void TurbulenceHasItsStresses()
    {
        using var flow = new Flow(Tube.With(
            Tube.Square(16, 32), "grid.max=[0.5, 1]", "initial.velocity=[0.3, 0]",
            """boundaries.x.min={"type": "inflow", "mass_flux": 0.3, "temperature": 1}""",
            """boundaries.x.min.turbulence={"stresses": {"xx": 2e-4, "yy": 1e-4, "xy": -5e-5}, "length": 0.12}"""));
        var samples = new List<(double U, double V)>();
        for (int step = 0; step < 3000; step++)
        {
            flow.Step(0.016);
            if (step % 10 == 0)
            {
                var velocity = flow["velocity_x"].Zip(flow["velocity_y"], (u, v) => (u - 0.3, v));
                samples.AddRange(velocity.Where((_, cell) => cell % 16 == 0));
            }
        }

        Assert.That(samples.Average(s => s.U * s.U), Is.EqualTo(2e-4).Within(5).Percent);
        Assert.That(samples.Average(s => s.V * s.V), Is.EqualTo(1e-4).Within(5).Percent);
        Assert.That(samples.Average(s => s.U * s.V), Is.EqualTo(-5e-5).Within(5).Percent);
    }
}
