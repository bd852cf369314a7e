using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Running;

namespace ClusterFlow.IO.Results;

/// <summary>Writes derived fields: the whole grid in the file's root, and each slice in a group of its own.</summary>
internal sealed class SnapshotWriter(Simulation simulation, Grid grid, ICommunicator ranks)
{
    private readonly double[][] centres = [grid[0].Centres(), grid[1].Centres(), grid[2].Centres()];

    public static string NameOf(Slice slice) => $"slice_{"xyz"[slice.Axis]}_{slice.Index}";

    /// <summary>Collective.</summary>
    public void Write(string path, SnapshotSettings settings, long step, double time)
    {
        var datasets = SnapshotFields.Datasets(settings.Fields, grid.Dimensions);
        List<Slice?> views = settings.Volume ? [null, .. settings.Slices] : [.. settings.Slices];
        var layout = new FileLayout { SinglePrecision = settings.SinglePrecision };
        layout.Integers["step"] = step;
        layout.Reals["time"] = time;
        foreach (var slice in settings.Slices.Prepend(null))
        {
            for (int axis = 0; axis < 3; axis++)
            {
                layout.Arrays[NameIn(slice, $"{"xyz"[axis]}")] =
                    axis == slice?.Axis ? [centres[axis][slice.Index]] : centres[axis];
            }
        }

        foreach (var slice in views)
        {
            foreach (string dataset in datasets)
            {
                layout.Fields[NameIn(slice, dataset)] = slice is null ? grid.Cells : grid.Cells.With(slice.Axis, 1);
            }
        }

        using var file = new FieldFile(path, layout, ranks);
        simulation.Derive(datasets, time, field => views.ForEach(
            slice => file.Write(NameIn(slice, field.Name), slice is null ? field : new SliceField(field, slice))));
        file.Verify();
        file.Publish();
    }

    private static string NameIn(Slice? slice, string name) => slice is null ? name : $"{NameOf(slice)}/{name}";
}
