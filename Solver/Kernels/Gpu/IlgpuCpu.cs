using System.Reflection;
using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>ILGPU's CPU accelerator, which tries out the GPU back end on a machine without one. It is slow.</summary>
internal sealed unsafe class IlgpuCpu : IGpu
{
    // Its threads meet at a barrier after every group, so it has the fewest, and each plays a whole block.
    private readonly CPUAccelerator accelerator =
        new CPUDevice(numThreadsPerWarp: 2, numWarpsPerMultiprocessor: 1, numMultiprocessors: 1)
            .CreateCPUAccelerator(Ilgpu.Context, CPUAcceleratorMode.Parallel);

    private readonly OrderedDictionary<MethodInfo, Kernel> loaded = [];

    public string Name => "ilgpu-cpu";

    public bool HasSharedMemory => false;

    public long Allocate(long bytes) => (long)NativeMemory.AllocZeroed((nuint)bytes);

    public void Free(long address) => NativeMemory.Free((void*)address);

    public long AllocateOnHost(long bytes) => Allocate(bytes);

    public void FreeOnHost(long address) => Free(address);

    public nint Load(MethodInfo kernel)
    {
        if (!loaded.ContainsKey(kernel))
        {
            var entry = EntryPointDescription.FromExplicitlyGroupedKernel(EntryPoints.ForWholeBlocks(kernel));
            loaded[kernel] = accelerator.LoadKernel(accelerator.CompileKernel(entry));
        }

        return loaded.IndexOf(kernel);
    }

    public void Launch(nint kernel, int blocks, params ReadOnlySpan<long> arguments) => loaded.GetAt((int)kernel).Value
        .Launch(accelerator.DefaultStream, new KernelConfig(blocks, 1), [.. arguments.ToArray().Cast<object>()]);

    // A launch returns only when its kernel has ended.
    public void Mark()
    {
    }

    public void WaitForMark()
    {
    }

    public void WaitForAll()
    {
    }

    public void Transfer(long from, long to, long bytes) => NativeMemory.Copy((void*)from, (void*)to, (nuint)bytes);

    public void QueueTransfer(long from, long to, long bytes) => Transfer(from, to, bytes);

    public void Dispose() => accelerator.Dispose();
}
