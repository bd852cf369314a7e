using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Refuses ends that the axes of a curved grid cannot have.</summary>
internal static class CurvedEnds
{
    /// <summary>The stencils of diffusion at a wall reach so far at any order.</summary>
    private const int FewestCells = 4;

    /// <summary>Periodic ends may miss each other by this share of a cell,</summary>
    private const double ShareOfCell = 1e-3;

    /// <summary>and by this share of their coordinates, which a file may round to six digits.</summary>
    private const double Rounding = 1e-5;

    /// <summary>Refuses a periodic axis whose last face is not its first, moved by one shift.</summary>
    public static void CheckPeriodic(Entry axisEntry, Grid grid, int axis)
    {
        if (grid[axis] is not { IsCurved: true, IsPeriodic: true, Cells: var cells })
        {
            return;
        }

        var (points, dimensions) = (new GridPoints(grid), grid.Mapping!.Dimensions);
        var face = CurvedCells.Of(grid, new Box(default, grid.Cells + new Index3(1, 1, 1))).With(axis, 0, 1);
        (Point Start, Point Shift)? first = null;
        foreach (var tile in CurvedCells.Tiles(face, CurvedCells.Affordable))
        {
            Point[] Layer(int index) => points.Corners(tile.With(axis, index, index + 1));
            foreach (var (start, next, end) in Layer(0).Zip(Layer(1), Layer(cells)))
            {
                var (origin, shift) = first ??= (start, end - start);
                double allowed = ShareOfCell * (next - start).Length
                    + Rounding * (start.Length + end.Length + origin.Length + (origin + shift).Length);
                if ((end - start - shift).Length > allowed)
                {
                    string Text(Point p) =>
                        $"({string.Join(", ", Enumerable.Range(0, dimensions).Select(k => $"{p[k]:G6}"))})";
                    throw axisEntry.Fault(
                        $"The axis s{axis + 1} is periodic{(axisEntry.IsPresent ? "" : ", which is the default")}, " +
                        $"but its two ends do not match: {Text(origin)} leads to {Text(origin + shift)}, and " +
                        $"{Text(start)} to {Text(end)}. Periodic ends must coincide, or differ by one constant " +
                        $"shift. Give the axis ends, as in \"boundaries\": {{\"{"xyz"[axis]}\": \"wall\"}}.");
                }
            }
        }
    }

    /// <summary>Refuses an axis so short that the stencils of its two ends would meet.</summary>
    public static void CheckLengths(Entry section, Grid grid, int order)
    {
        int fewest = Math.Max(order, FewestCells);
        foreach (var (number, axis) in grid.Axes.Index())
        {
            if (axis is { IsCurved: true, IsPeriodic: false } && axis.Cells < fewest)
            {
                throw (section["cells"].Optional ?? section["file"]).Fault(
                    $"The axis s{number + 1} has ends and {axis.Cells} cells. At order {order}, a curved axis with " +
                    $"ends needs at least {fewest}.");
            }
        }
    }
}
