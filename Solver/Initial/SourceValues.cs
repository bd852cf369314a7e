using ClusterFlow.Solver.Setup;

namespace ClusterFlow.Solver.Initial;

/// <summary>Hands out the planes of some sources in runs of consecutive cells.</summary>
internal sealed class SourceValues(IReadOnlyList<ICellSource> sources, int capacity)
{
    private readonly double[][][] planes = [.. sources.Select(source => new double[source.Variables.Count][])];
    private Box loaded;

    public IEnumerable<Expr> Variables => sources.SelectMany(source => source.Variables);

    /// <summary>The last run that was taken, for each variable.</summary>
    public double[][] Values { get; } =
        [.. sources.SelectMany(source => source.Variables, (_, _) => new double[capacity])];

    /// <summary>Takes cells from a plane of a box, starting at an offset into that plane.</summary>
    public void Take(Box box, int plane, long offset, int count)
    {
        var wanted = box.With(2, box.Start.Z + plane, box.Start.Z + plane + 1);
        for (int source = 0, variable = 0; source < sources.Count; source++)
        {
            if (wanted != loaded)
            {
                planes[source] = Array.ConvertAll(
                    planes[source], old => wanted.Size == loaded.Size ? old : new double[wanted.Size.Volume]);
                sources[source].Read(wanted, planes[source]);
            }

            foreach (double[] values in planes[source])
            {
                Array.Copy(values, offset, Values[variable++], 0, count);
            }
        }

        loaded = wanted;
    }
}
