namespace ClusterFlow.Solver.Geometry;

/// <summary>Cuts a curved grid into tiles that can be looked at in little memory.</summary>
internal static class CurvedCells
{
    /// <summary>So many cells are looked at in about a second, by their corners or their shapes.</summary>
    public const long Affordable = 1 << 21;

    private const int SideInPlane = 128;
    private const int SideInSpace = 24;

    /// <summary>All the cells whose shapes may differ: of an extruded grid, its first plane.</summary>
    public static Box Of(Grid grid) => Of(grid, new Box(default, grid.Cells));

    /// <summary>The same for a part of the grid.</summary>
    public static Box Of(Grid grid, Box part) => grid[2].IsCurved ? part : part.With(2, 0, 1);

    /// <summary>
    /// Tiles that cover a box; or if it has more than so many cells, about that many, evenly spread and with the first
    /// and the last along each axis.
    /// </summary>
    public static IEnumerable<Box> Tiles(Box box, long most)
    {
        int side = box.Size.Z > 1 ? SideInSpace : SideInPlane;
        int[] all = [.. Enumerable.Range(0, 3).Select(axis => (box.Size[axis] + side - 1) / side)];
        int[] taken = [.. all];
        double CellsAlong(int axis) => Math.Min(box.Size[axis], (double)taken[axis] * side);
        while (CellsAlong(0) * CellsAlong(1) * CellsAlong(2) > most && taken.Max() is > 2 and var longest)
        {
            taken[Array.IndexOf(taken, longest)] = (int)(longest * 0.9);
        }

        IEnumerable<Box> Cut(Box whole, int axis) => Enumerable.Range(0, taken[axis]).Select(
            k => whole.Piece(axis, (int)(k * (all[axis] - 1L) / Math.Max(taken[axis] - 1, 1)), all[axis]));
        return from z in Cut(box, 2) from y in Cut(z, 1) from x in Cut(y, 0) select x;
    }
}
