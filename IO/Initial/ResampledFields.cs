using System.Runtime.CompilerServices;
using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Symbolic;

namespace ClusterFlow.IO.Initial;

/// <summary>A quantity that is worked out at a file's points, and then taken to the grid's cells.</summary>
/// <param name="Variable">What stands for it in the cells.</param>
/// <param name="Value">In the variables of the file's datasets.</param>
/// <param name="IsPositive">Whether interpolation must keep it above zero.</param>
internal sealed record StoredQuantity(Expr Variable, Expr Value, bool IsPositive = false);

/// <summary>
/// Takes quantities from a file to a part of a grid, one axis after the other. It reads only the lines that the part
/// depends on, and holds a few planes at a time.
/// </summary>
internal sealed class ResampledFields : ICellSource
{
    /// <summary>Of the least of its neighbours. A cubic falls so low only at a jump, and might pass zero.</summary>
    private const double LeastShare = 0.5;

    private readonly IReadOnlyList<StoredQuantity> quantities;
    private readonly IReadOnlyList<StoredArray> datasets;
    private readonly StoredLayout layout;
    private readonly Box part;
    private readonly Resampling[] along;
    private readonly CompiledFunction convert;

    /// <summary>The file's rows that the part needs, in unbroken runs.</summary>
    private readonly List<Range> runs = [];
    private readonly double[][] stored;
    private readonly double[][] converted;
    private readonly double[] lines;
    private Dictionary<int, double[][]> planes = [];

    public ResampledFields(
        IReadOnlyList<StoredQuantity> quantities,
        IReadOnlyList<(Expr Variable, StoredArray Array)> inputs,
        StoredLayout layout,
        Grid grid,
        Box part)
    {
        (this.quantities, this.layout, this.part) = (quantities, layout, part);
        datasets = [.. inputs.Select(input => input.Array)];
        convert = new([.. inputs.Select(input => input.Variable)], [.. quantities.Select(quantity => quantity.Value)]);
        along = [.. layout.Axes.Select((axis, n) => axis.To(grid[n], part.Start[n], part.End[n]))];
        int[] rows = [.. along[1].Sources.SelectMany(near => near).Distinct().Order()];
        runs.AddRange(rows.Index().GroupBy(row => row.Item - row.Index, row => row.Item)
            .Select(run => run.First()..(run.Last() + 1)));

        // From here on, rows count as they lie in memory.
        int[] InMemory(int[] near) => Array.ConvertAll(near, row => Array.BinarySearch(rows, row));
        along[1] = along[1] with { Sources = Array.ConvertAll(along[1].Sources, InMemory) };
        stored = [.. datasets.Select(_ => new double[rows.Length * layout.Size.X])];
        converted = [.. quantities.Select(_ => new double[rows.Length * layout.Size.X])];
        lines = new double[rows.Length * part.Size.X];
        Variables = [.. quantities.Select(quantity => quantity.Variable)];
    }

    public IReadOnlyList<Expr> Variables { get; }

    public void Read(Box plane, double[][] values)
    {
        var (_, y, z) = plane.Start - part.Start;
        int[] near = along[2].Sources[z];
        planes = near.Distinct().ToDictionary(old => old, old => planes.GetValueOrDefault(old) ?? ResampledPlane(old));
        foreach (var (q, quantity) in quantities.Index())
        {
            Blend(
                [.. near.Select(old => (planes[old][q], y * part.Size.X))],
                along[2].Weights[z],
                quantity.IsPositive,
                values[q].AsSpan(0, (int)plane.Size.Volume));
        }
    }

    /// <summary>Weighs differences from the first value, so that a uniform field keeps its bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Blend(
        ReadOnlySpan<(double[] Values, int Start)> near, double[] weights, bool isPositive, Span<double> blend)
    {
        for (int i = 0; i < blend.Length; i++)
        {
            double first = near[0].Values[near[0].Start + i];
            var (sum, least) = (first, first);
            for (int k = 1; k < weights.Length; k++)
            {
                double value = near[k].Values[near[k].Start + i];
                (sum, least) = (sum + weights[k] * (value - first), Math.Min(least, value));
            }

            blend[i] = isPositive && least > 0 ? Math.Max(sum, LeastShare * least) : sum;
        }
    }

    /// <summary>One of the file's planes on the part's cells in x and y.</summary>
    private double[][] ResampledPlane(int z)
    {
        foreach (var (dataset, values) in datasets.Zip(stored))
        {
            int start = 0;
            foreach (var run in runs)
            {
                int length = (run.End.Value - run.Start.Value) * layout.Size.X;
                layout.Read(dataset, z, run, values.AsSpan(start, length));
                start += length;
            }
        }

        convert.Evaluate(stored, converted, converted[0].Length);
        return [.. converted.Zip(quantities, (values, quantity) => AlongXAndY(values, quantity.IsPositive))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] AlongXAndY(double[] old, bool isPositive)
    {
        int width = part.Size.X;
        var near = new (double[] Values, int Start)[along.Max(axis => axis.Weights[0].Length)];
        Array.Fill(near, (old, 0));
        for (int row = 0; row < lines.Length / width; row++)
        {
            for (int x = 0; x < width; x++)
            {
                Aim(near, along[0].Sources[x], row * layout.Size.X, 1);
                Blend(near, along[0].Weights[x], isPositive, lines.AsSpan(row * width + x, 1));
            }
        }

        var plane = new double[width * part.Size.Y];
        Array.Fill(near, (lines, 0));
        for (int y = 0; y < part.Size.Y; y++)
        {
            Aim(near, along[1].Sources[y], 0, width);
            Blend(near, along[1].Weights[y], isPositive, plane.AsSpan(y * width, width));
        }

        return plane;

        static void Aim((double[] Values, int Start)[] near, int[] sources, int origin, int stride)
        {
            for (int k = 0; k < sources.Length; k++)
            {
                near[k].Start = origin + sources[k] * stride;
            }
        }
    }
}
