using System.Reflection;
using ClusterFlow.Solver.Kernels.Gpu.Planning;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>
/// A device that runs kernels one after the other while the host goes on. A kernel is a static method of a block's
/// number, a thread's number in the block and some <c>long</c> arguments.
/// </summary>
internal interface IGpu : IDisposable
{
    const int BlockSize = Tile.Threads;

    const int WarpSize = 32;

    /// <summary>The name in <c>--device</c>.</summary>
    string Name { get; }

    /// <summary>Whether the threads of a block have memory in common, and can wait for each other.</summary>
    bool HasSharedMemory { get; }

    /// <summary>Zeroed memory on the device.</summary>
    long Allocate(long bytes);

    void Free(long address);

    /// <summary>Page-locked memory on the host.</summary>
    long AllocateOnHost(long bytes);

    void FreeOnHost(long address);

    /// <summary>Compiles a kernel, or finds it again, and returns its handle.</summary>
    nint Load(MethodInfo kernel);

    /// <summary>Tells a device that counts how many bytes of its memory the next launch reads and writes.</summary>
    void Expect(long bytes)
    {
    }

    void Launch(nint kernel, int blocks, params ReadOnlySpan<long> arguments);

    /// <summary>Remembers the kernels launched so far.</summary>
    void Mark();

    /// <summary>Waits for the kernels before the last mark, and not for later ones.</summary>
    void WaitForMark();

    void WaitForAll();

    /// <summary>Copies between host and device beside any running kernels, and returns when it is done.</summary>
    void Transfer(long from, long to, long bytes);

    /// <summary>Copies to page-locked memory after the kernels launched so far, and returns at once.</summary>
    void QueueTransfer(long from, long to, long bytes);
}
