using ClusterFlow.Decomposition;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Checkpoints;

/// <summary>A grid as a checkpoint keeps it: the positions of the faces, and whether each axis is periodic.</summary>
internal sealed record StoredGrid(IReadOnlyList<double[]> Faces, IReadOnlyList<bool> Periodic)
{
    /// <summary>Relative to the length of the axis.</summary>
    private const double Tolerance = 1e-11;

    public int Dimensions => Faces.Count;

    private string Cells => $"[{string.Join(", ", Faces.Select(faces => faces.Length - 1))}]";

    public static StoredGrid Of(Grid grid) =>
        new([.. grid.Axes.Select(axis => axis.Faces())], [.. grid.Axes.Select(axis => axis.IsPeriodic)]);

    public static StoredGrid Read(Hdf5Reader file)
    {
        string axes = "xyz"[..(int)file.Integer("dimensions")];
        return new(
            [.. axes.Select(axis => file.Array<double>($"faces_{axis}"))],
            [.. axes.Select(axis => file.Integer($"periodic_{axis}") != 0)]);
    }

    public void AddTo(FileLayout layout)
    {
        layout.Integers["dimensions"] = Dimensions;
        for (int axis = 0; axis < Dimensions; axis++)
        {
            layout.Integers[$"periodic_{"xyz"[axis]}"] = Periodic[axis] ? 1 : 0;
            layout.Arrays[$"faces_{"xyz"[axis]}"] = Faces[axis];
        }
    }

    /// <summary>How the box that a case's grid covers differs from this one's, or null if it does not.</summary>
    public string? DomainDifference(StoredGrid wanted)
    {
        if (wanted.Dimensions != Dimensions)
        {
            return Contrast("grid.cells is", Cells, wanted.Cells);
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

    /// <summary>How a case's cells differ from these within the same box, or null if they do not.</summary>
    public string? CellDifference(StoredGrid wanted) => Cells != wanted.Cells
        ? Contrast("grid.cells is", Cells, wanted.Cells)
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

    private bool IsClose(int axis, double a, double b) =>
        Math.Abs(a - b) <= Tolerance * (Faces[axis][^1] - Faces[axis][0]);
}
