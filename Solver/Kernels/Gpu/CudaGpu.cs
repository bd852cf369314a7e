using System.Reflection;
using ILGPU.Runtime.Cuda;
using static ClusterFlow.Solver.Kernels.Gpu.CudaDriver;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>
/// An NVIDIA GPU, for the thread that opened it. It works in the device's primary context and never releases it.
/// ILGPU's own accelerator would make a private context and destroy it before MPI ends; UCX has failed on both.
/// </summary>
internal sealed unsafe class CudaGpu : IGpu
{
    private readonly CudaAPI api = CudaAPI.CurrentAPI;
    private readonly OrderedDictionary<MethodInfo, (nint Module, nint Function)> loaded = [];
    private readonly PtxTarget target;
    private readonly nint kernels;
    private readonly nint transfers;
    private readonly nint mark;

    /// <summary>Whether the stream of kernels has been given work since the host last waited for it.</summary>
    private bool isBusy;

    private CudaGpu(int number, int count)
    {
        Check(api.GetDevice(out int device, number), "find the GPU");
        Check(api.GetDeviceName(out string? model, device), "name the GPU");
        Check(api.GetDeviceComputeCapability(out int major, out int minor, device), "describe the GPU");
        Check(api.GetDriverVersion(out var driver), "tell its version");
        target = PtxTarget.For(major) ?? throw new DeviceException(
            $"The {model} has compute capability {major}.{minor}, and ClusterFlow needs 6.0 or more.");
        Description = $"GPU {number} of {count} visible, {model}, compute capability {major}.{minor}, CUDA {driver}";
        Identity = IdentityOf(device);

        // It stays current, so MPI finds it too.
        Check(api.SetCurrentContext(RetainPrimaryContext(device)), "select the GPU");
        (kernels, transfers) = (CreateStream(), CreateStream());
        Check(api.CreateEvent(out mark, CudaEventFlags.CU_EVENT_DISABLE_TIMING), "create an event");
    }

    public string Name => "cuda";

    public bool HasSharedMemory => true;

    public string Description { get; }

    /// <summary>Equal on ranks that share the device.</summary>
    public long Identity { get; }

    public long FreeBytes
    {
        get
        {
            Check(api.GetMemoryInfo(out long free, out long _), "tell the free memory");
            return free;
        }
    }

    /// <summary>Of each kernel that has been loaded.</summary>
    public IReadOnlyList<KernelUsage> Usage =>
        [.. loaded.Select(kernel => UsageOf(kernel.Value.Function, kernel.Key.Name))];

    /// <summary>Opens the GPU of a rank, which sees its own or all of its node's. Load the driver first.</summary>
    /// <exception cref="DeviceException">There is no usable one.</exception>
    public static CudaGpu Open(int localRank) => CountDevices() is > 0 and int count
        ? new CudaGpu(localRank % count, count)
        : throw new DeviceException(
            "The NVIDIA driver sees no GPU (check CUDA_VISIBLE_DEVICES, and that the job asks for GPUs).");

    public long Allocate(long bytes)
    {
        var status = api.AllocateMemory(out nint address, (nint)bytes);
        Check(status, $"allocate {bytes / 1e6:F1} MB on the GPU");
        Check(api.Memset(address, 0, (nint)bytes, kernels), "clear memory");
        isBusy = true;
        return address;
    }

    // Nothing that frees is checked: after a fault every call fails, and would hide the fault's own message.
    public void Free(long address)
    {
        api.SynchronizeStream(kernels);
        api.FreeMemory((nint)address);
    }

    public long AllocateOnHost(long bytes)
    {
        Check(api.AllocateHostMemory(out nint address, (nint)bytes), $"lock {bytes / 1e6:F1} MB of host memory");
        return address;
    }

    public void FreeOnHost(long address) => api.FreeHostMemory((nint)address);

    public nint Load(MethodInfo kernel)
    {
        if (!loaded.TryGetValue(kernel, out var known))
        {
            var (entry, ptx) = target.Compile(kernel);
            var status = api.LoadModule(out known.Module, ptx, out string? log);

            // The log comes with the rest of its buffer.
            Check(status, $"compile the kernel {entry}", log?.Split('\0')[0]);
            Check(api.GetModuleFunction(out known.Function, known.Module, entry), $"find the kernel {entry}");
            loaded[kernel] = known;
        }

        return known.Function;
    }

    public void Launch(nint kernel, int blocks, params ReadOnlySpan<long> arguments)
    {
        isBusy = true;
        long** addresses = stackalloc long*[arguments.Length];
        fixed (long* first = arguments)
        {
            for (int k = 0; k < arguments.Length; k++)
            {
                addresses[k] = first + k;
            }

            Check(
                api.LaunchKernel(kernel, blocks, 1, 1, IGpu.BlockSize, 1, 1, 0, kernels, (nint)addresses, 0),
                "launch a kernel");
        }
    }

    public void Mark() => Check(api.RecordEvent(mark, kernels), "record an event");

    public void WaitForMark() => Check(api.SynchronizeEvent(mark), "finish a kernel");

    public void WaitForAll()
    {
        if (isBusy)
        {
            Check(api.SynchronizeStream(kernels), "finish a kernel");
            isBusy = false;
        }
    }

    public void Transfer(long from, long to, long bytes)
    {
        Copy(from, to, bytes, transfers);
        Check(api.SynchronizeStream(transfers), "finish a copy");
    }

    public void QueueTransfer(long from, long to, long bytes)
    {
        isBusy = true;
        Copy(from, to, bytes, kernels);
    }

    public void Dispose()
    {
        api.SynchronizeStream(kernels);
        foreach (var (module, _) in loaded.Values)
        {
            api.DestroyModule(module);
        }

        api.DestroyEvent(mark);
        api.DestroyStream(kernels);
        api.DestroyStream(transfers);
    }
}
