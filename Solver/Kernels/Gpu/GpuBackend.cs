using static ClusterFlow.Solver.Kernels.Gpu.GpuMemory;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>Keeps a rank's arrays on a GPU and runs its kernels there. It owns the GPU.</summary>
/// <param name="gpu">The device.</param>
/// <param name="stagesMessages">Whether MPI is given page-locked copies of messages instead of device memory.</param>
/// <param name="workBudget">In place of <see cref="WorkPool.UsualBudget"/>.</param>
internal sealed class GpuBackend(IGpu gpu, bool stagesMessages, Func<FieldLayout, long>? workBudget = null) : IBackend
{
    private readonly WorkPool pool = new(gpu, workBudget ?? WorkPool.UsualBudget);
    private readonly BlockMover mover = new(gpu);
    private readonly DeviceSums adder = new(gpu);
    private readonly Lazy<nint> addToBins = new(() => gpu.Load(typeof(GpuBackend).GetMethod(nameof(AddToBins))!));
    private readonly List<GpuKernel> kernels = [];
    private readonly List<GpuMessage> packed = [];

    public string Name => gpu.Name;

    public bool IsAsynchronous => true;

    public bool KeepsValues => gpu is not CountingGpu;

    /// <summary>Of each kernel so far, on a device whose driver tells.</summary>
    public IReadOnlyList<KernelUsage> Usage => (gpu as CudaGpu)?.Usage ?? [];

    public Action? WhileRunning { get; set; }

    /// <summary>A thread for each bin of each row, which adds in the order of the CPU.</summary>
    public static void AddToBins(
        int block, int thread, long field, long rows, long planes, long rowPitch, long planePitch,
        long bins, long cellsPerBin, long weightBits, long totals)
    {
        long number = Number(block, thread);
        long row = number / bins;
        long z = row / rows;
        if (z >= planes)
        {
            return;
        }

        long start = (number - row * bins) * cellsPerBin + (row - z * rows) * rowPitch + z * planePitch;
        double sum = 0;
        for (long x = 0; x < cellsPerBin; x++)
        {
            sum += Double(field, start + x);
        }

        double weight = BitConverter.Int64BitsToDouble(weightBits);
        Double(totals, number) = Math.FusedMultiplyAdd(weight, sum, Double(totals, number));
    }

    public DeviceArray Allocate(long length, bool singlePrecision = false) =>
        new GpuArray(gpu, length, singlePrecision);

    public IKernel Compile(Pipeline pipeline, FieldLayout layout)
    {
        kernels.Add(new GpuKernel(gpu, pool, pipeline, layout));
        return kernels[^1];
    }

    public Index3 RimThickness(FieldLayout layout) => layout.Halo;

    public MessageBuffer AllocateMessage(long length) => new GpuMessage(gpu, length, stagesMessages);

    public void Copy(DeviceArray[] arrays, (Block From, Block To)[] copies)
    {
        foreach (var (from, to) in copies)
        {
            mover.Move(arrays, from, to);
        }
    }

    public void Pack(DeviceArray[] arrays, Block block, MessageBuffer message)
    {
        packed.Add((GpuMessage)message);
        mover.Move(arrays, block, block.PackedAt(0), target: packed[^1]);
        gpu.Mark();
    }

    // MPI knows nothing of streams, so the host waits. The mark also lies after the last exchange's unpacking.
    public void FinishPacking()
    {
        gpu.WaitForMark();
        packed.ForEach(message => message.StageOut());
        packed.Clear();
    }

    public void Unpack(DeviceArray[] arrays, Block block, MessageBuffer message)
    {
        ((GpuMessage)message).StageIn();
        mover.Move(arrays, block.PackedAt(0), block, source: (GpuMessage)message);
    }

    public void Accumulate(
        DeviceArray field, FieldLayout layout, double weight, DeviceArray totals, long start, int bins)
    {
        var cells = layout.Cells;
        gpu.Launch(
            addToBins.Value, BlocksFor(cells.With(0, bins).Volume),
            ((GpuArray)field).Address + layout.IndexOf(default) * sizeof(double),
            cells.Y, cells.Z, layout.RowPitch, layout.PlanePitch, bins, cells.X / bins,
            BitConverter.DoubleToInt64Bits(weight), ((GpuArray)totals).Address + start * sizeof(double));
    }

    public double Largest(DeviceArray array, Block block) => adder.Largest((GpuArray)array, block);

    public void SumRows(DeviceArray array, Block block, Index3 bins, FixedPoint format, Span<long> sums) =>
        adder.SumRows((GpuArray)array, block, bins, format, sums);

    public void Dispose()
    {
        kernels.ForEach(kernel => kernel.Dispose());
        pool.Dispose();
        gpu.Dispose();
    }
}
