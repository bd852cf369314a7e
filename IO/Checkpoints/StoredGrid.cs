using ClusterFlow.Decomposition;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Checkpoints;

/// <summary>
/// A grid as a checkpoint keeps it: the positions of the faces, which on a curved axis go from 0 to 1, and whether each
/// axis is periodic.
/// </summary>
internal sealed record StoredGrid(IReadOnlyList<double[]> Faces, IReadOnlyList<bool> Periodic)
{
    /// <summary>Relative to the length of the axis.</summary>
    private const double Tolerance = 1e-11;

    public int Dimensions => Faces.Count;

    /// <summary>Null for a box.</summary>
    public StoredMapping? Shape { get; init; }

    private string Cells => $"[{string.Join(", ", Faces.Select(faces => faces.Length - 1))}]";

    public static StoredGrid Of(Grid grid) =>
        new([.. grid.Axes.Select(axis => axis.Faces())], [.. grid.Axes.Select(axis => axis.IsPeriodic)])
        {
            Shape = grid.Mapping is null ? null : StoredMapping.Of(grid),
        };

    public static StoredGrid Read(Hdf5Reader file)
    {
        string axes = "xyz"[..(int)file.Integer("dimensions")];
        return new(
            [.. axes.Select(axis => file.Array<double>($"faces_{axis}"))],
            [.. axes.Select(axis => file.Integer($"periodic_{axis}") != 0)])
        {
            Shape = file.Has(StoredMapping.Dataset)
                ? StoredMapping.From(file.Array<double>(StoredMapping.Dataset))
                : null,
        };
    }

    public void AddTo(FileLayout layout)
    {
        layout.Integers["dimensions"] = Dimensions;
        for (int axis = 0; axis < Dimensions; axis++)
        {
            layout.Integers[$"periodic_{"xyz"[axis]}"] = Periodic[axis] ? 1 : 0;
            layout.Arrays[$"faces_{"xyz"[axis]}"] = Faces[axis];
        }

        if (Shape is not null)
        {
            layout.Arrays[StoredMapping.Dataset] = Shape.ToArray();
        }
    }

    /// <summary>How the domain of a case's grid differs from this one's, or null if it does not.</summary>
    public string? DomainDifference(Grid grid)
    {
        var wanted = Of(grid);
        if (wanted.Dimensions != Dimensions)
        {
            return Contrast("grid.cells is", Cells, wanted.Cells);
        }

        if (Shape is null != wanted.Shape is null)
        {
            return Contrast("it is", Shape is null ? "a box" : "curved", Shape is null ? "curved" : "a box");
        }

        var counts = new Index3(Count(0), Count(1), Count(2));
        if (Shape?.Departure(grid.Mapping!, Index3.Min(counts, grid.Cells)) is { } departure)
        {
            return $"the mapping differs, since {departure}";
        }

        for (int axis = 0; axis < Dimensions; axis++)
        {
            var (old, now) = (Faces[axis], wanted.Faces[axis]);
            if (!IsClose(axis, old[0], now[0]) || !IsClose(axis, old[^1], now[^1]))
            {
                return Contrast($"{"xyz"[axis]} runs", $"from {old[0]} to {old[^1]}", $"from {now[0]} to {now[^1]}");
            }

            if (Periodic[axis] != wanted.Periodic[axis])
            {
                return Contrast($"{"xyz"[axis]} is", Kind(Periodic[axis]), Kind(wanted.Periodic[axis]));
            }
        }

        return null;
    }

    /// <summary>How a case's cells differ from these within the same domain, or null if they do not.</summary>
    public string? CellDifference(StoredGrid wanted) => Cells != wanted.Cells
        ? Contrast("grid.cells is", Cells, wanted.Cells)
        : Shape?.HasCornersOf(wanted.Shape!) == false ? "the mapping puts the cells' corners elsewhere"
        : Enumerable.Range(0, Dimensions)
            .Where(axis => Faces[axis].Zip(wanted.Faces[axis]).Any(pair => !IsClose(axis, pair.First, pair.Second)))
            .Select(axis => $"the stretching along {"xyz"[axis]} differs")
            .FirstOrDefault();

    /// <summary>The map from this grid's cells along an axis to a range of another's.</summary>
    public AxisRemap RemapTo(StoredGrid target, int axis, Box part) => axis < Dimensions
        ? new AxisRemap(Faces[axis], Periodic[axis], target.Faces[axis], part.Start[axis], part.End[axis])
        : new AxisRemap([0, 1], periodic: true, [0, 1], 0, 1);

    private static string Kind(bool periodic) => periodic ? "periodic" : "bounded";

    private static string Contrast(string subject, string stored, string wanted) =>
        $"{subject} {stored} in the checkpoint and {wanted} in the case";

    private int Count(int axis) => axis < Dimensions ? Faces[axis].Length - 1 : 1;

    private bool IsClose(int axis, double a, double b) =>
        Math.Abs(a - b) <= Tolerance * (Faces[axis][^1] - Faces[axis][0]);
}
