using System.Runtime.CompilerServices;

namespace ClusterFlow.Solver.Geometry;

/// <summary>Looks for cells of a curved grid that cannot hold a flow. Each method describes the first.</summary>
internal sealed class FoldSearch(Grid grid)
{
    /// <summary>A corner that spans less than this share of the cell's largest is flat, but for round-off.</summary>
    private const double Flat = 1e-10;

    private readonly Mapping mapping = grid.Mapping!;
    private readonly GridPoints points = new(grid);

    /// <summary>By their corners, at each of which the edges must span a volume of the grid's own sign.</summary>
    public string? ByCorners(IEnumerable<Box> tiles) => tiles.Select(ByCorners).FirstOrDefault(f => f is not null);

    /// <summary>By the volumes that the scheme divides by. The grid must have its ends.</summary>
    public string? ByScheme(IEnumerable<Box> tiles, int order) =>
        tiles.Select(tile => ByScheme(tile, order)).FirstOrDefault(fault => fault is not null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string? ByCorners(Box tile)
    {
        bool isPlane = mapping.Dimensions == 2;
        var nodes = tile with { End = tile.End + new Index3(1, 1, isPlane ? 0 : 1) };
        var corners = points.Corners(nodes);
        if (Array.FindIndex(corners, corner => !double.IsFinite(corner.X + corner.Y + corner.Z)) is >= 0 and var bad)
        {
            return NotFinite(nodes.Cells.ElementAt(bad), offset: 0);
        }

        var (row, plane, sign) = (nodes.Size.X, nodes.Size.X * nodes.Size.Y, mapping.Handedness);
        foreach (var cell in tile.Cells)
        {
            var (least, most) = (double.PositiveInfinity, 0.0);
            for (int corner = 0, first = (int)nodes.OffsetOf(cell); corner < (isPlane ? 4 : 8); corner++)
            {
                var (x, y, z) = (corner & 1, (corner >> 1 & 1) * row, (corner >> 2) * plane);
                var alongX = corners[first + 1 + y + z] - corners[first + y + z];
                var alongY = corners[first + x + row + z] - corners[first + x + z];
                var alongZ = isPlane ? new(0, 0, 1) : corners[first + x + y + plane] - corners[first + x + y];
                double volume = sign * alongX.Cross(alongY).Dot(alongZ);
                (least, most) = (Math.Min(least, volume), Math.Max(most, Math.Abs(volume)));
            }

            if (!(least > Flat * most))
            {
                return least < -Flat * most
                    ? $"{Name(cell)} is folded: grid lines cross or turn back there."
                    : $"{Name(cell)} is degenerate: an edge has no length, or a corner is flat. A grid cannot reach " +
                        "an axis or a pole.";
            }
        }

        return null;
    }

    private string? ByScheme(Box tile, int order)
    {
        var block = new BlockMetrics(grid, order, tile);
        foreach (var cell in tile.Cells)
        {
            double least = block.Volume(cell);
            for (int axis = 0; axis < mapping.Dimensions; axis++)
            {
                least = Math.Min(least, block.Faces.Volume(axis, cell));
                least = cell[axis] > 0 ? least : Math.Min(least, block.Faces.Volume(axis, cell.With(axis, -1)));
            }

            if (!(least > 0 && double.IsFinite(least)))
            {
                return double.IsFinite(least)
                    ? $"{Name(cell)} is folded as differences of order {order} see it: the grid changes too abruptly " +
                        $"there. Smooth it{(order > 2 ? ", refine it, or lower scheme.order" : " or refine it")}."
                    : NotFinite(cell, offset: 0.5);
            }
        }

        return null;
    }

    private string Name(Index3 cell) =>
        $"The cell {cell} at {GridPoints.Describe(points.Centre(cell), mapping.Dimensions)} m ({Shares(cell, 0.5)})";

    private string NotFinite(Index3 index, double offset) =>
        $"The mapping is not finite {(offset == 0 ? "at" : "near")} {Shares(index, offset)}.";

    private string Shares(Index3 index, double offset) => string.Join(", ", Enumerable.Range(0, mapping.Dimensions)
        .Select(axis => $"s{axis + 1} = {(index[axis] + offset) / grid[axis].Cells:G4}"));
}
