using ClusterFlow.Tests.Gpu.Simulator;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Gpu;

/// <summary>The executable with --device: on ILGPU's CPU accelerator, and on CUDA with the simulated driver.</summary>
internal sealed class DeviceRunTests
{
    private static readonly string Plane = Repository.ReferenceCase("lopsided-2d-ideal-gas");

    private TempFolder folder = null!;

    private static Executable WithoutGpus => Executable.Alone.With("CUDA_VISIBLE_DEVICES", "");

    [SetUp]
    public void MakeFolder() => folder = new TempFolder();

    [TearDown]
    public void DeleteFolder() => folder.Dispose();

    [TestCase(1, "auto", "lopsided-kunz-wagner", Category = "Long")]
    [TestCase(4, "direct", "lopsided-2d-ideal-gas", Category = "Long")]
    [TestCase(4, "staged", "lopsided-2d-ideal-gas")]
    public void IlgpuCpuMatchesTheReference(int ranks, string exchange, string name) =>
        CompareWithReference(ranks == 1 ? Executable.Alone : Executable.Under(MpiKind.OpenMpi, ranks), exchange, name);

    [Test]
    [Category("Ptx")]
    public void IlgpuCpuMatchesEveryReference(
        [Values("auto", "direct", "staged")] string exchange, [ValueSource(nameof(ReferenceNames))] string name)
    {
        // A line cannot be split.
        bool isAlone = exchange == "auto" || name == "density-wave";
        var mpi = exchange == "direct" ? MpiKind.Mpich : MpiKind.OpenMpi;
        CompareWithReference(isAlone ? Executable.Alone : Executable.Under(mpi, 4), exchange, name);
    }

    [Test]
    [Category("Long")]
    public void ACheckpointMovesBetweenBackEndsAndRanksBitForBit()
    {
        var straight = Executable.Alone.Finish(Plane, folder["straight"]);
        string[] run = [Plane, "--output", folder["moved"], "--resume"];
        Executable.Alone.Run([.. run, "--device", "cpu", "--stop-after", "1"]).Expect(75);
        Executable.Alone.Run([.. run, "--device", "ilgpu-cpu", "--stop-after", "1"]).Expect(75);
        Executable.Under(MpiKind.Mpich, 2).WithGpus(2)
            .Run([.. run, "--device", "cuda", "--stop-after", "1"]).Expect(75);
        Executable.Alone.Run([.. run, "--device", "cpu"]).Expect(0);
        Assert.That(new RunFolder(folder["moved"]).LastFields(), Is.EqualTo(straight.LastFields()));
    }

    [Test]
    public void CudaGivesTheSameBitsAloneAndThroughEitherExchange()
    {
        (string Log, RunFolder Results) Run(Executable executable, string name, params string[] options) =>
            (executable.Run([Plane, "--output", folder[name], .. options]).Expect(0).Error, new(folder[name]));
        var alone = Run(Executable.Alone.WithGpus(1), "alone");
        var staged = Run(Executable.Under(MpiKind.OpenMpi, 3).WithGpus(4), "staged");
        var direct = Run(Executable.Under(MpiKind.OpenMpi, 2).WithGpus(1), "direct", "--exchange", "direct");

        Assert.That(alone.Log, Does.Contain("Device: cuda, because every rank has a GPU").And.Contain("Simulated GPU"));
        Assert.That(staged.Log, Does.Contain("staged through page-locked memory, because MPI is not CUDA-aware"));
        Assert.That(staged.Log, Does.Not.Contain("warning"));
        Assert.That(direct.Log, Does.Contain("direct from device memory").And.Contain("2 ranks share 1 GPU"));
        string diagnostics = File.ReadAllText(alone.Results["diagnostics.csv"]);
        foreach (var (_, results) in (ReadOnlySpan<(string, RunFolder)>)[staged, direct])
        {
            Assert.That(results.Summary.GetProperty("device").GetString(), Is.EqualTo("cuda"));
            Assert.That(results.LastFields(), Is.EqualTo(alone.Results.LastFields()));
            Assert.That(File.ReadAllText(results["diagnostics.csv"]), Is.EqualTo(diagnostics));
        }
    }

