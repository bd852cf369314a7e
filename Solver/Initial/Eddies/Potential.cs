using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels.Cpu;

namespace ClusterFlow.Solver.Initial.Eddies;

/// <summary>
/// The sum of a potential's modes on one rank's cells and their halo. The ranks take the x-modes in turn, sum each over
/// the whole of y and z, and deal the pieces out. The sum along x is then each rank's own. A line is always summed in
/// the same way, so the bits depend neither on ranks nor on threads.
/// </summary>
internal sealed unsafe class Potential : IDisposable
{
    private readonly PotentialModes modes;
    private readonly ThreadTeam team;
    private readonly WaveAxis[] axes;

    /// <summary>This rank's piece of each x-mode: y fastest, then z, then the component.</summary>
    private readonly HostArray pieces;

    /// <summary>Collective.</summary>
    public Potential(PotentialModes modes, Grid grid, Box part, int reach, ICommunicator ranks, int threads)
    {
        (this.modes, team) = (modes, new ThreadTeam(threads));
        Halo = new(reach, reach, grid.Dimensions == 3 ? reach : 0);
        Size = part.Size + Halo + Halo;

        // Within a quarter of the distance between two ends, the sum comes to its full size midway.
        axes = [.. Enumerable.Range(0, 3).Select(axis => new WaveAxis(
            grid[axis], modes.Highest[axis], Halo[axis], Math.Clamp(modes.EddySize, 1e-300, grid[axis].Length / 4)))];
        pieces = new HostArray(2 * PieceLength(Size) * (modes.Highest.X + 1));
        DealOut([.. PartsOfAll(part, ranks).Select(box => box with { End = box.End + Halo + Halo })], ranks);
    }

    public Index3 Halo { get; }

    /// <summary>That of the part with its halo.</summary>
    public Index3 Size { get; }

    /// <summary>Fills a plane for each component, x fastest. It counts from the start of the halo.</summary>
    public void Read(int z, double[][] planes)
    {
        int count = modes.Highest.X + 1;
        int shares = Math.Min(Size.Y, team.Size);
        team.Run(modes.Components * shares, (item, _) =>
        {
            var (component, rows) = (item / shares, new Box(default, Size).Piece(1, item % shares, shares));
            var (line, values) = (new Complex[count], new Complex[Size.X]);
            for (int y = rows.Start.Y; y < rows.End.Y; y++)
            {
                SumAlongX(((long)component * Size.Z + z) * Size.Y + y, line, values);
                RealParts(values, planes[component].AsSpan(y * Size.X));
            }
        }, isWorthSharing: true);
    }

    public void Dispose()
    {
        pieces.Dispose();
        team.Dispose();
        Array.ForEach(axes, axis => axis.Dispose());
    }

    private static IEnumerable<Box> PartsOfAll(Box part, ICommunicator ranks)
    {
        long[] own = [part.Start.Y, part.Start.Z, part.End.Y, part.End.Z];
        var all = new long[own.Length * ranks.Size];
        own.CopyTo(all, own.Length * ranks.Rank);
        ranks.Sum(all);
        return all.Select(index => (int)index).Chunk(own.Length)
            .Select(corners => new Box(new(0, corners[0], corners[1]), new(part.End.X, corners[2], corners[3])));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RealParts(Complex[] values, Span<double> parts)
    {
        for (int x = 0; x < values.Length; x++)
        {
            parts[x] = values[x].Real;
        }
    }

    private long PieceLength(Index3 size) => (long)modes.Components * size.Y * size.Z;

    private Complex* PieceOf(int mode) => (Complex*)pieces.Address + mode * PieceLength(Size);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumAlongX(long place, Complex[] line, Complex[] values)
    {
        for (int mode = 0; mode < line.Length; mode++)
        {
            line[mode] = PieceOf(mode)[place];
        }

        axes[0].Sum(line, values);
    }

    /// <param name="boxes">Each rank's cells with their halo, counted from the start of the grid's halo.</param>
    /// <param name="ranks">In each round, each has one x-mode until none is left.</param>
    private void DealOut(Box[] boxes, ICommunicator ranks)
    {
        int count = modes.Highest.X + 1;
        bool hasMode = ranks.Rank < count;
        Complex[][] Rows(int length) =>
            [.. Enumerable.Range(0, modes.Components).Select(_ => new Complex[hasMode ? axes[2].Length * length : 0])];
        var (halfSummed, sheets) = (Rows(axes[1].Modes), Rows(axes[1].Length));
        using var outgoing = new HostArray(hasMode ? 2 * boxes.Sum(box => PieceLength(box.Size)) : 0);
        for (int first = 0; first < count; first += ranks.Size)
        {
            foreach (int other in Enumerable.Range(0, Math.Min(ranks.Size, count - first)).Except([ranks.Rank]))
            {
                ranks.StartReceive((nint)PieceOf(first + other), 2 * PieceLength(Size), other, tag: 0);
            }

            if (first + ranks.Rank is var mode && mode < count)
            {
                SumAlongZAndY(mode, halfSummed, sheets);
                var next = (Complex*)outgoing.Address;
                foreach (var (other, box) in boxes.Index())
                {
                    Cut(sheets, box, other == ranks.Rank ? PieceOf(mode) : next);
                    if (other != ranks.Rank)
                    {
                        ranks.StartSend((nint)next, 2 * PieceLength(box.Size), other, tag: 0);
                        next += PieceLength(box.Size);
                    }
                }
            }

            ranks.WaitAll();
        }
    }

    private void SumAlongZAndY(int x, Complex[][] halfSummed, Complex[][] sheets)
    {
        var (alongY, alongZ) = (axes[1], axes[2]);
        var lines = Enumerable.Range(0, team.Size).Select(_ => new Complex[modes.Components * alongZ.Modes]).ToArray();
        bool isWorthSharing = alongZ.Length > 1;
        Array.ForEach(halfSummed, Array.Clear);
        team.Run(alongY.Modes, (y, thread) =>
        {
            bool hasAny = modes.Line(x, y - modes.Highest.Y, lines[thread]);
            for (int c = 0; c < modes.Components && hasAny; c++)
            {
                alongZ.Sum(lines[thread].AsSpan(c * alongZ.Modes, alongZ.Modes), halfSummed[c].AsSpan(y), alongY.Modes);
            }
        }, isWorthSharing);
        team.Run(alongZ.Length, (z, _) =>
        {
            for (int c = 0; c < modes.Components; c++)
            {
                alongY.Sum(halfSummed[c].AsSpan(z * alongY.Modes, alongY.Modes), sheets[c].AsSpan(z * alongY.Length));
            }
        }, isWorthSharing);
    }

    private void Cut(Complex[][] sheets, Box box, Complex* piece)
    {
        foreach (var sheet in sheets)
        {
            for (int z = box.Start.Z; z < box.End.Z; z++, piece += box.Size.Y)
            {
                sheet.AsSpan(z * axes[1].Length + box.Start.Y, box.Size.Y).CopyTo(new(piece, box.Size.Y));
            }
        }
    }
}
