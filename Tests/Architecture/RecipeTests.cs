using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Terms;
using ClusterFlow.Tests.Architecture.Recipes;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Architecture;

/// <summary>The examples of docs/architecture.md, which extend the solver with one file each.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class RecipeTests
{
    private const string Box = """
        {
          "fluid": { "substance": { "name": "unit", "molar_mass": 8.314462618 }, "eos": "ideal-gas", "gamma": 1.4 },
          "grid": { "cells": [32, 4], "min": [0, 0], "max": [1, 1] },
          "initial": { "density": 1, "temperature": 1, "velocity": [0.5, 0] },
          "scheme": { "order": 6, "integrator": "rk4" },
          "time": { "end": 1, "cfl": 0.5 }
        }
        """;

    [Test]
    public void TheManualShowsTheFileThatIsTested([Values("Rotation", "Cooler", "Age")] string name)
    {
        string source = File.ReadAllText(Repository.PathOf($"Tests/Architecture/Recipes/{name}.cs"));
        Assert.That(
            File.ReadAllText(Repository.PathOf("docs/architecture.md")),
            Does.Contain(source[source.IndexOf("///", StringComparison.Ordinal)..]));
    }

    [Test]
    public void ANewTermActsAndLimitsTheStep()
    {
        // The frame turns much faster than sound crosses a cell.
        using var flow = With(new Rotation(400), "time.end=0.01").Finish();
        Assert.That(flow["velocity_x"], Is.All.EqualTo(0.5 * Math.Cos(8)).Within(2e-4));
        Assert.That(flow["velocity_y"], Is.All.EqualTo(-0.5 * Math.Sin(8)).Within(2e-4));
    }

    [Test]
    public void ANewFieldIsCarriedStoredAndTotalled()
    {
        using var flow = With(new Age(Functions.Sin(2 * Math.PI * Symbols.Position[0])), "initial.density=2").Finish();
        var expected = flow.Grid[0].Centres().Select(x => 1 + Math.Sin(2 * Math.PI * (x - 0.5)));
        Assert.That(flow["age"][..32], Is.EqualTo(expected).Within(1e-5));
        Assert.That(flow.Measure()["age_total"], Is.EqualTo(2).Within(1e-13));
        Assert.That(flow.Simulation.State.Select(field => field.Name), Does.Contain("age"));
    }

    [Test]
    public void ANewEndGivesItsClosedForm()
    {
        var read = CaseFile.Parse(
            Box, "box.json", "grid.cells=[8,4]", "initial.velocity=[0,0]", "fluid.conductivity=4", "fluid.viscosity=1",
            "time.end=20", """boundaries.x={"min": {"type": "wall", "temperature": 2}, "max": "slip"}""");
        var axes = read.Problem.Grid.Axes;
        var cooled = axes[0] with { Ends = ((Wall)axes[0].Ends!.Value.Min, new Cooler(Transfer: 12, Ambient: 1)) };
        using var flow = new Flow(read with { Problem = read.Problem with { Grid = new([cooled, axes[1]]) } }).Finish();

        // The resistances L/κ and 1/h are in series.
        Assert.That(flow["temperature"][..8], Is.EqualTo(cooled.Centres().Select(x => 2 - 0.75 * x)).Within(1e-6));
    }

    private static Flow With(Term term, params string[] overrides)
    {
        var read = CaseFile.Parse(Box, "box.json", overrides);
        return new Flow(read with { Problem = read.Problem with { Terms = [.. read.Problem.Terms, term] } });
    }
}
