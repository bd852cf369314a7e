using System.Runtime.InteropServices;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Stepping;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>
/// Sums of <see cref="Moments"/> over time and the periodic axes, kept on the device. They do not depend on the
/// decomposition. Of the ranks that share a place, the first keeps its sums.
/// </summary>
internal sealed class Statistics : IDisposable
{
    private readonly Subdomain subdomain;
    private readonly FieldDeriver deriver;
    private readonly string[] names;
    private readonly Expr[] values;
    private readonly DeviceArray totals;
    private readonly PeriodicSum? periodicSum;
    private readonly Index3 allPlaces;
    private readonly Box places;

    public Statistics(DiscreteFlow flow, Subdomain subdomain, FieldDeriver deriver)
    {
        (this.subdomain, this.deriver) = (subdomain, deriver);
        var grid = subdomain.Grid;
        var share = flow.Mesh.Axes.Where(axis => axis.Axis.IsPeriodic)
            .Aggregate((Expr)1, (product, axis) => product * axis.Width / axis.Axis.Length);
        names = [.. Moments.Of(grid).Select(moment => moment.Name)];
        values = [.. Moments.Of(grid).Select(moment => share * moment.Value(flow))];
        allPlaces = PeriodicSum.PlacesOf(grid, new Box(default, grid.Cells)).Size;
        places = PeriodicSum.PlacesOf(grid, subdomain.Part);
        totals = subdomain.Backend.Allocate(names.Length * places.Size.Volume);
        periodicSum = PeriodicSum.JoinsLines(grid) ? new PeriodicSum(subdomain) : null;
        var part = places.Start == subdomain.Part.Start ? places : default;
        State = [.. names.Select((name, k) =>
            new Totals($"statistics_{name.Replace(' ', '_')}", allPlaces, part, totals, k))];
    }

    /// <summary>What a checkpoint must keep, with <see cref="Weight"/> and <see cref="Window"/>.</summary>
    public IReadOnlyList<ILocalField> State { get; }

    /// <summary>The sum of the samples' weights.</summary>
    public double Weight { get; set; }

    /// <summary>The times that the samples stand for. The last sample may reach beyond the present.</summary>
    public (double From, double Until) Window { get; set; }

    /// <summary>The doubles that a rank with these cells keeps.</summary>
    public static long Length(Grid grid, Index3 cells) =>
        Moments.Of(grid).Count() * PeriodicSum.PlacesOf(grid, new Box(default, cells)).Size.Volume
        + (PeriodicSum.JoinsLines(grid) ? PeriodicSum.Length(grid, cells) : 0);

    /// <summary>Adds the present state, weighted by the time that it stands for. Collective.</summary>
    public void Sample(double time, double weight)
    {
        Weight += weight;
        deriver.Run(values, time, (k, field) => Accumulate(field, weight, k * places.Size.Volume));
    }

    /// <summary>The means so far. There must have been a sample.</summary>
    public Profiles Profiles() =>
        new(subdomain.Grid, allPlaces, (name, box) => Means(Array.IndexOf(names, name), box));

    public void Dispose()
    {
        totals.Dispose();
        periodicSum?.Dispose();
    }

    private void Accumulate(DeviceArray field, double weight, long start)
    {
        if (periodicSum is null)
        {
            subdomain.Backend.Accumulate(field, subdomain.Layout, weight, totals, start, places.Size.X);
            return;
        }

        var sums = new double[places.Size.Volume];
        totals.Read(start, sums);
        periodicSum.Accumulate(field, weight, sums);
        totals.Write(start, sums);
    }

    /// <summary>A moment's means in a box of places, x fastest, on every rank. Collective.</summary>
    private double[] Means(int moment, Box box)
    {
        static long Offset(Index3 at, Index3 size) => at.X + size.X * (at.Y + (long)size.Y * at.Z);

        var part = State[moment].Part;
        var mine = new Box(Index3.Max(box.Start, part.Start), Index3.Min(box.End, part.End));
        var sums = new double[box.Size.Volume];
        var rows = new double[mine.IsEmpty ? 0 : (mine.Size.Y - 1) * part.Size.X + mine.Size.X];
        for (int z = mine.Start.Z; z < mine.End.Z && !mine.IsEmpty; z++)
        {
            var first = mine.Start.With(2, z);
            totals.Read(moment * part.Size.Volume + Offset(first - part.Start, part.Size), rows);
            for (int y = 0; y < mine.Size.Y; y++)
            {
                long target = Offset(first + Index3.Along(1, y) - box.Start, box.Size);
                Array.Copy(rows, y * part.Size.X, sums, target, mine.Size.X);
            }
        }

        // One rank has each place and the others have zero there, so adding the bits gathers them.
        subdomain.Ranks.Sum(MemoryMarshal.Cast<double, long>(sums.AsSpan()));
        return Array.ConvertAll(sums, sum => sum / Weight);
    }

    private sealed record Totals(string Name, Index3 GlobalSize, Box Part, DeviceArray Array, int Index) : ILocalField
    {
        private int PlaneLength => Part.Size.X * Part.Size.Y;

        public void Read(int plane, Span<double> values) => Array.Read(StartOf(plane), values[..PlaneLength]);

        public void Write(int plane, ReadOnlySpan<double> values) => Array.Write(StartOf(plane), values[..PlaneLength]);

        private long StartOf(int plane) => Index * Part.Size.Volume + (long)plane * PlaneLength;
    }
}
