using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Initial;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.Cli.Running;

/// <summary>The refusals that a run and <c>check</c> share, of a first state or formulas that cannot work.</summary>
internal static class FirstState
{
    /// <summary>Refuses a curved grid with a folded cell in a part of it, or in a sample of so many cells.</summary>
    public static Case CheckGrid(Case setup, Box part, long most = long.MaxValue)
    {
        var grid = setup.Problem.Grid;
        if (grid.Mapping is null)
        {
            return setup;
        }

        var (search, tiles) = (new FoldSearch(grid), CurvedCells.Tiles(CurvedCells.Of(grid, part), most));
        return (search.ByCorners(tiles) ?? search.ByScheme(tiles, setup.Problem.Scheme.Order)) is { } fault
            ? throw new SetupException($"{setup.Source}: grid: {fault}")
            : setup;
    }

    /// <summary>Uses the initial condition, and names it if it is at fault.</summary>
    public static T Sample<T>(Case setup, Func<Problem, T> use)
    {
        try
        {
            return use(setup.Problem);
        }
        catch (SetupException refusal)
        {
            throw new SetupException($"{setup.Source}: initial: {refusal.Message}", refusal);
        }
    }

    /// <summary>Lets the solver look at the state. A failure before any step is the input's fault.</summary>
    public static T Examine<T>(Case setup, Func<T> evaluate)
    {
        try
        {
            return evaluate();
        }
        catch (FlowFailureException failure)
        {
            string subject = failure.NamesFormula ? "" : "The first state cannot be run. ";
            throw new SetupException($"{setup.Source}: {subject}{failure.Message}", failure);
        }
    }

    /// <summary>Refuses an exact solution without a value in some boxes at the end, when it will be needed.</summary>
    public static void CheckExact(Case setup, params IEnumerable<Box> boxes)
    {
        try
        {
            if (setup.Exact is { } exact)
            {
                var sampler = new FlowSampler(setup.Problem.Fluid, setup.Problem.Grid, exact);
                boxes.ToList().ForEach(box => sampler.CheckFormulas(box, setup.Time.End));
            }
        }
        catch (SetupException refusal)
        {
            throw new SetupException($"{setup.Source}: exact.{refusal.Message}", refusal);
        }
    }
}
