using ClusterFlow.Cli.Hosting;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Initial;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Running;
using ClusterFlow.Tests.Gpu.Simulator;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Gpu;

internal sealed class ExchangeChoiceTests
{
    [Test]
    public void AutoTakesTheWayThatIsFasterOnTheSlowestRankWithTheMessagesOfAStage() =>
        Executable.Under(MpiKind.OpenMpi, 2).WithGpus(2).RunOnRanks(ChooseOnTwoNetworks, Trial.Lopsided);

    private static void ChooseOnTwoNetworks(ICommunicator ranks, string casePath)
    {
        var problem = CaseFile.Load(casePath, []).Problem;
        var pencils = new Pencils(problem.Grid.Cells, 1, 2);
        var network = new Network(ranks);
        using (var backend = new CpuBackend(1))
        using (var simulation = new Simulation(problem, pencils, network, backend))
        {
            new FlowSampler(problem.Fluid, problem.Grid, problem.Initial).Fill(simulation.State, 0);
            simulation.Evaluate(0);
        }

        double megabytes = network.GetTimestamp() / 1e6;
        var device = DeviceChoice.Make(Devices.Cuda, network);
        foreach (var (cost, isStaged) in new[] { (45, true), (0.5, false) })
        {
            network.CostFromDevice = ranks.Rank == 1 ? cost : 0.5;
            var timer = new ExchangeTimer(problem, pencils, network, network);
            var choice = ExchangeChoice.Make(Devices.Automatic, device, timer, network);
            Assert.That(choice.IsStaged, Is.EqualTo(isStaged));
            Assert.That(choice.Reason, Does.StartWith($"{megabytes:G3} MB per rank"));
            Assert.That(choice.Reason, Does.Contain("(0.001 GB/s) staged"));
            Assert.That(choice.Reason, Does.EndWith($"({0.001 / cost:G3} GB/s) direct"));
        }
    }

    /// <summary>A real MPI that calls itself CUDA-aware, and a clock that only its messages advance.</summary>
    private sealed class Network(ICommunicator ranks) : TimeProvider, ICommunicator
    {
        private long ticks;

        /// <summary>The ticks that a byte of device memory takes. One of the host's takes one.</summary>
        public double CostFromDevice { get; set; }

        public override long TimestampFrequency => 1_000_000;

        public int Rank => ranks.Rank;

        public int Size => ranks.Size;

        public int LocalRank => ranks.LocalRank;

        public int LocalSize => ranks.LocalSize;

        public bool IsCudaAware => true;

        public override long GetTimestamp() => ticks;

        public void StartSend(nint buffer, long count, int rank, int tag)
        {
            long bytes = count * sizeof(double);
            ticks += (long)(bytes * (SimulatedDriver.Memory.Holds((ulong)buffer, bytes) ? CostFromDevice : 1));
            ranks.StartSend(buffer, count, rank, tag);
        }

        public void StartReceive(nint buffer, long count, int rank, int tag) =>
            ranks.StartReceive(buffer, count, rank, tag);

        public void Broadcast(Span<byte> data, int root) => ranks.Broadcast(data, root);

        public void Sum(Span<long> values) => ranks.Sum(values);

        public void Max(Span<long> values) => ranks.Max(values);

        public void Progress() => ranks.Progress();

        public void WaitAll() => ranks.WaitAll();

        public void Abort(int exitStatus) => ranks.Abort(exitStatus);

        public void Dispose() => ranks.Dispose();
    }
}
