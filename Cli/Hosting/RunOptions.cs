namespace ClusterFlow.Cli.Hosting;

/// <summary>What the command line asks of a run.</summary>
internal sealed record RunOptions(string CasePath, IReadOnlyList<string> Overrides, string Output)
{
    public bool Resume { get; init; }

    public string? Restart { get; init; }

    public bool Interpolate { get; init; }

    public bool Overwrite { get; init; }

    public long? StopAfter { get; init; }

    public TimeSpan? WallTime { get; init; }

    public string Device { get; init; } = Devices.Automatic;

    public string Exchange { get; init; } = Devices.Automatic;

    public int? Threads { get; init; }

    public (int AlongY, int AlongZ)? Pencils { get; init; }
}
