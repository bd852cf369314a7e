using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace ClusterFlow.Tests.Terms;

[Parallelizable(ParallelScope.All)]
internal sealed class EddyViscosityTests
{
    private const string Box = """
        {
          "fluid": { "substance": { "name": "unit", "molar_mass": 8.314462618 }, "eos": "ideal-gas", "gamma": 1.4 },
          "grid": { "cells": [5, 5, 5], "min": [0, 0, 0], "max": [0.5, 1, 2] },
          "initial": { "density": 2, "temperature": 100 },
          "time": { "end": 1, "cfl": "auto" }
        }
        """;

    private const int Middle = 62;
    private static readonly string[] Models = ["vreman", "wale", "sigma"];
    private static readonly double[] Widths = [0.1, 0.2, 0.4];

    // The formulas as their authors give them, with the singular values from a library.
    [Test]
    public void ALinearFlowHasThePublishedViscosity([ValueSource(nameof(Models))] string model)
    {
        var g = Matrix.Build.DenseOfArray(new[,] { { 0.3, -1.1, 0.7 }, { 0.9, 0.2, -0.4 }, { -0.5, 1.3, -0.8 } });
        var beta = g * Matrix.Build.DenseOfDiagonalArray([.. Widths.Select(width => width * width)]) * g.Transpose();
        var square = (g * g + (g * g).Transpose()) / 2 - (g * g).Trace() / 3 * Matrix.Build.DenseIdentity(3);
        var (s, d, sigma) = (((g + g.Transpose()) / 2).FrobeniusNorm(), square.FrobeniusNorm(), g.Svd().S);
        double expected = model switch
        {
            "vreman" => 0.07 * Math.Sqrt((Math.Pow(beta.Trace(), 2) - (beta * beta).Trace()) / 2) / g.FrobeniusNorm(),
            "wale" => Math.Pow(0.5 * 0.2, 2) * Math.Pow(d, 3) / (Math.Pow(s, 5) + Math.Pow(d, 2.5)),
            _ => Math.Pow(1.35 * 0.2 / sigma[0], 2) * sigma[2] * (sigma[0] - sigma[1]) * (sigma[1] - sigma[2]),
        };
        var velocity = g.EnumerateRows().Select(row => $"\"{row[0]} * x + ({row[1]}) * y + ({row[2]}) * z\"");
        using var flow = With($"les.model={model}", $"initial.velocity=[{string.Join(',', velocity)}]");
        Assert.That(flow["eddy_viscosity"][Middle], Is.EqualTo(2 * expected).Within(1e-9).Percent);
    }

    [Test]
    public void RestAndPlainShearHaveNone([ValueSource(nameof(Models))] string model)
    {
        using var flow = With($"les.model={model}", """initial.velocity=["if(y < 0.5, sin(9 * y), 0)", 0, 0]""");
        Assert.That(flow["eddy_viscosity"], Is.All.Zero);
    }

    // Rotation with a little noise is the hard case: the parts of the stress nearly cancel, and the viscosity is rough.
    [TestCase("vreman", 2, "slip")]
    [TestCase("wale", 4, "wall")]
    [TestCase("sigma", 2, "periodic")]
    public void ItMakesEntropyAndClosesTheBudget(string model, int order, string ends)
    {
        using var flow = With(
            $"les={{\"model\": \"{model}\", \"prandtl\": 1e9}}", $"scheme.order={order}", "grid.cells=[6,8,7]",
            $"boundaries.y={ends}", "grid.stretching.y=s + 0.1 * sin(2*pi*s)",
            """initial={"density": "2 + random(4)", "temperature": "100 * exp(random(5))"}""",
            """initial.velocity=["sin(2*pi*y) + 0.1 * random(1)", "-sin(4*pi*x) * sin(pi*y)", "0.1 * random(3)"]""");
        var row = flow.Measure();
        double dissipation = row["subgrid_dissipation"];
        Assert.That(dissipation, Is.Positive);
        Assert.That(row["viscous_dissipation"], Is.EqualTo(dissipation));
        Assert.That(row["kinetic_energy_rate"], Is.EqualTo(row["pressure_dilatation"] - dissipation).Within(1e-11));
        Assert.That(dissipation / row["entropy_rate"], Is.InRange(row["temperature_min"], row["temperature_max"]));
    }

    // In the vortex u = sin x cos y, v = −cos x sin y Vreman's viscosity is c Δ² |det g| / |g|, and 2 |S|² is
    // 4 cos² x cos² y. A sine of the temperature and of a scalar along z then decay by the mean viscosity.
    [Test]
    public void AVortexDissipatesAndMixesAsTheIntegralsOfItsViscosity()
    {
        const int Cells = 48;
        using var flow = With(
            $"grid.cells=[{Cells}, {Cells}, {Cells}]", """grid.max=["2*pi", "2*pi", "2*pi"]""",
            """les={"model": "vreman", "prandtl": 0.5, "schmidt": 2}""", "scalars.dye.initial=sin(z)",
            """initial.velocity=["sin(x) * cos(y)", "-cos(x) * sin(y)", 0]""",
            "initial.temperature=100 * (1 + 0.01 * sin(z))");
        double h = 2 * Math.PI / Cells;
        var cells = (
            from x in flow.Grid[0].Centres()
            from y in flow.Grid[1].Centres()
            let strain = Math.Pow(Math.Cos(x) * Math.Cos(y), 2)
            let spin = Math.Pow(Math.Sin(x) * Math.Sin(y), 2)
            select (Mu: 2 * 0.07 * h * h * Math.Abs(strain - spin) / Math.Sqrt(2 * (strain + spin)), strain)).ToList();
        double mu = cells.Average(cell => cell.Mu) * flow.Grid.Volume;
        double dissipation = cells.Average(cell => cell.Mu * 4 * cell.strain) * flow.Grid.Volume;
        var row = flow.Measure();
        Assert.That(row["subgrid_dissipation"], Is.EqualTo(dissipation).Within(1).Percent);
        Assert.That(row["entropy_rate"] - row["subgrid_dissipation"] / 100, Is.EqualTo(3.5 * mu / 0.5 * 1e-4 / 2)
            .Within(2).Percent);
        flow.Step(1e-3);
        Assert.That((row["dye_squared_total"] - flow.Measure()["dye_squared_total"]) / 1e-3, Is.EqualTo(mu / 2)
            .Within(1).Percent);
    }

    [Test]
    public void ItLimitsTheStepWhereItIsLarge()
    {
        using var flow = With(
            """les={"model": "vreman", "constant": 300}""", "time.end=0.05",
            """initial.velocity=["random(1)", "random(2)", "random(3)"]""");
        double start = flow.Measure()["kinetic_energy"];
        Assert.That(flow.Finish().Measure()["kinetic_energy"], Is.LessThan(0.1 * start));
    }

    private static Flow With(params string[] overrides) => new(CaseFile.Parse(Box, "box.json", overrides));
}
