using System.Text;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Fluids;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.IO.Output;
using ClusterFlow.IO.Results;
using ClusterFlow.Solver.Running;

namespace ClusterFlow.IO.Checkpoints;

/// <summary>Keeps a run's newest checkpoints. An old one goes only after a new one has been read back.</summary>
internal sealed class CheckpointWriter(StepFiles files, Case setup, Simulation simulation, ICommunicator ranks)
{
    /// <summary>The size of a checkpoint, nearly.</summary>
    public long Bytes => Fields.Sum(stored => stored.GlobalSize.Volume) * sizeof(double);

    private IEnumerable<ILocalField> Fields => simulation.State.Concat(simulation.Statistics?.State ?? []);

    /// <summary>Writes the state, which must have been evaluated, and returns the path. Collective.</summary>
    public string Write(Moment moment)
    {
        string path = files[moment.Step];
        var layout = Header(moment);
        foreach (var field in Fields)
        {
            layout.Fields[field.Name] = field.GlobalSize;
            layout.Integers[Checkpoint.ChecksumOf(field.Name)] = FieldChecksum.Of(field, ranks);
        }

        ranks.OnFirst(path, () => files.MakeRoomFor(moment.Step));
        using (var file = new FieldFile(path, layout, ranks))
        {
            foreach (var field in Fields)
            {
                file.Write(field.Name, field);
            }

            file.Verify();
            Seal.Append(file.Draft, ranks);
            file.Publish();
        }

        ranks.OnFirst(files.Folder, () =>
        {
            foreach (long step in files.OwnSteps().SkipLast((setup.Output.Checkpoints ?? new()).Keep))
            {
                File.Delete(files[step]);
            }
        });
        return path;
    }

    private FileLayout Header(Moment moment)
    {
        var layout = new FileLayout
        {
            Integers =
            {
                ["format_version"] = Checkpoint.FormatVersion,
                ["step"] = moment.Step,
                ["origin_step"] = moment.OriginStep,
                ["planned_steps"] = setup.Time.Steps ?? 0,
            },
            Reals =
            {
                ["time"] = moment.Time,
                ["previous_time"] = moment.PreviousTime,
                ["origin_time"] = moment.OriginTime,
                ["end_time"] = setup.Time.End,
            },
            Arrays =
            {
                ["case"] = Encoding.UTF8.GetBytes(setup.Json),
                ["fluid"] = FluidIdentity.Sample(setup.Problem.Fluid, FirstOf("density"), FirstOf("temperature")),
            },
        };
        StoredGrid.Of(setup.Problem.Grid).AddTo(layout);
        if (simulation.Statistics is { } statistics)
        {
            layout.Reals["statistics_start"] = statistics.Window.From;
            layout.Reals["statistics_end"] = statistics.Window.Until;
            layout.Reals["statistics_weight"] = statistics.Weight;
        }

        return layout;
    }

    private double FirstOf(string name)
    {
        var field = simulation.State.First(field => field.Name == name);
        var plane = new double[new Slabs(field.Part).Plane];
        field.Read(0, plane);
        return plane[0];
    }
}
