using System.Runtime.CompilerServices;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.Solver.Initial.Eddies;

/// <summary>
/// Initial turbulence on one rank's cells: the curl of a random potential, in the scheme's own central differences.
/// Those along different axes commute, so the scheme finds no divergence, whatever the stretching and the ends.
/// </summary>
internal sealed class RandomVelocity : ICellSource, IDisposable
{
    private readonly Box part;
    private readonly double[] weights;
    private readonly double[][] widths;
    private readonly Potential potential;
    private readonly double scale = 1;

    /// <summary>The potential's planes that the last read needed, each at its z modulo their number.</summary>
    private readonly (int Z, double[][] Components)[] ring;

    /// <summary>Collective.</summary>
    public RandomVelocity(
        InitialTurbulence turbulence, Grid grid, int order, Box part, ICommunicator ranks, int threads)
    {
        (this.part, weights) = (part, Differences.Weights(order));
        Variables = [.. grid.Axes.Select((_, axis) => Expr.Variable($"<turbulence {axis}>"))];
        widths = [.. Enumerable.Range(0, 3).Select(axis => Widths(grid[axis], order))];
        var modes = new PotentialModes(turbulence, grid, order, ranks);
        potential = new Potential(modes, grid, part, weights.Length, ranks, threads);
        int depth = 2 * potential.Halo.Z + 1;
        ring = [.. Enumerable.Range(0, depth).Select(_ => (-1, Planes(modes.Components, potential.Size)))];

        // Only in a homogeneous box do the modes tell the energy.
        if (turbulence.RmsVelocity is { } rms && !grid.Axes.All(PotentialModes.IsHomogeneous)
            && MeanSquare(ranks) is > 0 and var meanSquare)
        {
            scale = rms / Math.Sqrt(meanSquare);
        }
    }

    /// <summary>One for each component of the velocity.</summary>
    public IReadOnlyList<Expr> Variables { get; }

    public void Read(Box plane, double[][] values)
    {
        for (int i = 0; i < Variables.Count; i++)
        {
            var (j, k) = ((i + 1) % 3, (i + 2) % 3);
            Array.Clear(values[i]);
            AddDerivative(plane, k, j, scale, values[i]);
            AddDerivative(plane, j, k, -scale, values[i]);
        }
    }

    public void Dispose() => potential.Dispose();

    private static double[][] Planes(int count, Index3 size) =>
        [.. Enumerable.Range(0, count).Select(_ => new double[(long)size.X * size.Y])];

    /// <summary>What the scheme divides a difference by, with the <see cref="Closure"/> of an open end.</summary>
    private static double[] Widths(Axis axis, int order)
    {
        var metrics = new AxisMetrics(axis, order);
        double Closed(int beyond, int depth) =>
            axis.IsPeriodic || metrics.IsMirrored(beyond) ? 1 : Closure.Weight(order, depth);
        return [.. Enumerable.Range(0, axis.Cells).Select(i => Closed(-1, i) * Closed(axis.Cells, axis.Cells - 1 - i)
            * (axis.Stretching is null ? axis.Length / axis.Cells : metrics.Width(i)))];
    }

    /// <summary>Adds a multiple of the derivative of one of the potential's components, if there is such.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDerivative(Box plane, int component, int axis, double factor, double[] values)
    {
        int stored = component - (3 - ring[0].Components.Length);
        for (int y = 0; y < plane.Size.Y && stored >= 0 && axis < Variables.Count; y++)
        {
            var first = plane.Start + new Index3(0, y, 0);
            var row = values.AsSpan(y * plane.Size.X, plane.Size.X);
            for (int r = 1; r <= weights.Length; r++)
            {
                var ahead = RowAt(first + Index3.Along(axis, r), stored);
                var behind = RowAt(first - Index3.Along(axis, r), stored);
                double weight = factor * weights[r - 1] / (axis == 0 ? 1 : widths[axis][first[axis]]);
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] += (axis == 0 ? weight / widths[0][x] : weight) * (ahead[x] - behind[x]);
                }
            }
        }
    }

    private ReadOnlySpan<double> RowAt(Index3 cell, int component)
    {
        var (x, y, z) = cell - part.Start + potential.Halo;
        ref var plane = ref ring[z % ring.Length];
        if (plane.Z != z)
        {
            plane.Z = z;
            potential.Read(z, plane.Components);
        }

        return plane.Components[component].AsSpan(y * potential.Size.X + x);
    }

    /// <summary>Of one component, over the volume. Lines are never split, and their sums are added exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MeanSquare(ICommunicator ranks)
    {
        var total = new long[ExactSum.Words];
        var values = Planes(Variables.Count, part.Size);
        for (int z = part.Start.Z; z < part.End.Z; z++)
        {
            Read(part.With(2, z, z + 1), values);
            foreach (double[] component in values)
            {
                for (int y = 0; y < part.Size.Y; y++)
                {
                    double line = 0;
                    var row = component.AsSpan(y * part.Size.X, part.Size.X);
                    for (int x = 0; x < row.Length; x++)
                    {
                        line += widths[0][x] * row[x] * row[x];
                    }

                    ExactSum.Add(total, line * widths[1][part.Start.Y + y] * widths[2][z]);
                }
            }
        }

        ranks.Sum(total);
        return ExactSum.ToDouble(total) / widths.Aggregate((double)values.Length, (size, axis) => size * axis.Sum());
    }
}
