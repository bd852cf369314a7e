using System.Numerics;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Initial.Eddies;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Stepping;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>
/// Transforms fields along one periodic axis, and averages products of their modes over the other periodic axes. What
/// is left are its bins: the places, with a mode for each cell along that axis. The work is done on the host, with the
/// same bits for any decomposition.
/// </summary>
internal sealed class ModeProducts
{
    private readonly Subdomain subdomain;
    private readonly int axis;
    private readonly Fft fft;
    private readonly Box lines;
    private readonly Box modes;
    private readonly BoxExchange transposition;
    private readonly BoxExchange toKeepers;

    /// <summary>The periodic axes to average over, with the share of each cell.</summary>
    private readonly (int Axis, double[] Shares)[] others;

    public ModeProducts(Subdomain subdomain, Mesh mesh, int axis)
    {
        (this.subdomain, this.axis) = (subdomain, axis);
        var (grid, part) = (subdomain.Grid, subdomain.Part);
        fft = new Fft(grid[axis].Cells);

        // Ranks that share lines along y or z divide them along x, in the same proportions.
        int AlongX(int i) => (int)((long)grid.Cells.X * i / grid.Cells[axis]);
        lines = part.With(0, AlongX(part.Start[axis]), AlongX(part.End[axis])).With(axis, 0, grid.Cells[axis]);
        transposition = new BoxExchange(subdomain.Ranks, part, lines);
        AllBins = BinsOf(grid, axis);
        modes = lines.With(axis, 0, AllBins.End[axis]);
        others =
        [
            .. from other in mesh.ActiveAxes
               where other.Axis is { IsAveraged: true, Cells: > 1 } && other.Number != axis
               select (other.Number, Enumerable.Range(0, other.Axis.Cells)
                   .Select(i => other.Metrics.Width(i) / other.Axis.Length).ToArray()),
        ];

        // Checkpoints take whole x-lines, so those ranks keep a share of the modes instead.
        int AmongModes(int i) => (int)((long)AllBins.End[axis] * i / grid.Cells[axis]);
        var share = part.With(axis, AmongModes(part.Start[axis]), AmongModes(part.End[axis]));
        Kept = others.Length == 0 ? share : subdomain.Ranks.Rank == 0 ? AllBins : default;
        toKeepers = new BoxExchange(subdomain.Ranks, others.Length == 0 ? modes : default, Kept);
    }

    public int Axis => axis;

    public Box AllBins { get; }

    /// <summary>Those whose sums this rank keeps.</summary>
    public Box Kept { get; }

    /// <summary>A real field's other modes mirror these.</summary>
    public static Box BinsOf(Grid grid, int axis) =>
        PeriodicSum.PlacesOf(grid, new Box(default, grid.Cells)).With(axis, 0, grid[axis].Cells / 2 + 1);

    /// <summary>The modes of this rank's lines, from the values in its cells. Collective.</summary>
    public Complex[] Transform(double[] cells)
    {
        double[] values = transposition.Run(box => box.CutFrom(cells, subdomain.Part));
        var (result, line) = (new Complex[modes.Count], new Complex[lines.Size[axis]]);
        var step = Index3.Along(axis, 1);
        var (from, to) = (lines.OffsetOf(lines.Start + step), modes.OffsetOf(modes.Start + step));
        foreach (var first in lines.With(axis, 0, 1).Cells)
        {
            var (source, target) = (lines.OffsetOf(first), modes.OffsetOf(first));
            for (int i = 0; i < line.Length; i++)
            {
                line[i] = values[source + i * from] / line.Length;
            }

            fft.Forward(line);
            for (int mode = 0; mode < modes.End[axis]; mode++)
            {
                result[target + mode * to] = line[mode];
            }
        }

        return result;
    }

    /// <summary>The mean of Re(a b*) in each bin that this rank keeps. Collective.</summary>
    public double[] Mean(Complex[] a, Complex[] b)
    {
        var products = new double[a.Length];
        for (int i = 0; i < a.Length; i++)
        {
            products[i] = a[i].Real * b[i].Real + a[i].Imaginary * b[i].Imaginary;
        }

        return others.Length == 0
            ? toKeepers.Run(box => box.CutFrom(products, modes))
            : Kept.CutFrom(OverOthers(products), AllBins);
    }

    /// <summary>Each bin has a fixed point of its own, since a spectrum spans many decades.</summary>
    private double[] OverOthers(double[] products)
    {
        var (bins, largest) = (new int[products.Length], new long[AllBins.Count]);
        foreach (var (i, cell) in modes.Cells.Index())
        {
            var bin = cell;
            foreach (var (other, shares) in others)
            {
                (products[i], bin) = (products[i] * shares[cell[other]], bin.With(other, 0));
            }

            // Without their signs, doubles are ordered as their bits are.
            bins[i] = (int)AllBins.OffsetOf(bin);
            largest[bins[i]] = Math.Max(largest[bins[i]], BitConverter.DoubleToInt64Bits(Math.Abs(products[i])));
        }

        subdomain.Ranks.Max(largest);
        long terms = others.Aggregate(1L, (count, other) => count * other.Shares.Length);
        var formats = Array.ConvertAll(largest, bits => FixedPoint.For(BitConverter.Int64BitsToDouble(bits), terms));
        var (highs, lows) = (new long[formats.Length], new long[formats.Length]);
        for (int i = 0; i < products.Length; i++)
        {
            var (high, low) = FixedPoint.Split(products[i], formats[bins[i]].Coarse, formats[bins[i]].Fine);
            highs[bins[i]] += high;
            lows[bins[i]] += low;
        }

        subdomain.Ranks.Sum(highs);
        subdomain.Ranks.Sum(lows);
        return [.. formats.Select((format, bin) => format.ToDouble(highs[bin], lows[bin]))];
    }
}
