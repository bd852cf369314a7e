using System.Diagnostics;
using ClusterFlow.Cli.Hosting;
using ClusterFlow.Cli.Running;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Initial;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Running;
using ClusterFlow.Solver.Stepping;

namespace ClusterFlow.Cli.Benchmarks;

/// <summary>What a case costs.</summary>
/// <param name="Best">The fastest step, in ns per cell and stage.</param>
/// <param name="Median">The median step, likewise.</param>
/// <param name="Diagnostics">What a row of diagnostics adds, in steps.</param>
/// <param name="Shares">Of each <see cref="Phase"/> on rank 0.</param>
internal sealed record Timing(double Best, double Median, double Diagnostics, IReadOnlyList<double> Shares);

/// <summary>Times the steps of a case, with no output.</summary>
internal static class StepTimer
{
    public static Timing Time(Case read, Pencils pencils, ICommunicator ranks, IBackend backend, double seconds)
    {
        try
        {
            return TimeSteps(read, pencils, ranks, backend, seconds);
        }
        catch (FlowFailureException failure)
        {
            throw new RunFailedException(
                $"The flow failed while it was timed; fewer --seconds may end before that. {failure.Message}");
        }
    }

    private static Timing TimeSteps(Case read, Pencils pencils, ICommunicator ranks, IBackend backend, double seconds)
    {
        var problem = read.Problem;
        using var simulation = new Simulation(problem, pencils, ranks, backend);
        FirstState.Sample(read, problem => InitialFlow.Fill(problem, simulation.State, ranks));
        double dt = FirstState.Examine(read, () => simulation.Measure(0)).Limits.TimeStep(0.43);
        double time = 0;
        double TimeStep(bool measures)
        {
            long start = Stopwatch.GetTimestamp();
            if (measures)
            {
                simulation.Measure(time);
            }

            time += simulation.Step(time, dt) * dt;
            return Stopwatch.GetElapsedTime(start).TotalNanoseconds;
        }

        // These compile the kernels and touch the memory.
        TimeStep(measures: true);
        TimeStep(measures: false);

        var (plain, measured) = (new List<double>(), new List<double>());
        for (var watch = Stopwatch.StartNew(); ranks.Any(plain.Count < 3 || watch.Elapsed.TotalSeconds < seconds);)
        {
            simulation.Clock.IsOn = true;
            plain.AddRange(TimeStep(measures: false), TimeStep(measures: false));
            simulation.Clock.IsOn = false;
            measured.Add(TimeStep(measures: true));
        }

        double work = problem.Grid.Cells.Volume * problem.Scheme.Integrator.Stages.Count;
        return new Timing(
            plain.Min() / work,
            Median(plain) / work,
            Median(measured) / Median(plain) - 1,
            [.. Enum.GetValues<Phase>().Select(simulation.Clock.Share)]);
    }

    private static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);
}
