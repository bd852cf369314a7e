using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>Fields on a box that is one cell thick along some axes.</summary>
/// <param name="Centres">Of the cells, along each of the three axes; none along an axis that is averaged over.</param>
/// <param name="Fields">By name, x fastest.</param>
internal sealed record Cut(double[][] Centres, OrderedDictionary<string, double[]> Fields)
{
    /// <summary>The index in the grid of its first cell.</summary>
    public Index3 Start { get; init; }

    /// <summary>On a curved grid, where each cell lies. The centres are then not in metres.</summary>
    public Point[]? Curved { get; init; }

    /// <summary>The axes with more than one cell.</summary>
    public int[] Axes => [.. Enumerable.Range(0, 3).Where(axis => Centres[axis].Length > 1)];

    /// <summary>Where each cell lies.</summary>
    public Point[] Points => Curved ??
    [
        .. from z in Centres[2].DefaultIfEmpty()
           from y in Centres[1].DefaultIfEmpty()
           from x in Centres[0].DefaultIfEmpty()
           select new Point(x, y, z),
    ];
}
