using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace ClusterFlow.Tests.Gpu.Simulator;

/// <summary>
/// What libcuda.c passes its calls to: the CUDA driver API, with kernels run by <see cref="PtxKernel"/>. A stream does
/// its work only when the host waits for it, so that any missing wait gives wrong numbers.
/// </summary>
internal static unsafe class SimulatedDriver
{
    /// <summary>Variables for the node: the visible GPUs, the first one's identity, and each one's bytes.</summary>
    public const string Gpus = "SIMULATED_GPUS", FirstGpu = "SIMULATED_FIRST_GPU", Bytes = "SIMULATED_BYTES";

    /// <summary>A variable that makes the compiler refuse the kernel that it names.</summary>
    public const string RefusedKernel = "SIMULATED_REFUSED_KERNEL";

    public const string CompilerLog = "ptxas application ptx input, line 7; fatal: simulated";

    /// <summary>A variable that makes the compiler get the constant ½ wrong in its tenth digit.</summary>
    public const string Imprecise = "SIMULATED_IMPRECISION";

    /// <summary>The attributes that hold the compute capability.</summary>
    private const int Major = 75, Minor = 76;

    /// <summary>What it reports of every kernel, having compiled none.</summary>
    public const int Registers = 201, LocalBytes = 24;

    /// <summary>A block's static shared memory ends here.</summary>
    private const int MostSharedBytes = 48 * 1024;

    private static readonly ConcurrentDictionary<string, PtxKernel> Parsed = [];
    private static readonly Dictionary<long, object> Handles = [];

    [ThreadStatic]
    private static bool hasContext;

    private static string lastError = "";

    public static DeviceMemory Memory { get; } = new();

    /// <summary>The bytes that have crossed between host and device.</summary>
    public static long BytesCopied { get; private set; }

    /// <summary>How often the host has waited for a stream or an event.</summary>
    public static int Waits { get; private set; }

    /// <summary>A change that the compiler makes to each kernel's text.</summary>
    public static Func<string, string>? Miscompilation { get; set; }

    public static void Attach(string library) => *(delegate* unmanaged<byte*, long*, int>*)NativeLibrary.GetExport(
        NativeLibrary.Load(library), "simulator") = &Receive;

    [UnmanagedCallersOnly]
    private static int Receive(byte* name, long* arguments)
    {
        try
        {
            return Answer(Text((long)name), arguments) ?? Work(Text((long)name), arguments);
        }
        catch (Exception error)
        {
            return Fail(999, error.Message);
        }
    }

    /// <summary>The calls that need no context.</summary>
    private static int? Answer(string name, long* a) => name switch
    {
        "cuInit" => Setting(Gpus, 1) > 0 ? 0 : Fail(100, "no CUDA-capable device is detected"),
        "cuGetErrorString" => Put(a[1], (long)Marshal.StringToCoTaskMemUTF8(lastError)),
        "cuDriverGetVersion" => Put(a[0], 12060),
        "cuDeviceGetCount" => Put(a[0], (int)Setting(Gpus, 1)),
        "cuDeviceGet" => (uint)a[1] < Setting(Gpus, 1) ? Put(a[0], (int)a[1]) : Fail(101, "invalid device ordinal"),
        "cuDeviceGetName" => PutText(a[0], "Simulated GPU"),
        "cuDeviceGetUuid_v2" => Put(a[0], (Int128)(Setting(FirstGpu, 0) + (int)a[1])),
        "cuDeviceGetAttribute" when (int)a[1] is Major or Minor => Put(a[0], (int)a[1] == Major ? 9 : 0),
        "cuDevicePrimaryCtxRetain" => Put(a[0], 1L),
        "cuCtxSetCurrent" => (hasContext = a[0] == 1) ? 0 : Fail(201, "invalid device context"),
        _ => hasContext ? null : Fail(201, "invalid device context"),
    };

