namespace ClusterFlow.Solver.Kernels;

/// <summary>
/// The memory that each <see cref="Source"/> stands for in a launch. Entries change between launches.
/// </summary>
internal sealed record Bindings(DeviceArray[] Arrays, IReadOnlyList<DeviceArray> Tables, double[] Parameters)
{
    /// <summary>The memory of any source but a parameter.</summary>
    public DeviceArray ArrayOf(Source source) => source.IsTable ? Tables[source.Index] : Arrays[source.Index];
}
