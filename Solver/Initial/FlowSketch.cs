using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.Solver.Initial;

/// <summary>A quick look at an initial flow, however large its grid.</summary>
internal static class FlowSketch
{
    /// <summary>Its ρ, T and composition on a grid of some hundred cells. They are not checked.</summary>
    public static List<double[]> States(Problem problem, Func<Grid, FlowFormulas> flowOn)
    {
        int side = (int)Math.Pow(FlowBatch.Capacity - 1, 1.0 / problem.Grid.Dimensions);
        var grid = problem.Grid with { Axes = [.. problem.Grid.Axes.Select(axis => axis with { Cells = side })] };
        var batch = new FlowBatch(new(problem.Fluid.Properties), grid, flowOn(grid));
        var states = new List<double[]>();
        for (int plane = 0; plane < grid.Cells.Z; plane++)
        {
            batch.Evaluate(new Box(default, grid.Cells), plane, 0, 0);
            states.AddRange(Enumerable.Range(0, batch.Count).Select(
                double[] (k) => [batch.Density[k], batch.Temperature[k], .. batch.Fractions.Select(Y => Y[k])]));
        }

        return states;
    }
}
