using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Stepping;

/// <summary>A compiled pipeline, with the reductions of its last run over all ranks.</summary>
internal sealed class Sweep(IKernel kernel, Pipeline pipeline, ICommunicator ranks) : IReductions
{
    private readonly long[] sums = new long[pipeline.Sums.Count * ExactSum.Words];
    private readonly long[] maxima = new long[pipeline.Maxima.Count];
    private readonly Dictionary<Expr, int> sumPlaces = PlacesOf(pipeline.Sums);
    private readonly Dictionary<Expr, int> maximumPlaces = PlacesOf(pipeline.Maxima);

    public IKernel Kernel => kernel;

    public double this[Reduction reduction] => reduction.Constant ?? (reduction.IsSum
        ? ExactSum.ToDouble(sums.AsSpan(sumPlaces[reduction.Value] * ExactSum.Words, ExactSum.Words))
        : OrderedKey.ToDouble(maxima[maximumPlaces[reduction.Value]]));

    public void Collect() => kernel.Collect(sums, maxima);

    public void Reduce()
    {
        if (sums.Length > 0)
        {
            ranks.Sum(sums);
        }

        if (maxima.Length > 0)
        {
            ranks.Max(maxima);
        }
    }

    private static Dictionary<Expr, int> PlacesOf(IReadOnlyList<Expr> values) =>
        values.Index().ToDictionary(value => value.Item, value => value.Index);
}
