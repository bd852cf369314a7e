using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Tests.Gpu;

namespace ClusterFlow.Tests.Kernels;

internal sealed class HaloCheckTests
{
    [Test]
    public void AReadBeyondTheHaloIsAnError([Values] bool onGpu, [Values(0, 1, 2)] int axis, [Values(-1, 1)] int side)
    {
        using IBackend backend = onGpu ? new GpuBackend(new DryGpu(), stagesMessages: false) : new CpuBackend(1);
        var layout = new FieldLayout(new Index3(8, 8, 8), Halo: new Index3(2, 2, 2));
        var (input, output) = (new Source(SourceKind.Array, 0), new Source(SourceKind.Array, 1));

        // A value that itself reads a neighbour, read from a distance.
        var inner = Functions.Exp(input.Value.At(axis, side) + input.Value.Stored());
        void Compile(Expr value) => backend.Compile(new Pipeline("trial", [(output, value)]), layout);

        Assert.DoesNotThrow(() => Compile(inner.At(axis, side)));
        Assert.That(() => Compile(inner.At(axis, 2 * side)), Throws.Exception.Message.Contains("beyond the halo"));
        Assert.That(
            () => Compile(new Source(SourceKind.Table, 0, axis).Value.At(axis, 3 * side)),
            Throws.Exception.Message.Contains("beyond the halo"));
    }
}
