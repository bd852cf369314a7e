namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>Runs kernels on the host's vector units and threads.</summary>
internal sealed class CpuBackend : IBackend
{
    /// <summary>Waking the threads takes about as long as copying this many numbers.</summary>
    private const int SmallestSharedCopy = 20_000;

    private readonly Action<int, int> copyInArray;
    private (DeviceArray[] Arrays, (Block From, Block To)[] Copies) copying = ([], []);

    public CpuBackend(int threads, VectorTarget? target = null)
    {
        Team = new ThreadTeam(threads);
        Target = target ?? VectorTarget.Widest;
        Workspaces = [.. Enumerable.Range(0, threads).Select(_ => new Workspace())];
        copyInArray = (index, _) =>
        {
            var array = (HostArray)copying.Arrays[index];
            foreach (var (from, to) in copying.Copies)
            {
                array.CopyTo(from, array, to);
            }
        };
    }

    public string Name => "cpu";

    public Action? WhileRunning { get; set; }

    public VectorTarget Target { get; }

    public ThreadTeam Team { get; }

    /// <summary>One for each thread, shared by all kernels.</summary>
    public IReadOnlyList<Workspace> Workspaces { get; }

    public DeviceArray Allocate(long length, bool singlePrecision = false) => new HostArray(length, singlePrecision);

    public IKernel Compile(Pipeline pipeline, FieldLayout layout) =>
        new CpuKernel(this, new TilePlan(pipeline, layout, Target));

    // Every cut recomputes the cells beside it, so the rim is as thick as a tile, which is cut there anyway.
    public Index3 RimThickness(FieldLayout layout) =>
        Index3.Max(layout.Halo, new Index3(0, layout.Cells.Y / 3, layout.Cells.Z / 4));

    public MessageBuffer AllocateMessage(long length) => new HostMessage(new HostArray(length));

    public void Copy(DeviceArray[] arrays, (Block From, Block To)[] copies)
    {
        copying = (arrays, copies);
        long cells = 0;
        foreach (var copy in copies)
        {
            cells += copy.From.Size.Volume;
        }

        Team.Run(arrays.Length, copyInArray, cells * arrays.Length > SmallestSharedCopy);
    }

    public void Pack(DeviceArray[] arrays, Block block, MessageBuffer message)
    {
        for (int k = 0; k < arrays.Length; k++)
        {
            ((HostArray)arrays[k]).CopyTo(block, ((HostMessage)message).Array, block.PackedAt(k * block.Size.Volume));
        }
    }

    public void FinishPacking()
    {
    }

    public void Unpack(DeviceArray[] arrays, Block block, MessageBuffer message)
    {
        for (int k = 0; k < arrays.Length; k++)
        {
            ((HostMessage)message).Array.CopyTo(block.PackedAt(k * block.Size.Volume), (HostArray)arrays[k], block);
        }
    }

    public unsafe void Accumulate(
        DeviceArray field, FieldLayout layout, double weight, DeviceArray totals, long start, int bins)
    {
        int cellsPerBin = layout.Cells.X / bins;
        var total = (double*)((HostArray)totals).Address + start;
        for (int z = 0; z < layout.Cells.Z; z++)
        {
            for (int y = 0; y < layout.Cells.Y; y++)
            {
                var value = (double*)((HostArray)field).Address + layout.IndexOf(new Index3(0, y, z));
                for (int bin = 0; bin < bins; bin++, total++)
                {
                    double sum = 0;
                    for (int x = 0; x < cellsPerBin; x++)
                    {
                        sum += *value++;
                    }

                    *total = Math.FusedMultiplyAdd(weight, sum, *total);
                }
            }
        }
    }

    public double Largest(DeviceArray array, Block block) => HostSums.Largest((HostArray)array, block);

    public void SumRows(DeviceArray array, Block block, Index3 bins, FixedPoint format, Span<long> sums) =>
        HostSums.SumRows((HostArray)array, block, bins, format, sums);

    public void Dispose()
    {
        Team.Dispose();
        foreach (var workspace in Workspaces)
        {
            workspace.Dispose();
        }
    }

    private sealed class HostMessage(HostArray array) : MessageBuffer
    {
        public HostArray Array => array;

        public override nint Address => array.Address;

        public override void Dispose() => array.Dispose();
    }
}
