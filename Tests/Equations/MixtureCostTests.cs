using ClusterFlow.Solver.Equations;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Stepping;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Equations;

/// <summary>The operations of a stage, each counted once, with one turn of the temperature's iteration.</summary>
internal sealed class MixtureCostTests
{
    [Test]
    public void TwoSpeciesCostAtMostTwiceOneSubstance([Values(2, 6)] int order, [Values] bool isViscous)
    {
        string[] common =
        [
            """grid={"cells": [16, 16, 16], "min": [0, 0, 0], "max": [1, 1, 1]}""", $"scheme.order={order}",
            .. isViscous ? ["fluid.viscosity=chung", "fluid.conductivity=chung"] : (string[])[],
        ];
        double pure = Operations(
            [.. common, "fluid.species=null", "fluid.substance=CO2", "initial.mass_fractions=null"]);
        double mixed = Operations(
            [.. common, """fluid.interaction={"CO2-N2": -0.02}""", $"fluid.diffusivity={(isViscous ? 1 : 0)}"]);
        TestContext.Out.WriteLine($"{mixed} operations against {pure}");
        Assert.That(mixed / pure, Is.InRange(1.1, 2));
    }

    private static int Operations(string[] overrides)
    {
        var stage = new StagePipelines(new Model(MixtureCase.With(overrides).Problem), null).Stage(0);
        var lowering = new Lowering(hasScaleB: true);
        return Graph.Nodes(stage.Stores.Select(store => lowering.Lower(store.Value)))
            .Count(node => node.Operands.Length > 0 && node.Op != Op.Neighbour);
    }
}
