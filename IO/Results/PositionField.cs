using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Results;

/// <summary>One coordinate of the cell centres of a grid, computed as it is read.</summary>
internal sealed class PositionField(Grid grid, int axis, Box part) : ILocalField
{
    private readonly GridPoints points = new(grid);

    public string Name => $"{"xyz"[axis]}";

    public Index3 GlobalSize => grid.Cells;

    public Box Part => part;

    /// <summary>Those that a file must have as fields: x, y and z if the grid is curved, and else none.</summary>
    public static IEnumerable<ILocalField> Of(Grid grid, Box part) =>
        Enumerable.Range(0, grid.Mapping is null ? 0 : 3).Select(axis => new PositionField(grid, axis, part));

    public void Read(int plane, Span<double> values) =>
        Read(new Box(default, part.Size).With(2, plane, plane + 1), values);

    public void Read(Box cells, Span<double> values) =>
        Array.ConvertAll(points.Centres(new Box(part.Start + cells.Start, part.Start + cells.End)), at => at[axis])
            .CopyTo(values);

    public void Write(int plane, ReadOnlySpan<double> values) => throw new NotSupportedException("A grid is fixed.");
}
