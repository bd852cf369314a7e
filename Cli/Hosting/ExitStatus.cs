namespace ClusterFlow.Cli.Hosting;

/// <summary>What the process tells its caller.</summary>
internal static class ExitStatus
{
    public const int Finished = 0;

    public const int Failed = 1;

    /// <summary>Bad input or set-up, before any work.</summary>
    public const int Refused = 2;

    /// <summary>Stopped early with a checkpoint: EX_TEMPFAIL, which asks to be run again.</summary>
    public const int Stopped = 75;
}
