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
    private readonly double[][] centres = LabelledGroup.CentresOf(grid);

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
            var group = new LabelledGroup(
                layout, slice is null ? null : NameOf(slice), CentresIn(slice), time, grid.Mapping is not null);
            foreach (string dataset in views.Contains(slice) ? datasets : [])
            {
                group.AddField(dataset, DatasetUnits.Of(dataset));
            }
        }

        using var file = new FieldFile(path, layout, ranks);
        void Store(ILocalField field) => views.ForEach(
            slice => file.Write(NameIn(slice, field.Name), slice is null ? field : new SliceField(field, slice)));
        PositionField.Of(grid, simulation.State[0].Part).ToList().ForEach(Store);
        simulation.Derive(datasets, time, Store);
        file.Verify();
        file.Publish();
    }

    private static string NameIn(Slice? slice, string name) => slice is null ? name : $"{NameOf(slice)}/{name}";

    private double[][] CentresIn(Slice? slice) =>
        [.. centres.Select((along, axis) => axis == slice?.Axis ? [along[slice.Index]] : along)];
}
