using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Kernels.Gpu;

namespace ClusterFlow.Cli.Hosting;

/// <summary>How an exception reaches the user: as a message and an exit status.</summary>
internal static class Faults
{
    private const string TraceVariable = "CLUSTERFLOW_TRACE";

    public static int StatusOf(Exception error) => error is SetupException ? ExitStatus.Refused : ExitStatus.Failed;

    public static void Print(Exception error) => Console.Error.WriteLine($"error: {Describe(error)}");

    public static void Warn(IEnumerable<string> warnings) =>
        Console.Error.Write(string.Concat(warnings.Select(warning => $"warning: {warning}\n")));

    public static string Describe(Exception error) => error switch
    {
        _ when Environment.GetEnvironmentVariable(TraceVariable) is "1" => error.ToString(),
        SetupException or RunFailedException or IOException or UnauthorizedAccessException => error.Message,
        DeviceException => error.Message,
        OutOfMemoryException => "Out of memory. Use fewer cells, or more nodes.",
        _ => $"A fault in ClusterFlow itself ({error.GetType().Name}): {error.Message} " +
            $"Set {TraceVariable}=1 to see where it arose.",
    };
}
