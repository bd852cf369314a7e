using ClusterFlow.Decomposition;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Initial;

/// <summary>
/// A file's values go to a curved grid by their indices, so the positions that it gives must be those of the grid's
/// own mapping.
/// </summary>
internal static class StoredShape
{
    /// <summary>The points that are compared, along each axis.</summary>
    private const int Samples = 14;

    public static bool IsCurved(StoredFile file) =>
        file.Has(file.IsCheckpoint ? StoredMapping.Dataset : LabelledGroup.CurvedScales[0]);

    /// <exception cref="SetupException">The grid is curved, and the file is of one with another shape.</exception>
    public static void Check(StoredFile file, StoredLayout layout, Grid grid)
    {
        string[] names = [.. "xyz"[..(grid.Mapping?.Dimensions ?? 0)].Select(char.ToString)];
        if (grid.Mapping is not { } mapping || !(file.IsCheckpoint || names.Any(file.Has)))
        {
            return;
        }

        if (file.IsCheckpoint ? !IsCurved(file) : !names.All(name => file.Has(name) && layout.Spans(file[name])))
        {
            throw new SetupException(
                $"The case's grid is curved, so {string.Join(", ", names)} must be positions on it, with the fields' " +
                "shape. A flow in a box cannot start a curved grid.");
        }

        var cells = Index3.Min(layout.Size, grid.Cells);
        string? departure = file.IsCheckpoint
            ? StoredMapping.From(file[StoredMapping.Dataset].ReadAll()).Departure(mapping, cells)
            : Spread(layout.Size).Select(Departure).FirstOrDefault(text => text is not null);
        if (departure is not null)
        {
            throw new SetupException($"It is of a grid with another mapping: {departure}.");
        }

        string? Departure(Index3 index) => StoredMapping.Departure(
            mapping,
            Point.Of(axis => layout.Axes[axis].Points[index[axis]]),
            Point.Of(axis => axis < names.Length ? layout.ValueAt(file[names[axis]], index) : 0),
            cells);
    }

    private static IEnumerable<Index3> Spread(Index3 size)
    {
        var counts = Index3.Min(size, new(Samples, Samples, Samples));
        int Index(Index3 sample, int axis) => (int)(sample[axis] * (size[axis] - 1L) / Math.Max(counts[axis] - 1, 1));
        return new Box(default, counts).Cells.Select(k => new Index3(Index(k, 0), Index(k, 1), Index(k, 2)));
    }
}
