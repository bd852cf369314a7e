using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Kernels.Gpu.Planning;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.Solver.Running;

/// <summary>A GPU kernel of a case.</summary>
/// <param name="Name">No other kernel of the case has it.</param>
/// <param name="Ptx">For the case's own grid on one GPU.</param>
/// <param name="LiveValues">The most doubles that a thread holds at once.</param>
/// <param name="Instructions">Of double precision, per cell and stage of a plain step on a large grid.</param>
/// <param name="Bytes">To and from device memory, likewise.</param>
internal sealed record SurveyedKernel(string Name, string Ptx, int LiveValues, double Instructions, double Bytes)
{
    /// <summary>On an H100, in ns per cell and stage.</summary>
    public double Bound => Roofline.Bound(Instructions, Bytes);
}

/// <summary>Finds the kernels of a case, and counts their work, by running it on a GPU that only counts.</summary>
internal static class KernelSurvey
{
    /// <summary>The cells along each axis of a large grid in one, two and three dimensions.</summary>
    private static readonly int[] LargeAxis = [16_384, 4096, 512];

    /// <param name="problem">The case.</param>
    /// <param name="isAdaptive">Whether each step finds its own size.</param>
    /// <param name="datasets">Those of its snapshots.</param>
    public static List<SurveyedKernel> Of(Problem problem, bool isAdaptive, IReadOnlyList<string> datasets)
    {
        var large = problem with { Grid = Enlarged(problem.Grid), Statistics = null };
        var step = Run(large, (simulation, gpu) =>
        {
            TakeStep(simulation, 0, isAdaptive);
            gpu.Forget();
            TakeStep(simulation, 1, isAdaptive);
        });
        var own = Run(problem, (simulation, _) =>
        {
            TakeStep(simulation, 0, isAdaptive);
            simulation.Measure(1);
            simulation.Step(1, 1);
            simulation.Statistics?.Sample(2, 1);
            simulation.Derive(datasets, 2, _ => { });
        });

        // A tiny grid can lack a kernel that a large one launches.
        double work = large.Grid.Cells.Volume * (double)problem.Scheme.Integrator.Stages.Count;
        return [.. own.UnionBy(step, kernel => kernel.Name).Select(kernel =>
        {
            string ptx = PtxTarget.Ampere.Compile(kernel.Method).Ptx;
            var counts = new PtxCounts(ptx);
            var (threads, bytes) = step.Find(launched => launched.Name == kernel.Name)?.Launched ?? default;
            return new SurveyedKernel(
                kernel.Name, ptx, counts.LiveValues(), counts.Instructions * (threads / work), bytes / work);
        })];
    }

    /// <summary>An axis too short for waves is left alone, since the equations differ along it.</summary>
    private static Grid Enlarged(Grid grid) => grid with
    {
        Axes = [.. grid.Axes.Select(axis =>
            axis.CarriesWaves ? axis with { Cells = Math.Max(axis.Cells, LargeAxis[grid.Dimensions - 1]) } : axis)],
    };

    private static void TakeStep(Simulation simulation, double time, bool isAdaptive)
    {
        if (isAdaptive)
        {
            simulation.Evaluate(time);
        }

        simulation.Step(time, 1);
    }

    private static List<Loaded> Run(Problem problem, Action<Simulation, CountingGpu> use)
    {
        var gpu = new CountingGpu();
        using var backend = new GpuBackend(gpu, stagesMessages: false);
        using var simulation = new Simulation(problem, new(problem.Grid.Cells, 1, 1), new SingleProcess(), backend);
        use(simulation, gpu);
        return [.. gpu.Kernels.GroupBy(kernel => kernel.Key.Name).SelectMany(namesakes => namesakes.Select(
            (kernel, k) => new Loaded(k == 0 ? namesakes.Key : $"{namesakes.Key}_{k + 1}", kernel.Key, kernel.Value)))];
    }

    private sealed record Loaded(string Name, System.Reflection.MethodInfo Method, (long Threads, long Bytes) Launched);
}
