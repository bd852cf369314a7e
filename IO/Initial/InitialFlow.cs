using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Initial;
using ClusterFlow.Solver.Initial.Eddies;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.IO.Initial;

/// <summary>Puts a problem's first state together from its formulas and its turbulence.</summary>
internal static class InitialFlow
{
    /// <summary>Writes the state, and tells what it has found in this rank's part. Collective.</summary>
    /// <exception cref="SetupException">Some cell has no usable state.</exception>
    public static FlowSurvey Fill(
        Problem problem, IReadOnlyList<ILocalField> state, ICommunicator ranks, int threads = 1)
    {
        var flow = problem.Initial;
        using var eddies = flow.Turbulence is { } turbulence
            ? new RandomVelocity(turbulence, problem.Grid, problem.Scheme.Order, state[0].Part, ranks, threads)
            : null;
        flow = eddies is null ? flow : flow with
        {
            Velocity = [.. flow.Velocity.Zip(eddies.Variables, (mean, random) => mean + random)],
            Sources = [.. flow.Sources, eddies],
        };
        return ranks.SetUp(() => new FlowSampler(problem.Fluid, problem.Grid, flow).Fill(state, time: 0));
    }

    /// <summary>Checks the cells of some boxes in little memory, and so without the turbulence.</summary>
    /// <exception cref="SetupException">Some cell has no usable state.</exception>
    public static List<FlowSurvey> Survey(Problem problem, IEnumerable<Box> boxes)
    {
        var sampler = new FlowSampler(problem.Fluid, problem.Grid, problem.Initial);
        return [.. boxes.Select(box => sampler.Survey(box))];
    }
}
