using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Terms;

[Parallelizable(ParallelScope.All)]
internal sealed class GravityTests
{
    /// <summary>Two scale heights of an isothermal gas.</summary>
    private const string Column = """
        {
          "fluid": { "substance": "CO2", "eos": "ideal-gas" },
          "grid": { "cells": [16], "min": [0], "max": [1] },
          "boundaries": { "x": "slip" },
          "sources": { "gravity": ["-2 * R * 330"] },
          "initial": { "density": "exp(-2 * x)", "temperature": 330 },
          "time": { "end": 0.05, "cfl": 0.5 }
        }
        """;

    private static readonly string[] Shaken =
    [
        "scheme.integrator=rk4",
        """grid.stretching={"x": "s + s^2", "y": "s - 0.1 * sin(2*pi*s)"}""",
        """boundaries={"x": "slip", "z": "slip"}""",
        "fluid.viscosity=null",
        "fluid.conductivity=null",
    ];

    [Test]
    public void AGasStaysAtRestWithEveryFlux(
        [Values("keep-dg", "keep-q", "keep-s", "apec", "ranocha", "chandrashekar", "ismail-roe")] string flux,
        [Values(2, 6)] int order) =>
        AssertRest(Read($"scheme.flux={flux}", $"scheme.order={order}", "grid.stretching.x=s + s^2"));

    // On an isotherm the Gibbs energy falls as the potential rises. A table gives each cell its density.
    [TestCase("van-der-waals", 8, "s")]
    [TestCase("peng-robinson", 2, "tanh(3 * s - 1)")]
    [TestCase("kunz-wagner", 4, "s + s^2")]
    public void ARealGasStaysAtRest(string eos, int order, string stretching)
    {
        const double G = 3e4;
        string[] settings =
            [$"fluid.eos={eos}", $"scheme.order={order}", $"grid.stretching.x={stretching}", $"sources.gravity=[{-G}]"];
        var problem = Read(settings).Problem;
        var energy = problem.Fluid.Properties.GibbsEnergy.Of(Symbols.Density, 330);
        double Gibbs(double rho) => energy.Evaluate([Symbols.Density], [rho]);
        double[] heights = problem.Grid[0].Centres();
        var densities = heights.Select(x => MathNet.Numerics.RootFinding.Bisection.FindRoot(
            rho => Gibbs(rho) + G * x - Gibbs(700), 1, 700, accuracy: 1e-9, maxIterations: 200));
        AssertRest(Read(
        [
            .. settings, "initial.density=f(x)",
            $$"""tables.f={"from": [{{string.Join(',', heights)}}], "to": [{{string.Join(',', densities)}}]}""",
        ]));
    }

    [TestCase("""["-2 * R * 330 - 500 * velocity_x"]""", "exp(-2 * x)")]
    [TestCase("""["-4 * R * 330 * x"]""", "exp(-2 * x^2)")]
    public void AFormulaKeepsTheBalance(string gravity, string density) =>
        AssertRest(Read("scheme.order=4", $"sources.gravity={gravity}", $"initial.density={density}"));

    [Test]
    public void ATiltedBoxStaysAtRest() => AssertRest(Read(
        """grid={"cells": [5, 6, 7], "min": [0, 0, 0], "max": [1, 1, 1], "stretching": {"y": "s + s^2"}}""",
        """boundaries={"x": "slip", "y": "wall", "z": "slip"}""", "scheme.order=4", "fluid.viscosity=1",
        """sources.gravity=["-R * 330", "R * 165", "-R * 660"]""", "initial.density=exp(-x + y / 2 - 2 * z)"));

    [Test]
    public void AnotherStableColumnConvergesToRest([Values(2, 6)] int order)
    {
        // T falls by a tenth, so that ρ goes with T to the power 20 − 1.
        double Mach(int cells)
        {
            using var flow = new Flow(Read(
                $"grid.cells=[{cells}]", $"scheme.order={order}", "initial.temperature=330 * (1 - x / 10)",
                "initial.density=(1 - x / 10)^19"));

            // The column rings, so one moment would not do.
            return Enumerable.Range(0, 8 * cells).Max(_ =>
            {
                flow.Step(1e-3 / cells);
                return flow.Measure()["mach_max"];
            });
        }

        Assert.That(Mach(64), Is.LessThan(Mach(16) / 12).And.LessThan(1e-5));
    }

    [Test]
    public void ItMakesNoEntropy([Values(2, 6)] int order)
    {
        using var flow = new Flow(Flow.LopsidedGas(
            [.. Shaken, $"scheme.order={order}", """sources.gravity=["1e10 * y / L", "1e10 * cos(x / L)", -1e10]"""]));
        var row = flow.Measure();
        Assert.That(row["entropy_rate"] * row["temperature_max"] / row["source_power"], Is.Zero.Within(1e-11));
    }

    [Test]
    public void ItsWorkIsWhatThePotentialEnergyLoses([Values(2, 6)] int order)
    {
        using var flow = new Flow(Read(
            $"scheme.order={order}", "fluid.eos=van-der-waals", "sources.gravity=[-3e4]",
            """initial={"density": "300 + 100 * sin(9 * x)", "temperature": "400 - 50 * x", "velocity": [10]}""",
            "time.end=1e-3"));
        double Potential() => 3e4 * flow.Grid[0].Centres().Zip(flow["density"], (x, rho) => x * rho).Average();
        var (energy, potential) = (flow.Measure()["total_energy"], Potential());
        double work = flow.Finish().Measure()["total_energy"] - energy;
        Assert.That(Math.Abs(work / energy), Is.GreaterThan(1e-4));
        Assert.That(work, Is.EqualTo(potential - Potential()).Within(1e-9).Percent);
    }

    [TestCase("1000", 10)]
    [TestCase("1e5 * t", 5)]
    [TestCase("1000 * T / 330", 10)]
    [TestCase("1000 + 0.5 * (sign(velocity_x) - velocity_x / abs(velocity_x))", 10)]
    public void APeriodicGasFallsFreely(string gravity, double gain)
    {
        using var flow = new Flow(Read(
            "boundaries=null", "scheme.order=4", "initial.density=1", "initial.velocity=[1]", "time.end=0.01",
            $"sources.gravity=[\"{gravity}\"]")).Finish();
        Assert.That(flow["velocity_x"], Is.All.EqualTo(1 + gain).Within(1e-9));
    }

    private static Case Read(params string[] overrides) => CaseFile.Parse(Column, "column.json", overrides);

    private static void AssertRest(Case column)
    {
        using var flow = new Flow(column);
        Assert.That(flow.Finish().Measure()["mach_max"], Is.LessThan(1e-11));
    }
}