    [Test]
    public void CudaWithoutADeviceIsRefusedWithTheReason()
    {
        string[] run = [Plane, "--output", folder["out"], "--device", "cuda"];
        WithoutGpus.Run(run).ExpectRefusal("--device cuda cannot be used", "NVIDIA driver", "--device cpu");
        Executable.Alone.WithGpus(0).Run(run).ExpectRefusal("sees no GPU", "CUDA_VISIBLE_DEVICES");
        Assert.That(folder["out"], Does.Not.Exist);
    }

    [TestCase("--device", "opencl", "ilgpu-cpu")]
    [TestCase("--exchange", "fast", "staged")]
    public void AnUnknownChoiceIsRefusedWithTheKnownOnes(string option, string value, string known) =>
        Executable.Alone.Run(Plane, "--output", folder["out"], option, value).ExpectRefusal($"{option} {value}", known);

    [Test]
    public void AutoTakesTheCpuOnAllRanksIfOneHasNoGpu()
    {
        var outcome = PerRank($"{SimulatedDriver.Gpus}=$((1 - PMI_RANK))")
            .Run(Plane, "--output", folder["out"]).Expect(0);
        Assert.That(outcome.Error, Does.Contain("Device: cpu, because on rank 1 the NVIDIA driver sees no GPU"));
        Assert.That(new RunFolder(folder["out"]).Summary.GetProperty("device").GetString(), Is.EqualTo("cpu"));
    }

    [Test]
    public void TooLittleMemoryIsRefusedWithTheFiguresWhenEachRankSeesOnlyItsOwnGpu()
    {
        var outcome = PerRank($"{SimulatedDriver.FirstGpu}=$PMI_RANK").With(SimulatedDriver.Bytes, "16000000000")
            .Run(Repository.PathOf("jobs/tgv512.json"), "--output", folder["out"]);

        // 512³/2 cells at 240 to 256 bytes, and half a gigabyte.
        outcome.ExpectRefusal("does not fit in GPU memory", "needs 17.", "16.0 GB free");
        Assert.That(outcome.Error, Does.Not.Contain("share"));
        Assert.That(folder["out"], Does.Not.Exist);
    }

    [Test]
    public void TheDriversCompilerErrorReachesTheUserAndTheLog()
    {
        const string Log = SimulatedDriver.CompilerLog;
        Executable.Alone.WithGpus(1).With(SimulatedDriver.RefusedKernel, "stage2")
            .Run(Plane, "--output", folder["out"])
            .ExpectError(1, "failed to compile the kernel", "CUDA error 218", Log);
        Assert.That(File.ReadAllText(folder["out/run.log"]), Does.Contain(Log));
    }

    private static IEnumerable<string> ReferenceNames() => Directory
        .GetFiles(Repository.PathOf("Tests/Reference/runs"), "*.expected.json")
        .Select(path => Path.GetFileName(path).Split('.')[0]).Order();

    private static void CompareWithReference(Executable executable, string exchange, string name)
    {
        string command = $"{string.Join(' ', executable.Command)} --device ilgpu-cpu --exchange {exchange}";
        var python = executable with { Prefix = [], Program = Python.Path };
        var outcome = python.Run(
            Repository.PathOf("Tests/Reference/compare.py"), command, Repository.ReferenceCase(name));
        Assert.That(outcome.Expect(0).Output, Does.Contain($"{name}: matches"));
    }

    /// <summary>Two ranks with one GPU each, and a variable that depends on the rank.</summary>
    private static Executable PerRank(string assignment)
    {
        var launcher = Executable.Under(MpiKind.Mpich, 2).WithGpus(1);
        return launcher with { Prefix = [.. launcher.Prefix, "sh", "-c", $"{assignment} exec \"$0\" \"$@\""] };
    }
}
