using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Kernels.Gpu.Planning;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Tests.Gpu.Simulator;
using static ClusterFlow.Solver.Symbolic.Functions;

namespace ClusterFlow.Tests.Gpu;

/// <summary>Pipelines that no physics has yet, which must fit all the same and keep the CPU's bits.</summary>
[NonParallelizable]
internal sealed class PlannerTests
{
    private static readonly FieldLayout Layout = new(new Index3(7, 5, 3), new Index3(2, 2, 2));
    private static readonly Expr X = new Source(SourceKind.Array, 0).Value;

    [TearDown]
    public void MendTheCompiler() => SimulatedDriver.Miscompilation = null;

    /// <summary>Each of many values is needed for their sum, and again once that is known.</summary>
    [TestCase("plain")]
    [TestCase("in a branch")]
    [TestCase("out of a branch")]
    [TestCase("in a loop")]
    [TestCase("before a loop")]
    public void ValuesBeyondRegistersAndSharedMemoryAreStored(string where)
    {
        static Expr[] Many(Expr x) => [.. Enumerable.Range(1, 200).Select(k => Sqrt(x * x + k))];
        static Expr Twice(Expr[] values) => Sum(values.Select(value => 1 / (value + Sum(values))));
        var result = where switch
        {
            "plain" => Twice(Many(X)),
            "in a branch" => Seldom(X, Twice(Many(X)) + Twice(Many(X + 1)), Twice(Many(X))),
            "out of a branch" => Twice([.. Many(X).Select(value => Seldom(X, value, 1))]),
            "in a loop" => Iterate(1, y => 2 + X + Twice(Many(y)) - y, 1e-3),
            _ => Iterate(1, y => 2 + Sum(Many(X).Select(value => 0.01 / (value + y))) - y, 1e-3),
        };
        var plan = Compare(result);
        Assert.That(plan.Kernels.Single().Program.SpareSlots, Is.Positive);
    }

    [Test]
    public void AHugePassIsCutIntoSeveralKernels()
    {
        var terms = Enumerable.Range(1, 7_000).Select(k => Abs(X + k));
        Assert.That(Compare(Sum(terms.Chunk(100).Select(Sum))).Kernels, Has.Count.EqualTo(2));
    }

    [Test]
    public void DearFacesAreSweptAlongEachAxis() =>
        Assert.That(Compare(Divergence()).Kernels.Select(k => k.Program.Pass.Tile.Axis), Is.EqualTo(new[] { 0, 1, 2 }));

    /// <summary>A barrier lets threads read what others wrote, and write where others read.</summary>
    [Test]
    public void TheSimulatorMissesNoBarrier()
    {
        int count = Compare(Divergence()).Kernels[0].Program.Steps.Count(step => step.Act == Act.Barrier);
        Assert.That(count, Is.GreaterThan(2));
        for (int lost = 0; lost < count; lost++)
        {
            int seen = 0;
            SimulatedDriver.Miscompilation = ptx => string.Join(
                '\n', ptx.Split('\n').Where(line => !line.Contains("bar.sync") || seen++ != lost));
            var fault = Assert.Throws<DeviceException>(() => Compare(Divergence()));
            Assert.That(fault!.Message, Does.Contain("a barrier is missing"));
        }
    }

    [Test]
    public void TablesOfCellsAndOfPlanesAreRead([Values] bool isOnGpu)
    {
        var (volume, plane) = (new Source(SourceKind.Volume, 0).Value, new Source(SourceKind.Plane, 0).Value);
        var offset = new Index3(1, -2, -1);
        using IBackend backend = isOnGpu ? Gpu() : new CpuBackend(1);
        double[] found = Run(backend, volume.At(offset) + 10 * plane.At(offset) + 100 * X);
        var expected = Cells().Select(cell => Input(Layout.IndexOf(cell + offset))
            + 10 * Input(Layout.IndexOf((cell + offset).With(2, -2))) + 100 * Input(Layout.IndexOf(cell)));
        Assert.That(found, Is.EqualTo(expected).Within(1e-13));
    }

