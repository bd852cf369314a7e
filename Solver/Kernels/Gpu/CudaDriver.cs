using System.Runtime.InteropServices;
using ILGPU.Runtime.Cuda;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>The NVIDIA driver, for ILGPU's bindings to call, and the few calls that those lack.</summary>
internal static unsafe class CudaDriver
{
    /// <summary>ILGPU asks for libcuda.so, which a node without the toolkit may lack.</summary>
    private static readonly string Library = OperatingSystem.IsWindows() ? "nvcuda.dll" : "libcuda.so.1";

    private static nint handle;

    /// <summary>Why there is no driver, or null if it is now loaded. Looking for it does not load ILGPU.</summary>
    public static string? TryLoad(string? file = null)
    {
        if (handle != 0)
        {
            return null;
        }

        if (!NativeLibrary.TryLoad(file ?? Library, out handle))
        {
            return $"there is no NVIDIA driver ({Library} cannot be loaded)";
        }

        ShareWithIlgpu();
        return null;
    }

    /// <summary>Starts the loaded driver. ILGPU does so too, but would hide the reason for a failure.</summary>
    public static int CountDevices()
    {
        var started = ((delegate* unmanaged<int, CudaError>)Export("cuInit"))(0);
        if (started == CudaError.CUDA_ERROR_NO_DEVICE)
        {
            return 0;
        }

        Check(started, "start");
        Check(CudaAPI.CurrentAPI.GetDeviceCount(out int count), "count its devices");
        return count;
    }

    public static nint RetainPrimaryContext(int device)
    {
        nint context;
        var retain = (delegate* unmanaged<nint*, int, CudaError>)Export("cuDevicePrimaryCtxRetain");
        Check(retain(&context, device), "open the GPU (another process may hold it exclusively)");
        return context;
    }

    /// <summary>A stream that neither waits for the default stream nor holds it up.</summary>
    public static nint CreateStream()
    {
        nint stream;
        var create = (delegate* unmanaged<nint*, StreamFlags, CudaError>)Export("cuStreamCreate");
        Check(create(&stream, StreamFlags.CU_STREAM_NON_BLOCKING), "create a stream");
        return stream;
    }

    public static void Copy(long from, long to, long bytes, nint stream) => Check(
        ((delegate* unmanaged<long, long, long, nint, CudaError>)Export("cuMemcpyAsync"))(to, from, bytes, stream),
        "copy between host and GPU");

    /// <summary>The same number in every process for one device, or one slice of a partitioned device.</summary>
    public static long IdentityOf(int device)
    {
        long* uuid = stackalloc long[2];
        nint query = NativeLibrary.TryGetExport(handle, "cuDeviceGetUuid_v2", out nint newer)
            ? newer
            : Export("cuDeviceGetUuid");
        Check(((delegate* unmanaged<long*, int, CudaError>)query)(uuid, device), "identify the GPU");
        return uuid[0] ^ uuid[1];
    }

    public static KernelUsage UsageOf(nint function, string name)
    {
        // Of CUfunction_attribute.
        const int SharedSizeBytes = 1, LocalSizeBytes = 3, NumRegs = 4;
        int Attribute(int which)
        {
            int value;
            var query = (delegate* unmanaged<int*, int, nint, CudaError>)Export("cuFuncGetAttribute");
            Check(query(&value, which, function), $"describe the kernel {name}");
            return value;
        }

        return new KernelUsage(name, Attribute(NumRegs), Attribute(LocalSizeBytes), Attribute(SharedSizeBytes));
    }

    /// <exception cref="DeviceException">The call has failed.</exception>
    public static void Check(CudaError status, string task, string? log = null)
    {
        if (status != CudaError.CUDA_SUCCESS)
        {
            nint text = 0;
            _ = ((delegate* unmanaged<CudaError, nint*, CudaError>)Export("cuGetErrorString"))(status, &text);
            throw new DeviceException(
                $"The NVIDIA driver failed to {task}: {Marshal.PtrToStringUTF8(text)} (CUDA error {(int)status})." +
                (string.IsNullOrWhiteSpace(log) ? "" : $" It reports: {log.Trim()}"));
        }
    }

    private static nint Export(string name) => NativeLibrary.GetExport(handle, name);

    private static void ShareWithIlgpu() =>
        NativeLibrary.SetDllImportResolver(typeof(CudaAPI).Assembly, (name, _, _) => name == "cuda" ? handle : 0);
}
