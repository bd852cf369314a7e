using System.Reflection;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Running;
using ClusterFlow.Tests.Gpu.Simulator;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Gpu;

/// <summary>What the shipped cases ask of a GPU at their full size.</summary>
internal sealed class ShippedKernelTests
{
    private static Case MainJob => CaseFile.Load(Repository.PathOf("jobs/tgv512.json"), []);

    public static IEnumerable<string> Jobs =>
        Directory.GetFiles(Repository.PathOf("jobs"), "*.json").Select(path => Path.GetFileName(path)).Order();

    [TestCaseSource(nameof(Jobs))]
    public void EveryStageCompilesToPlainFusedPtxThatFitsTheRegisters(string job) =>
        AssertKernelsFit(DryRun(CaseFile.Load(Repository.PathOf($"jobs/{job}"), []), ranks: 1, writesOutput: false));

    [TestCaseSource(nameof(Jobs), Category = "Long")]
    [TestCase("cylinder.json", TestName = "{m}OnACurvedGrid")]
    [TestCase("channel-minimal.json", TestName = "{m}WithStatistics")]
    public void SoDoTheKernelsOfTheOutput(string job) =>
        AssertKernelsFit(DryRun(CaseFile.Load(Repository.PathOf($"jobs/{job}"), []), ranks: 1, writesOutput: true));

    [Test]
    public void TheMainJobTakesAtMost256BytesPerCellAndNoMoreThanIsCheckedUpFront([Values(1, 4)] int ranks)
    {
        var problem = MainJob.Problem;
        long bytes = DryRun(MainJob, ranks, writesOutput: true).MostBytes;
        var pencils = Pencils.Choose(problem.Grid.Cells, Simulation.HaloOf(problem), ranks);
        TestContext.Out.WriteLine($"{(double)bytes * ranks / problem.Grid.Cells.Volume:F1} bytes per cell");
        Assert.That(bytes, Is.LessThanOrEqualTo(256 * problem.Grid.Cells.Volume / ranks));

        // The estimate takes the ends of lines for messages too, and leaves tables and totals to its allowance.
        long estimate = new Footprint(problem, pencils).BytesOnGpu;
        Assert.That(bytes, Is.InRange(estimate - estimate / 100, estimate + 1_000_000));
    }

    [Test]
    public void TheCoreIsLaunchedBeforeTheHostTurnsToTheHaloAndOnlyAStepsEndWaitsForAll([Values] bool isStaged)
    {
        using var gpu = new DryGpu();
        var problem = MainJob.Problem;
        using var backend = new GpuBackend(gpu, isStaged);
        using var ranks = new SilentRanks(4, gpu.Note);
        using var simulation = new Simulation(problem, new Pencils(problem.Grid.Cells, 2, 2), ranks, backend);
        simulation.Step(0, 1);
        gpu.Events.Clear();
        simulation.Step(1, 1);

        string staging = isStaged ? "Transfer " : "";
        string stage = $"(MoveBlock Mark )+cells1 stage\\d WaitForMark {staging}receive send wait " +
            $"({staging}MoveBlock )+(cells1 stage\\d ){{4}}";
        Assert.That(
            string.Join(' ', gpu.Events.Select(name => name.Split('_')[^1])),
            Does.Match($"^({stage}){{3}}(Fold QueueTransfer ){{3}}WaitForAll max$"));
    }

    [Test]
    public void AStepAllocatesNothingAndItsStagesShareTheirCellKernel()
    {
        using var gpu = new DryGpu();
        var problem = MainJob.Problem;
        using var backend = new GpuBackend(gpu, stagesMessages: true);
        using var ranks = new SilentRanks(4, _ => { });
        using var simulation = new Simulation(problem, new Pencils(problem.Grid.Cells, 2, 2), ranks, backend);
        simulation.Step(0, 1);
        gpu.Events.Clear();
        long before = GC.GetAllocatedBytesForCurrentThread();
        simulation.Step(1, 1);
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
        Assert.That(gpu.Kernels.Count(kernel => kernel.Name.Contains("_cells")), Is.EqualTo(1));
    }

    /// <summary>Reading the PTX refuses calls, externs, local memory and sums that the driver might fuse.</summary>
    private static void AssertKernelsFit(DryGpu gpu)
    {
        Assert.That(gpu.Kernels.Count(IsOfStage), Is.AtLeast(3));
        Assert.That(PtxTarget.Ampere.Compile(gpu.Kernels[0]).Ptx, Does.StartWith(".version 7.0\n.target sm_80\n"));
        foreach (var method in gpu.Kernels)
        {
            string ptx = PtxTarget.Hopper.Compile(method).Ptx;
            var hopper = new PtxKernel(ptx);
            Assert.That(hopper.Target, Is.EqualTo("sm_90"));
            Assert.That(new PtxCounts(ptx).LiveValues(), Is.AtMost(KernelFitTests.MostLiveValues), method.Name);
            Assert.That(hopper.MostThreads, Is.EqualTo(IGpu.BlockSize));
            Assert.That(hopper.ParameterCount * sizeof(long), Is.LessThanOrEqualTo(4096), "CUDA's limit");
            if (IsOfStage(method))
            {
                Assert.That(hopper.Opcodes, Does.Contain("fma.rn.f64"), method.Name);
            }
        }

        static bool IsOfStage(MethodInfo kernel) => kernel.Name.StartsWith("stage", StringComparison.Ordinal);
    }

    /// <summary>Takes a plain step and, with output, makes each other call that a run of the case can make.</summary>
    private static DryGpu DryRun(Case setup, int ranks, bool writesOutput)
    {
        var (gpu, problem) = (new DryGpu(), setup.Problem);
        using var backend = new GpuBackend(gpu, stagesMessages: false);
        using var team = new SilentRanks(ranks, _ => { });
        using var simulation = new Simulation(
            problem, Pencils.Choose(problem.Grid.Cells, Simulation.HaloOf(problem), ranks), team, backend);
        simulation.Step(0, 1);
        if (!writesOutput)
        {
            return gpu;
        }

        simulation.Measure(1);
        simulation.Step(1, 1);
        if (setup.Time.FixedStep is null)
        {
            simulation.Evaluate(2);
        }

        simulation.Statistics?.Sample(2, 1);
        var fields = setup.Output.Snapshots?.Fields ?? SnapshotFields.Default;
        simulation.Derive(SnapshotFields.Datasets(fields, problem.Grid.Dimensions), 2, _ => { });
        return gpu;
    }

    /// <summary>Rank 0 of several that never answer. It only notes the transfers.</summary>
    private sealed class SilentRanks(int size, Action<string> note) : ICommunicator
    {
        public int Rank => 0;

        public int Size => size;

        public int LocalRank => 0;

        public int LocalSize => size;

        public bool IsCudaAware => true;

        public void Broadcast(Span<byte> data, int root) => throw new NotSupportedException();

        public void Sum(Span<long> values) => note("sum");

        public void Max(Span<long> values) => note("max");

        public void StartSend(nint buffer, long count, int rank, int tag) => note("send");

        public void StartReceive(nint buffer, long count, int rank, int tag) => note("receive");

        public void Progress() => note("progress");

        public void WaitAll() => note("wait");

        public void Abort(int exitStatus) => throw new NotSupportedException();

        public void Dispose() => note("end");
    }
}
