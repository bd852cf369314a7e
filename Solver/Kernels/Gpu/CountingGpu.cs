using System.Reflection;
using System.Runtime.InteropServices;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>Counts what a back end asks of a GPU and does none of it, so that a case can have any size.</summary>
internal sealed unsafe class CountingGpu : IGpu
{
    private long expected;

    public string Name => "counting";

    public bool HasSharedMemory => true;

    /// <summary>Each kernel that was loaded, with the threads and the bytes of its launches.</summary>
    public OrderedDictionary<MethodInfo, (long Threads, long Bytes)> Kernels { get; } = [];

    /// <summary>Starts the counts anew.</summary>
    public void Forget() => Kernels.Keys.ToList().ForEach(kernel => Kernels[kernel] = default);

    public long Allocate(long bytes) => sizeof(double);

    public void Free(long address)
    {
    }

    public long AllocateOnHost(long bytes) => (long)NativeMemory.AllocZeroed((nuint)bytes);

    public void FreeOnHost(long address) => NativeMemory.Free((void*)address);

    public nint Load(MethodInfo kernel)
    {
        Kernels.TryAdd(kernel, default);
        return Kernels.IndexOf(kernel);
    }

    public void Expect(long bytes) => expected = bytes;

    public void Launch(nint kernel, int blocks, params ReadOnlySpan<long> arguments)
    {
        var (threads, bytes) = Kernels.GetAt((int)kernel).Value;
        Kernels.SetAt((int)kernel, (threads + (long)blocks * IGpu.BlockSize, bytes + expected));
        expected = 0;
    }

    public void Mark()
    {
    }

    public void WaitForMark()
    {
    }

    public void WaitForAll()
    {
    }

    public void Transfer(long from, long to, long bytes)
    {
    }

    public void QueueTransfer(long from, long to, long bytes)
    {
    }

    public void Dispose()
    {
    }
}
