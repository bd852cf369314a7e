using System.Text;
using System.Text.Json.Nodes;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Fluids;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.IO.Output;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Checkpoints;

/// <summary>An intact checkpoint, open for reading on all ranks.</summary>
internal sealed class Checkpoint : IDisposable
{
    public const int FormatVersion = 2;

    private readonly Hdf5Reader file;
    private readonly ICommunicator ranks;
    private readonly StoredGrid grid;

    private Checkpoint(string path, ICommunicator ranks)
    {
        Path = path;
        this.ranks = ranks;
        file = new Hdf5Reader(path);
        grid = StoredGrid.Read(file);
        Moment = new Moment(
            file.Integer("step"),
            file.Real("time"),
            file.Real("previous_time"),
            file.Integer("origin_step"),
            file.Real("origin_time"));
    }

    public string Path { get; }

    public Moment Moment { get; }

    /// <summary>The case of the run that wrote it.</summary>
    public string CaseJson => Encoding.UTF8.GetString(file.Array<byte>("case"));

    /// <summary>Whether the run that wrote it had reached its end.</summary>
    public bool IsFinal => Moment.Time >= file.Real("end_time");

    public bool HasStatistics => file.Has("statistics_weight") && file.Real("statistics_weight") > 0;

    public static string ChecksumOf(string field) => $"checksum_{field}";

    /// <summary>Checks every byte of a file, and opens it. Collective.</summary>
    /// <exception cref="DamagedCheckpointException">It is not as it was written.</exception>
    /// <exception cref="SetupException">It cannot be read, or a later release wrote it.</exception>
    public static Checkpoint Open(string path, ICommunicator ranks)
    {
        string? flaw = Seal.Flaw(path, ranks);

        // A later format need not be sealed in the same way, so the version is looked at even if the seal is broken.
        long version = ranks.Max(ranks.Rank == 0 ? VersionOf(path) : 0);
        if (version > FormatVersion)
        {
            throw new SetupException(
                $"{path} has format_version {version}, but this release reads only up to version {FormatVersion}. " +
                "Use a newer release of ClusterFlow.");
        }

        return flaw is null ? new Checkpoint(path, ranks) : throw new DamagedCheckpointException(path, flaw);
    }

    /// <summary>Whether the run that wrote it had the same end time and number of steps.</summary>
    public bool HasPlan(TimeSettings time) =>
        file.Real("end_time") == time.End && file.Integer("planned_steps") == (time.Steps ?? 0);

    public bool HasCellsOf(Grid wanted) => grid.CellDifference(StoredGrid.Of(wanted)) is null;

    /// <summary>
    /// Refuses a case with another grid or fluid. Interpolation lets the cells and the transport change.
    /// </summary>
    public void CheckFits(Case setup, bool interpolate)
    {
        if (grid.DomainDifference(setup.Problem.Grid) is { } domain)
        {
            throw new SetupException($"{Path} has another grid: {domain}.");
        }

        if (!interpolate && grid.CellDifference(StoredGrid.Of(setup.Problem.Grid)) is { } cells)
        {
            throw new SetupException(
                $"{Path} has another grid: {cells}. To carry the flow over, use --restart FILE --interpolate.");
        }

        if (FluidIdentity.Difference(file.Array<double>("fluid"), setup.Problem.Fluid, !interpolate) is { } fluid)
        {
            throw new SetupException($"{Path} has another fluid: {fluid}.{FluidSections(setup)}");
        }
    }

    /// <summary>Fills the state, by interpolation if its cells are not the checkpoint's. Collective.</summary>
    public void LoadState(IReadOnlyList<ILocalField> state, Grid wanted)
    {
        var remap = HasCellsOf(wanted) ? null : new FieldRemap(grid, StoredGrid.Of(wanted), state[0].Part);

        // A field that the earlier case did not have starts from its own first value.
        foreach (var field in state.Where(field => file.Has(field.Name)))
        {
            if (remap is null)
            {
                Load(field);
            }
            else
            {
                remap.Load(file, field);
            }
        }
    }

    /// <summary>
    /// Takes over the statistics, unless there are none, some are missing, or they began before the case wants them to.
    /// The cells must be the checkpoint's. Returns whether it did. Collective.
    /// </summary>
    public bool TryLoad(Statistics statistics, StatisticsSettings settings)
    {
        if (!HasStatistics || file.Real("statistics_start") < settings.StartTime
            || !statistics.State.All(field => file.Has(field.Name)))
        {
            return false;
        }

        foreach (var field in statistics.State)
        {
            if (file.SizeOf(field.Name) == field.GlobalSize)
            {
                Load(field);
            }
            else
            {
                Check(field.Name, ranks.Sum(UnreducedSums.Load(file, field)));
            }
        }

        statistics.Weight = file.Real("statistics_weight");
        statistics.Window = WindowOf(file.Real("statistics_start"), statistics.Weight);
        return true;
    }

    public void Dispose() => file.Dispose();

    private static long VersionOf(string path)
    {
        try
        {
            using var file = new Hdf5Reader(path);
            return file.Integer("format_version");
        }
        catch (Exception)
        {
            // The reader throws all kinds of exception at a broken file, and the seal will say that it is broken.
            return 0;
        }
    }

    private void Load(ILocalField field)
    {
        file.Load(field);
        Check(field.Name, FieldChecksum.Of(field, ranks));
    }

    private void Check(string field, long checksum)
    {
        if (checksum != file.Integer(ChecksumOf(field)))
        {
            throw new DamagedCheckpointException(Path, $"the checksum of {field} does not match its values");
        }
    }

    /// <summary>Format 1 has only the case's start, which may lie long before the first sample.</summary>
    private (double From, double Until) WindowOf(double start, double weight) => file.Has("statistics_end")
        ? (start, file.Real("statistics_end"))
        : (Math.Max(start, Moment.Time - weight), Math.Max(start + weight, Moment.Time));

    private string FluidSections(Case setup)
    {
        static string Section(JsonNode? json) => json?["fluid"] is { } fluid ? JsonText.OneLine(fluid) : "";

        var (stored, wanted) = (Section(JsonNode.Parse(CaseJson)), Section(JsonNode.Parse(setup.Json)));
        return stored == wanted
            ? " A definition or a file that the fluid uses has changed."
            : $"\n  checkpoint: {stored}\n  case:       {wanted}";
    }
}
