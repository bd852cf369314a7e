using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Gpu.Simulator;

/// <summary>Runs the CUDA back end, unchanged down to its driver calls, on <see cref="SimulatedDriver"/>.</summary>
internal static class SimulatedGpu
{
    private static readonly Lazy<string> Library = new(Build);

    public static CudaGpu Open()
    {
        SimulatedDriver.Attach(Library.Value);
        Assert.That(CudaDriver.TryLoad(Library.Value), Is.Null);
        return CudaGpu.Open(localRank: 0);
    }

    public static Executable WithGpus(this Executable executable, int count) =>
        (executable with { Program = Executable.BesideTests })
            .With("LD_LIBRARY_PATH", Path.GetDirectoryName(Library.Value)!)
            .With("DOTNET_STARTUP_HOOKS", typeof(SimulatedGpu).Assembly.Location)
            .With(SimulatedDriver.Gpus, $"{count}");

    private static string Build()
    {
        string folder = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "simulated-driver")).FullName;
        string library = Path.Combine(folder, "libcuda.so.1");
        ChildProcess.Run(["gcc", "-shared", "-fPIC", "-o", library, Repository.PathOf("Tests/Gpu/Simulator/libcuda.c")])
            .Expect(0);
        return library;
    }
}
