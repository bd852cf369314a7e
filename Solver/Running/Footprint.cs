using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Equations;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Stepping;

namespace ClusterFlow.Solver.Running;

/// <summary>The memory that the rank with the most cells will take, known before anything is allocated.</summary>
internal sealed class Footprint(Problem problem, Pencils pencils)
{
    private readonly FieldLayout layout = new(pencils.BoxOf(pencils.Ranks - 1).Size, Model.HaloOf(problem));

    public long BytesOnCpu => sizeof(double) * (
        Subdomain.Length(new Slots(problem.Fields, problem.Scheme.Registers), layout, pencils.Ranks > 1)
        + (problem.Grid.Mapping is null ? 0 : MetricsLength)
        + (problem.Statistics is null ? 0 : Statistics.Length(problem, layout.Cells)));

    /// <summary>A GPU also keeps the values that its passes hand on, and the guess of a step's start.</summary>
    public long BytesOnGpu =>
        BytesOnCpu + sizeof(double) * WorkPool.UsualBudget(layout) + sizeof(float) * layout.Length;

    /// <summary>The tables of a curved block that a step reads, and the volume that every integral does.</summary>
    private long MetricsLength
    {
        get
        {
            var model = new Model(problem);
            Expr[] read =
            [
                .. problem.Fields.Select(entry => model.Rate[entry]), .. model.Limits.Needs.Select(need => need.Value),
                model.Faults.Need.Value, model.Flow.Mesh.CellVolume,
            ];
            return TableStore.BlockTablesIn(read).Sum(table => TableStore.Length(table, layout));
        }
    }
}
