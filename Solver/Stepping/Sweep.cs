using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Stepping;

/// <summary>A compiled pipeline, with the reductions of its last run over all ranks.</summary>
internal sealed class Sweep(IKernel kernel, Pipeline pipeline) : IReductions
{
    private readonly long[] sums = new long[pipeline.Sums.Count * ExactSum.Words];
    private readonly long[] maxima = new long[pipeline.Maxima.Count];
    private readonly Dictionary<Expr, int> sumPlaces = PlacesOf(pipeline.Sums);
    private readonly Dictionary<Expr, int> maximumPlaces = PlacesOf(pipeline.Maxima);

    public IKernel Kernel => kernel;

    public double this[Reduction reduction] => reduction.Constant ?? (reduction.IsSum
        ? ExactSum.ToDouble(sums.AsSpan(sumPlaces[reduction.Value] * ExactSum.Words, ExactSum.Words))
        : OrderedKey.ToDouble(maxima[maximumPlaces[reduction.Value]]));

    /// <summary>Waits once for several sweeps, and takes their reductions over this rank's cells.</summary>
    public static void Collect(ReadOnlySpan<Sweep> sweeps)
    {
        foreach (var sweep in sweeps)
        {
            sweep.Kernel.StartCollecting();
        }

        foreach (var sweep in sweeps)
        {
            sweep.Kernel.Collect(sweep.sums, sweep.maxima);
        }
    }

    /// <summary>Takes them over all ranks, with one call for all the sums and one for all the maxima.</summary>
    public static void Reduce(ReadOnlySpan<Sweep> sweeps, ICommunicator ranks)
    {
        Reduce(sweeps, ranks, sweep => sweep.sums, (team, words) => team.Sum(words));
        Reduce(sweeps, ranks, sweep => sweep.maxima, (team, words) => team.Max(words));
    }

    private static void Reduce(
        ReadOnlySpan<Sweep> sweeps,
        ICommunicator ranks,
        Func<Sweep, long[]> wordsOf,
        Action<ICommunicator, Span<long>> reduce)
    {
        int count = 0;
        foreach (var sweep in sweeps)
        {
            count += wordsOf(sweep).Length;
        }

        if (count == 0)
        {
            return;
        }

        Span<long> all = stackalloc long[count];
        count = 0;
        foreach (var sweep in sweeps)
        {
            wordsOf(sweep).CopyTo(all[count..]);
            count += wordsOf(sweep).Length;
        }

        reduce(ranks, all);
        foreach (var sweep in sweeps)
        {
            all[..wordsOf(sweep).Length].CopyTo(wordsOf(sweep));
            all = all[wordsOf(sweep).Length..];
        }
    }

    private static Dictionary<Expr, int> PlacesOf(IReadOnlyList<Expr> values) =>
        values.Index().ToDictionary(value => value.Item, value => value.Index);
}
