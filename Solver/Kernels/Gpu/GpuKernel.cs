using ClusterFlow.Solver.Kernels.Gpu.Planning;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>Launches the passes of a pipeline, slab by slab if its values would not fit the work array.</summary>
internal sealed class GpuKernel : IKernel, IDisposable
{
    private readonly IGpu gpu;
    private readonly WorkPool pool;
    private readonly (PassKernel Kernel, nint Handle, Box Margin)[] passes;
    private readonly WorkLayout work;
    private readonly int thickness;
    private readonly bool hasSums;
    private readonly Totals? totals;
    private readonly DeviceLists lists;

    public GpuKernel(IGpu gpu, WorkPool pool, Pipeline pipeline, FieldLayout layout)
    {
        (this.gpu, this.pool, hasSums) = (gpu, pool, pipeline.Sums.Count > 0);
        var plan = GpuPlan.Of(pipeline, layout, gpu.HasSharedMemory);
        string name = string.Concat(pipeline.Name.Where(char.IsAsciiLetterOrDigit));
        work = plan.Work;
        passes = [.. plan.Kernels.Select(planned =>
        {
            var kernel = PassKernel.Of(planned, work, name);
            return (kernel, gpu.Load(kernel.Method), planned.Margin);
        })];
        lists = new DeviceLists(gpu, plan.Kernels.SelectMany(planned => planned.Program.Pass.Lists));
        thickness = pool.Reserve(work);
        totals = hasSums || pipeline.Maxima.Count > 0
            ? new Totals(gpu, pipeline.Sums.Count, pipeline.Maxima.Count)
            : null;
    }

    public void Run(Box box, Bindings bindings)
    {
        int slabs = (box.Size[work.SlabAxis] + thickness - 1) / thickness;
        for (int index = 0; index < slabs; index++)
        {
            var slab = box.Piece(work.SlabAxis, index, slabs);
            long WorkAt(Index3 cell) => pool.Address + work.IndexOf(cell, slab) * sizeof(double);
            foreach (var (kernel, handle, margin) in passes)
            {
                var cells = new Box(slab.Start + margin.Start, slab.End + margin.End);
                kernel.Launch(gpu, handle, cells, bindings, lists, WorkAt(cells.Start), totals);
            }

            if (hasSums)
            {
                totals!.Add(WorkAt(slab.Start), slab.Size, work);
            }
        }
    }

    public void StartCollecting() => totals?.StartCollecting();

    public void Collect(Span<long> sums, Span<long> maxima) => totals?.Collect(sums, maxima);

    public void Dispose()
    {
        totals?.Dispose();
        lists.Dispose();
    }
}
