using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Results;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Stepping;
using ClusterFlow.Tests.Gpu.Simulator;

namespace ClusterFlow.Tests.Gpu;

[NonParallelizable]
internal sealed class SliceTests
{
    [Test]
    public void OnlyTheSlicesOwnCellsLeaveTheGpu([Range(0, 2)] int axis)
    {
        var size = new Index3(9, 6, 5);
        var layout = new FieldLayout(size, Halo: new Index3(2, 2, 2));
        using var gpu = SimulatedGpu.Open();
        using var array = new GpuArray(gpu, layout.Length);
        var field = new ArrayField("index", size, new Box(default, size), layout, () => array);
        double[] Numbers(int plane) => [.. Enumerable.Range(plane * 54, 54).Select(number => (double)number)];
        for (int z = 0; z < size.Z; z++)
        {
            field.Write(z, Numbers(z));
        }

        var slice = new SliceField(field, new Slice(axis, 3));
        var found = new double[slice.Part.Size.Volume];
        long before = SimulatedDriver.BytesCopied;
        for (int z = 0; z < slice.Part.Size.Z; z++)
        {
            slice.Read(z, found.AsSpan(z * found.Length / slice.Part.Size.Z));
        }

        var expected = Enumerable.Range(0, 270).Where(n => new Index3(n % 9, n / 9 % 6, n / 54)[axis] == 3);
        Assert.That(found, Is.EqualTo(expected));
        Assert.That(SimulatedDriver.BytesCopied - before, Is.EqualTo(found.Length * sizeof(double)));
    }
}
