using System.Reflection;
using System.Runtime.InteropServices;
using ClusterFlow.Solver.Kernels.Gpu;

namespace ClusterFlow.Tests.Gpu;

/// <summary>Notes what a back end asks of a GPU and does none of it, so that a case can have its full size.</summary>
internal sealed unsafe class DryGpu : IGpu
{
    private readonly Dictionary<long, long> allocations = [];
    private long next = 1 << 20;

    public string Name => "dry";

    public bool HasSharedMemory => true;

    public List<MethodInfo> Kernels { get; } = [];

    /// <summary>The names of the kernels launched and of the waits, in order.</summary>
    public List<string> Events { get; } = [];

    public long MostBytes { get; private set; }

    public long Allocate(long bytes)
    {
        allocations[next += 256] = bytes;
        MostBytes = Math.Max(MostBytes, allocations.Values.Sum());
        return next;
    }

    public void Free(long address) => allocations.Remove(address);

    public long AllocateOnHost(long bytes) => (long)NativeMemory.AllocZeroed((nuint)bytes);

    public void FreeOnHost(long address) => NativeMemory.Free((void*)address);

    public nint Load(MethodInfo kernel)
    {
        if (!Kernels.Contains(kernel))
        {
            Kernels.Add(kernel);
        }

        return Kernels.IndexOf(kernel);
    }

    public void Launch(nint kernel, int blocks, params ReadOnlySpan<long> arguments) => Note(Kernels[(int)kernel].Name);

    public void Mark() => Note(nameof(Mark));

    public void WaitForMark() => Note(nameof(WaitForMark));

    public void WaitForAll() => Note(nameof(WaitForAll));

    public void Transfer(long from, long to, long bytes) => Note(nameof(Transfer));

    public void QueueTransfer(long from, long to, long bytes) => Note(nameof(QueueTransfer));

    /// <summary>Notes an event, unless it repeats the last.</summary>
    public void Note(string name)
    {
        if (Events.Count == 0 || Events[^1] != name)
        {
            Events.Add(name);
        }
    }

    public void Dispose()
    {
    }
}
