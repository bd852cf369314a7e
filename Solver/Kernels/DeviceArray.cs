namespace ClusterFlow.Solver.Kernels;

/// <summary>Numbers in a back end's memory, zero at first. The host always sees them as doubles.</summary>
internal abstract class DeviceArray : IDisposable
{
    public abstract void Read(long start, Span<double> values);

    /// <summary>Copies out a block, x fastest. Nothing between its cells leaves the device.</summary>
    public abstract void Read(Block block, Span<double> values);

    public abstract void Write(long start, ReadOnlySpan<double> values);

    public abstract void Dispose();
}
