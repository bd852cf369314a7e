using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Geometry;
using MathNet.Numerics;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>
/// Derivatives of means along an axis: those of the polynomial through the five nearest points where they are known.
/// They are of fourth order on any stretching. Along a curved axis they are by s, and do not cross a periodic end.
/// </summary>
internal sealed class MeanSlopes
{
    private const int MostPoints = 5;

    private readonly int axis;
    private readonly int cells;

    /// <summary>For each cell, those that its slope weighs. Beyond an end, the index stands for a zero on it.</summary>
    private readonly (int Index, double Weight)[][] stencils;

    /// <param name="grid">The grid.</param>
    /// <param name="axis">One that is not averaged.</param>
    /// <param name="isOfFlux">
    /// Whether the means are carried by the fluid, and so are zero on a closed end. On a coarse grid, a polynomial that
    /// is not told so swings far in the first cell.
    /// </param>
    public MeanSlopes(Grid grid, int axis, bool isOfFlux)
    {
        var (along, centres) = (grid[axis], grid[axis].Centres());
        (this.axis, cells) = (axis, along.Cells);
        var (min, max) = (along.Ends?.Min, along.Ends?.Max);

        // Along a curved axis all parts of a flux have slopes, and a slip wall stops only that across it.
        bool IsZeroOn(End? end) => isOfFlux && end is Boundary { Halo: EdgeRule.Mirror, IsPorous: false } closed
            && (closed.IsNoSlip || !along.IsCurved);
        var (least, beyond) = (IsZeroOn(min) ? -1 : 0, IsZeroOn(max) ? cells + 1 : cells);
        int points = Math.Min(MostPoints, beyond - least);
        (int, double)[] Stencil(int i)
        {
            int[] nearest = [.. Enumerable.Range(Math.Clamp(i - points / 2, least, beyond - points), points)];
            var positions = nearest.Select(k => k < 0 ? along.Min : k == cells ? along.Max : centres[k]);
            return [.. nearest.Select((k, point) =>
                (k, Interpolate.Polynomial(positions, Generate.Impulse(points, 1, point)).Differentiate(centres[i])))];
        }

        stencils = [.. Enumerable.Range(0, cells).Select(Stencil)];
    }

    public int Axis => axis;

    /// <summary>The places whose values the slopes in a box need.</summary>
    public Box Around(Box box) => box.IsEmpty ? box : box.With(
        axis,
        Math.Max(stencils[box.Start[axis]][0].Index, 0),
        Math.Min(stencils[box.End[axis] - 1][^1].Index + 1, cells));

    /// <summary>The slope of a field in its box. It is NaN where that lacks some of the places around.</summary>
    public MeanField Of(MeanField field, Box box)
    {
        double At(Index3 place)
        {
            // Differences from the place's own value leave no round-off in the slope of a large constant.
            var (own, slope) = (field.Values[box.OffsetOf(place)], 0.0);
            foreach (var (i, weight) in stencils[place[axis]])
            {
                double value = i < 0 || i == cells ? 0
                    : i < box.Start[axis] || i >= box.End[axis] ? double.NaN
                    : field.Values[box.OffsetOf(place.With(axis, i))];
                slope += weight * (value - own);
            }

            return slope;
        }

        return new([.. box.Cells.Select(At)]);
    }
}
