using System.Runtime.InteropServices;

namespace ClusterFlow.Cli.Running;

/// <summary>Why a run stops before its end. Of several reasons the last listed is given.</summary>
internal enum StopReason
{
    None,
    StepCount,
    WallTime,
    UserSignal,
    Interrupt,
    Termination,
}

/// <summary>
/// Turns signals into a request to stop after this step. Make it after MPI has installed its handlers.
/// </summary>
internal sealed class StopSignals : IDisposable
{
    private readonly List<PosixSignalRegistration> handlers = [];
    private volatile StopReason received;

    public StopSignals()
    {
        Handle(PosixSignal.SIGINT, StopReason.Interrupt);
        Handle(PosixSignal.SIGTERM, StopReason.Termination);
        if (!OperatingSystem.IsWindows())
        {
            Handle(UserSignal, StopReason.UserSignal);
        }
    }

    public StopReason Received => received;

    /// <summary>.NET has no name for SIGUSR1.</summary>
    private static PosixSignal UserSignal => (PosixSignal)(OperatingSystem.IsLinux() ? 10 : 30);

    /// <summary>For short work in a job, which Slurm's warning of the time limit would kill.</summary>
    public static IDisposable? IgnoreUserSignal() => OperatingSystem.IsWindows()
        ? null
        : PosixSignalRegistration.Create(UserSignal, context => context.Cancel = true);

    public static string Describe(StopReason reason) => reason switch
    {
        StopReason.StepCount => "--stop-after",
        StopReason.WallTime => "--wall-time",
        StopReason.UserSignal => "SIGUSR1",
        StopReason.Interrupt => "SIGINT",
        _ => "SIGTERM",
    };

    public void Dispose() => handlers.ForEach(handler => handler.Dispose());

    private void Handle(PosixSignal signal, StopReason reason) => handlers.Add(PosixSignalRegistration.Create(
        signal,
        context =>
        {
            // A second Ctrl-C ends the process at once.
            context.Cancel = reason != StopReason.Interrupt || received != StopReason.Interrupt;
            received = reason;
        }));
}
