using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Running;
using ClusterFlow.Tests.Gpu;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Running;

internal sealed class SimulationTests
{
    [Test]
    public void ThreadsTilesAndVectorWidthsGiveTheSameBits([Values(2, 6)] int order)
    {
        var read = Flow.Lopsided("grid.cells=[131,17,9]", "time.end=L/40000", "time.steps=2", $"scheme.order={order}");
        using var plain = new Flow(read).Finish();
        foreach (var (threads, target) in VectorTarget.Supported.Select((target, k) => (2 + k, target)))
        {
            using var other = new Flow(read, new CpuBackend(threads, target)).Finish();
            Assert.That(
                other.State.Zip(plain.State).All(field => field.First.SequenceEqual(field.Second)), $"{target}");
            Assert.That(other.Measure(), Is.EqualTo(plain.Measure()));
        }
    }

    [Test]
    public void LookingAtTheFlowDoesNotChangeIt([Values("wray3", "rk4", "ssp3")] string integrator)
    {
        var read = Flow.Lopsided($"scheme.integrator={integrator}");
        using var unseen = new Flow(read).Finish();
        using var watched = new Flow(read);
        Action[] looks =
        [
            () => watched.Measure(),
            () => watched.Simulation.Evaluate(watched.Time),
            () => _ = (watched.Measure(), watched["vorticity_magnitude"]),
            () => watched.Simulation.Probe(new Index3(1, 2, 3)),
        ];
        foreach (var look in looks)
        {
            look();
            watched.Step(read.Time.FixedStep!.Value);
        }

        Assert.That(watched.State, Is.EqualTo(unseen.State));
    }

    [Test]
    public void AStepAllocatesNothing([Values(1, 2)] int threads)
    {
        using var flow = new Flow(Flow.Lopsided("grid.cells=[16,16,16]"), new CpuBackend(threads));
        void TwoSteps()
        {
            flow.Step(1e-12);
            flow.Step(flow.Simulation.Evaluate(flow.Time).TimeStep(0.1));
        }

        TwoSteps();
        long before = GC.GetAllocatedBytesForCurrentThread();
        TwoSteps();
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
    }

    [Test]
    public void TheMainJobAllocatesAtMost140BytesPerCellAsItsFootprintSays()
    {
        var problem = CaseFile.Load(Repository.PathOf("jobs/tgv512.json"), []).Problem;
        var pencils = Pencils.Choose(problem.Grid.Cells, Simulation.HaloOf(problem), 4);

        // A dry device counts the arrays and messages, which are the same on a CPU, without holding them.
        var device = new DryGpu();
        using var backend = new GpuBackend(device, stagesMessages: false);
        using var simulation = new Simulation(problem, pencils, new SingleProcess(), backend);

        Assert.That(4.0 * device.MostBytes / problem.Grid.Cells.Volume, Is.InRange(128, 140));

        // Only a GPU keeps a second guess of the temperature.
        long onCpu = device.MostBytes - sizeof(float) * problem.Grid.Cells.Volume / 4;
        Assert.That(new Footprint(problem, pencils).BytesOnCpu, Is.EqualTo(onCpu).Within(1).Percent);
    }

    // The figures of docs/numerics.md: half the order for convection, and 3 for fourth-order diffusion.
    [TestCase(2, false, 1)]
    [TestCase(2, true, 1)]
    [TestCase(4, false, 2)]
    [TestCase(4, true, 3)]
    [TestCase(6, true, 3)]
    [TestCase(8, true, 4)]
    public void TheHaloIsAsWideAsTheStencil(int order, bool isViscous, int width)
    {
        var read = SampleCase.With($"scheme.order={order}", $"fluid.viscosity={(isViscous ? 1e-3 : 0)}");
        Assert.That(Simulation.HaloOf(read.Problem), Is.EqualTo(new Index3(width, width, 0)));
    }

    [TestCase(2, 3)]
    [TestCase(4, 3)]
    [TestCase(6, 4)]
    [TestCase(8, 6)]
    public void ShocksWidenTheHalo(int order, int width) => Assert.That(
        Simulation.HaloOf(SampleCase.With($"scheme.order={order}", "scheme.dissipation=shock").Problem).X,
        Is.EqualTo(width));

    [TestCase(0, double.NaN, "not finite")]
    [TestCase(0, -1.0, "density that is not positive")]
    [TestCase(4, -1e12, "temperature")]
    public void ABadCellIsNamedWithItsCause(int component, double value, string cause)
    {
        using var flow = new Flow(Flow.Lopsided());
        var plane = new double[11 * 7];
        flow.Simulation.State[component].Read(5, plane);
        plane[2 * 11 + 10] = value;
        flow.Simulation.State[component].Write(5, plane);
        var failure = Assert.Throws<FlowFailureException>(() => flow.Step(1e-12));
        Assert.That(failure.Message, Does.Contain("(10, 2, 5)").And.Contain(cause));
    }

    [Test]
    public void AnAdaptiveStepRespectsDiffusion([Values(2, 4)] int order)
    {
        using var flow = new Flow(Flow.Lopsided(
            $"scheme.order={order}", "fluid.viscosity=0.1", "fluid.conductivity=200",
            "time.steps=null", "time.cfl=0.9"));
        var limits = flow.Simulation.Evaluate(0);
        Assert.That(limits.TimeStep(0.9) * limits.WaveRate, Is.LessThan(0.05));
        Assert.That(flow.Finish().Measure()["mach_max"], Is.LessThan(0.2));
    }
}