    private static int Work(string name, long* a)
    {
        long free = Setting(Bytes, 1_000_000_000_000) - Memory.Used;
        Waits += name.EndsWith("Synchronize", StringComparison.Ordinal) ? 1 : 0;
        return name switch
        {
            "cuMemGetInfo_v2" => Put(a[0], free) + Put(a[1], free + Memory.Used),
            "cuMemAlloc_v2" => a[1] <= 0 ? Fail(1, "invalid argument")
                : a[1] > free ? Fail(2, "out of memory")
                : Put(a[0], Memory.Allocate(a[1])),
            "cuMemFree_v2" => Do(Memory.Free, a[0]),
            "cuMemAllocHost_v2" => Put(a[0], Marshal.AllocHGlobal((nint)a[1])),
            "cuMemFreeHost" => Do(Marshal.FreeHGlobal, (nint)a[0]),
            "cuMemsetD8Async" => Fill(a[0], (byte)a[1], a[2], (Stream)Handles[a[3]]),
            "cuMemcpyAsync" => Copy(a[0], a[1], a[2], (Stream)Handles[a[3]]),
            "cuStreamCreate" => Put(a[0], NewHandle(new Stream())),
            "cuStreamSynchronize" => ((Stream)Handles[a[0]]).RunUpTo(int.MaxValue),
            "cuEventCreate" => Put(a[0], NewHandle((new Stream(), 0))),
            "cuEventRecord" => Record(a[0], (Stream)Handles[a[1]]),
            "cuEventSynchronize" when Handles[a[0]] is (Stream stream, int count) => stream.RunUpTo(count),
            "cuModuleLoadDataEx" => Compile(a[0], Text(a[1]), (int*)a[3], (long*)a[4]),
            "cuModuleGetFunction" when ((PtxKernel)Handles[a[1]]).Name == Text(a[2]) => Put(a[0], a[1]),
            "cuFuncGetAttribute" => Describe(a[0], (int)a[1], (PtxKernel)Handles[a[2]]),
            "cuLaunchKernel" =>
                Launch((PtxKernel)Handles[a[0]], (int)a[1], (int)a[4], (Stream)Handles[a[8]], (long**)a[9]),
            "cuStreamDestroy_v2" or "cuEventDestroy_v2" or "cuModuleUnload" when Handles.Remove(a[0]) => 0,
            _ => Fail(1, $"invalid call of {name}"),
        };
    }

    private static int Compile(long module, string ptx, int* options, long* values)
    {
        const int ErrorLog = 5;
        if (Environment.GetEnvironmentVariable(RefusedKernel) is { } name && ptx.Contains($"{name}("))
        {
            return PutText(values[new Span<int>(options, 2).IndexOf(ErrorLog)], CompilerLog)
                + Fail(218, "a PTX JIT compilation failed");
        }

        string code = Setting(Imprecise, 0) == 0 ? ptx : ptx.Replace("0d3FE0000000000000", "0d3FE0000000100000");
        return Put(module, NewHandle(Parsed.GetOrAdd(Miscompilation?.Invoke(code) ?? code, text => new(text))));
    }

    private static int Describe(long result, int attribute, PtxKernel kernel) => attribute switch
    {
        1 => Put(result, kernel.SharedBytes),
        3 => Put(result, LocalBytes),
        4 => Put(result, Registers),
        _ => Fail(1, "invalid argument"),
    };

    private static int Launch(PtxKernel kernel, int blocks, int threads, Stream stream, long** addresses)
    {
        long[] arguments = new long[kernel.ParameterCount];
        for (int k = 0; k < arguments.Length; k++)
        {
            arguments[k] = *addresses[k];
        }

        return blocks < 1 || threads > kernel.MostThreads || kernel.SharedBytes > MostSharedBytes
            ? Fail(1, "invalid launch")
            : stream.Add(() => kernel.Run(blocks, threads, arguments, Memory));
    }

    private static int Fill(long address, byte value, long bytes, Stream stream) =>
        stream.Add(() => Memory.Fill(address, bytes, value));

    private static int Copy(long to, long from, long bytes, Stream stream)
    {
        BytesCopied += bytes;
        return Memory.Holds((ulong)to, bytes) == Memory.Holds((ulong)from, bytes)
            ? Fail(1, "a copy must have exactly one end within an allocation")
            : stream.Add(() => Buffer.MemoryCopy((void*)from, (void*)to, bytes, bytes));
    }

    private static int Record(long mark, Stream stream)
    {
        Handles[mark] = (stream, stream.Work.Count);
        return 0;
    }

    private static long NewHandle(object target)
    {
        long handle = Handles.Keys.DefaultIfEmpty().Max() + 1;
        Handles[handle] = target;
        return handle;
    }

    private static long Setting(string name, long otherwise) =>
        long.TryParse(Environment.GetEnvironmentVariable(name), out long value) ? value : otherwise;

    private static int Do<T>(Action<T> action, T argument)
    {
        action(argument);
        return 0;
    }

    private static int Put<T>(long address, T value)
        where T : unmanaged
    {
        *(T*)address = value;
        return 0;
    }

    private static string Text(long address) => Marshal.PtrToStringUTF8((nint)address)!;

    private static int PutText(long address, string text)
    {
        System.Text.Encoding.UTF8.GetBytes($"{text}\0").CopyTo(new Span<byte>((void*)address, 1024));
        return 0;
    }

    private static int Fail(int status, string message)
    {
        lastError = message;
        return status;
    }

    private sealed class Stream
    {
        private int done;

        public List<Action> Work { get; } = [];

        public int Add(Action run)
        {
            Work.Add(run);
            return 0;
        }

        public int RunUpTo(int count)
        {
            while (done < Math.Min(count, Work.Count))
            {
                Work[done++]();
            }

            return 0;
        }
    }
}
