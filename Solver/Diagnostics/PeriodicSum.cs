using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Stepping;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>
/// Sums a field over the averaged axes, with the same bits for any decomposition: along x in order, since no rank
/// splits a line, and along y and z in fixed point. What is left of the grid are its places.
/// </summary>
internal sealed class PeriodicSum : IDisposable
{
    private readonly Subdomain subdomain;
    private readonly Index3 allPlaces;
    private readonly Box places;
    private readonly long termsPerPlace;
    private readonly DeviceArray? lines;
    private readonly long[] words;

    /// <summary>The words of all places, if ranks have places in common.</summary>
    private readonly long[]? sharedWords;

    public PeriodicSum(Subdomain subdomain)
    {
        this.subdomain = subdomain;
        var (grid, cells) = (subdomain.Grid, subdomain.Layout.Cells);
        allPlaces = PlacesOf(grid, new Box(default, grid.Cells)).Size;
        places = PlacesOf(grid, subdomain.Part);
        termsPerPlace = grid.Cells.With(0, allPlaces.X).Volume / allPlaces.Volume;
        lines = grid[0].IsAveraged ? subdomain.Backend.Allocate(cells.With(0, 1).Volume) : null;
        words = new long[FixedPoint.Words * places.Size.Volume];
        bool isShared = Averaged(grid).Any(axis => cells[axis] < grid.Cells[axis]);
        sharedWords = isShared ? new long[FixedPoint.Words * allPlaces.Volume] : null;
    }

    /// <summary>Whether there is more to it than summing each x-line.</summary>
    public static bool JoinsLines(Grid grid) => Averaged(grid).Any(axis => axis > 0 && grid.Cells[axis] > 1);

    /// <summary>What is left of a box when each averaged axis has shrunk to its first cell.</summary>
    public static Box PlacesOf(Grid grid, Box cells) => Averaged(grid).Aggregate(cells, (box, k) => box.With(k, 0, 1));

    /// <summary>The most doubles that a rank with these cells needs for it.</summary>
    public static long Length(Grid grid, Index3 cells)
    {
        long Places(Index3 size) => PlacesOf(grid, new Box(default, size)).Size.Volume;
        return (grid[0].IsAveraged ? cells.With(0, 1).Volume : 0)
            + FixedPoint.Words * (Places(cells) + Places(grid.Cells));
    }

    /// <summary>Adds a weight times the sums at this rank's places to totals, x fastest. Collective.</summary>
    public void Accumulate(DeviceArray field, double weight, Span<double> totals)
    {
        var (terms, block) = Terms(field);
        var format = FixedPoint.For(subdomain.Ranks.Max(subdomain.Backend.Largest(terms, block)), termsPerPlace);
        subdomain.Backend.SumRows(terms, block, places.Size, format, words);
        if (sharedWords is not null)
        {
            // Ranks differ along one axis of the places at most, and it is the slowest.
            int before = FixedPoint.Words * allPlaces.X * (places.Start.Y + places.Start.Z);
            Array.Clear(sharedWords);
            words.CopyTo(sharedWords, before);
            subdomain.Ranks.Sum(sharedWords);
            sharedWords.AsSpan(before, words.Length).CopyTo(words);
        }

        for (int place = 0; place < totals.Length; place++)
        {
            double sum = format.ToDouble(words[FixedPoint.Words * place], words[FixedPoint.Words * place + 1]);
            totals[place] = Math.FusedMultiplyAdd(weight, sum, totals[place]);
        }
    }

    public void Dispose() => lines?.Dispose();

    private static IEnumerable<int> Averaged(Grid grid) => Enumerable.Range(0, 3).Where(axis => grid[axis].IsAveraged);

    /// <summary>The sums of the x-lines if x is averaged, and otherwise the cells.</summary>
    private (DeviceArray Array, Block Block) Terms(DeviceArray field)
    {
        var layout = subdomain.Layout;
        if (lines is null)
        {
            return (field, new Block(layout.IndexOf(default), layout.Cells, 1, layout.RowPitch, layout.PlanePitch));
        }

        var size = layout.Cells.With(0, 1);
        lines.Write(0, new double[size.Volume]);
        subdomain.Backend.Accumulate(field, layout, weight: 1, lines, start: 0, bins: 1);
        return (lines, new Block(0, size, 1, 1, size.Y));
    }
}
