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
        var plan = GpuPass.Plan(pipeline, layout);
        string name = string.Concat(pipeline.Name.Where(char.IsAsciiLetterOrDigit));
        passes = [.. plan.Select((step, k) =>
        {
            var kernel = PassKernel.Of(step.Pass, k == plan.Count - 1 ? name : $"{name}_cells{k + 1}");
            return (kernel, gpu.Load(kernel.Method), step.Margin);
        })];
        lists = new DeviceLists(gpu, plan.SelectMany(step => step.Pass.Lists));
        work = plan[0].Pass.Work;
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

    public void Collect(Span<long> sums, Span<long> maxima) => totals?.Collect(sums, maxima);

    public void Dispose()
    {
        totals?.Dispose();
        lists.Dispose();
    }
}