    [TestCase(512, 1, 256)]
    [TestCase(512, 3, 256)]
    [TestCase(514, 256, 1)]
    [TestCase(4096, 1, 1)]
    public void AThinRimKeepsAllWarpsBusy(int x, int y, int z) =>
        Assert.That(default(Tile).Cover(new(x, y, z)).Blocks * Tile.Threads, Is.InRange(x * y * z, 1.01 * x * y * z));

    [Test]
    public void ATileStoresEachCellOnceAndStaysInItsMargins()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            var tile = new Tile(random.Next(3), random.Next(5), random.Next(5));
            var size = new Index3(random.Next(1, 50), random.Next(1, 40), random.Next(1, 40));
            var (blocks, padded, bundle, height) = tile.Cover(size);
            var (length, across, others) = (size[tile.Axis], size[tile.AcrossAxis], size[tile.OtherAxis]);
            var threads = Enumerable.Range(0, blocks * Tile.Threads).Select(n => Tile.Locate(
                n / Tile.Threads, n % Tile.Threads, tile.Length, tile.Stride, tile.Before, tile.After,
                padded, bundle, height, others, across)).ToList();
            var owners = threads.FindAll(thread => thread.Stores == 1);
            Assert.That((owners.Count, owners.Distinct().Count()), Is.EqualTo((size.Volume, size.Volume)));
            Assert.That(owners.TrueForAll(thread => thread.Along >= 0 && thread.Along < length));
            Assert.That(threads.TrueForAll(thread => thread.Along >= -tile.Before && thread.Along < length + tile.After
                && thread.Across < across && thread.Other < others));
        }
    }

    /// <summary>Of a flux that pairs up more factors of two cells than shared memory holds at once.</summary>
    private static Expr Divergence() => Sum(Enumerable.Range(0, 3).SelectMany(_ => (int[])[1, 2], (axis, distance) =>
    {
        var flux = Sum(Enumerable.Range(1, 60).Select(k => Sqrt(X * X + k))
            .Select(factor => factor.At(default, Placement.Factor) * factor.At(axis, distance, Placement.Factor)));
        return flux.At(axis, -distance, Placement.Face) - flux.At(axis, 0, Placement.Face);
    }));

    private static GpuBackend Gpu() => new(SimulatedGpu.Open(), stagesMessages: false);

    private static double Input(long index) => Math.Sin(index);

    private static IEnumerable<Index3> Cells() =>
        from z in Enumerable.Range(0, Layout.Cells.Z)
        from y in Enumerable.Range(0, Layout.Cells.Y)
        from x in Enumerable.Range(0, Layout.Cells.X)
        select new Index3(x, y, z);

    private static Pipeline PipelineOf(Expr result) => new("test", [(new Source(SourceKind.Array, 1), result)]);

    private static GpuPlan Compare(Expr result)
    {
        using var cpu = new CpuBackend(1);
        using var gpu = Gpu();
        Assert.That(Run(gpu, result), Is.EqualTo(Run(cpu, result)).And.None.NaN);
        var plan = GpuPlan.Of(PipelineOf(result), Layout, hasSharedMemory: true);
        foreach (var kernel in plan.Kernels)
        {
            string ptx = PtxTarget.Hopper.Compile(PassKernel.Of(kernel, plan.Work, "test").Method).Ptx;
            Assert.That(new PtxCounts(ptx).LiveValues(), Is.AtMost(KernelFitTests.MostLiveValues));
        }

        return plan;
    }

    private static double[] Run(IBackend backend, Expr result)
    {
        using var input = backend.Allocate(Layout.Length);
        using var output = backend.Allocate(Layout.Length);
        double[] values = [.. Enumerable.Range(0, (int)Layout.Length).Select(index => Input(index))];
        input.Write(0, values);
        backend.Compile(PipelineOf(result), Layout).Run(Layout.Interior, new Bindings([input, output], [input], []));
        output.Read(0, values);
        return [.. Cells().Select(cell => values[Layout.IndexOf(cell)])];
    }
}
