using ClusterFlow.Solver.Geometry;
using MathNet.Numerics;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>
/// Derivatives of means along an axis with ends: those of the polynomial through the five nearest centres. They are of
/// fourth order on any stretching, and assume nothing about the ends.
/// </summary>
internal sealed class MeanSlopes
{
    private const int MostPoints = 5;

    private readonly int axis;
    private readonly int cells;
    private readonly int points;
    private readonly double[][] weights;

    public MeanSlopes(Grid grid, int axis)
    {
        double[] centres = grid[axis].Centres();
        (this.axis, cells, points) = (axis, centres.Length, Math.Min(MostPoints, centres.Length));
        double Weight(int i, int point) => Interpolate.Polynomial(
            centres.Skip(First(i)).Take(points), Generate.Impulse(points, 1, point)).Differentiate(centres[i]);
        weights = [.. centres.Select((_, i) => Enumerable.Range(0, points).Select(k => Weight(i, k)).ToArray())];
    }

    public int Axis => axis;

    /// <summary>The places whose values the slopes in a box need.</summary>
    public Box Around(Box box) =>
        box.IsEmpty ? box : box.With(axis, First(box.Start[axis]), First(box.End[axis] - 1) + points);

    /// <summary>The slope of a field in its box. It is NaN where that lacks some of the places around.</summary>
    public MeanField Of(MeanField field, Box box)
    {
        long stride = box.OffsetOf(box.Start + Index3.Along(axis, 1));
        double At(Index3 place)
        {
            int first = First(place[axis]);
            if (first < box.Start[axis] || first + points > box.End[axis])
            {
                return double.NaN;
            }

            // Differences from the place's own value leave no round-off in the slope of a large constant.
            var (start, own, slope) = (box.OffsetOf(place.With(axis, first)), field.Values[box.OffsetOf(place)], 0.0);
            for (int k = 0; k < points; k++)
            {
                slope += weights[place[axis]][k] * (field.Values[start + k * stride] - own);
            }

            return slope;
        }

        return new([.. box.Cells.Select(At)]);
    }

    private int First(int i) => Math.Clamp(i - points / 2, 0, cells - points);
}
