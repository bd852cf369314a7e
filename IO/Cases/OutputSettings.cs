using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.IO.Cases;

/// <summary>What a run writes, and when. Null means none, not even at the last step.</summary>
internal sealed record OutputSettings
{
    public Schedule Diagnostics { get; init; } = new(EverySteps: 10);

    public SnapshotSettings? Snapshots { get; init; } = new();

    public CheckpointSettings? Checkpoints { get; init; } = new();

    public StatisticsSettings? Statistics { get; init; }

    public ProbeSettings? Probes { get; init; }
}

/// <summary>Output is due when any of the positive intervals has passed; with none, at the last step only.</summary>
/// <param name="EverySteps">In steps.</param>
/// <param name="EveryTime">In simulated seconds.</param>
/// <param name="EveryMinutes">By the wall clock, for checkpoints only.</param>
internal sealed record Schedule(long? EverySteps = null, double? EveryTime = null, double? EveryMinutes = null);

internal sealed record SnapshotSettings
{
    public Schedule Schedule { get; init; } = new();

    /// <summary>Distinct names of snapshot fields, where "velocity" stands for all its components.</summary>
    public IReadOnlyList<string> Fields { get; init; } = SnapshotFields.Default;

    /// <summary>Distinct planes to write.</summary>
    public IReadOnlyList<Slice> Slices { get; init; } = [];

    /// <summary>Whether to write the whole grid. It is false only if there are slices.</summary>
    public bool Volume { get; init; } = true;

    public bool SinglePrecision { get; init; }
}

/// <summary>The layer of cells with this global index along an axis.</summary>
internal sealed record Slice(int Axis, int Index);

internal sealed record CheckpointSettings
{
    public Schedule Schedule { get; init; } = new(EveryMinutes: 30);

    /// <summary>How many of the newest to keep; at least 1.</summary>
    public int Keep { get; init; } = 2;
}

/// <summary>From <paramref name="StartTime"/> on, in s, every so many steps give a sample.</summary>
internal sealed record StatisticsSettings(double StartTime, long EverySteps)
{
    public StatisticsRequest Request { get; init; } = new();

    /// <summary>Whether the columns are also written as text.</summary>
    public bool HasTable { get; init; } = true;

    /// <summary>The no-slip walls in whose units profiles are written.</summary>
    public IReadOnlyList<Face> WallUnits { get; init; } = [];
}

/// <summary>At least one point. The schedule is that of the diagnostics unless the case gives another.</summary>
internal sealed record ProbeSettings(Schedule Schedule, IReadOnlyList<Probe> Points);

/// <summary>The cell that holds a point. The name is unique, and has only letters, digits, '_' and '-'.</summary>
internal sealed record Probe(string Name, Index3 Cell);
