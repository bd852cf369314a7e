using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Stepping;

/// <summary>A rank's part of the mesh's tables, on a back end.</summary>
internal sealed class TableStore(Mesh mesh, Box part, FieldLayout layout, IBackend backend)
{
    /// <summary>The block tables that have their values. The others hold a place with a single number.</summary>
    private readonly HashSet<int> filled = [];

    public List<DeviceArray> Arrays { get; } = [];

    /// <summary>The tables of a curved block that some expressions read.</summary>
    public static IEnumerable<Source> BlockTablesIn(IEnumerable<Expr> expressions) => Graph.Nodes([.. expressions])
        .Select(node => node.Payload).OfType<Source>()
        .Where(source => source.Kind is SourceKind.Plane or SourceKind.Volume)
        .DistinctBy(source => source.Index);

    /// <summary>The doubles that one of those takes.</summary>
    public static long Length(Source table, FieldLayout layout) =>
        table.Kind == SourceKind.Volume ? layout.Length : FieldLayout.Line + layout.PlanePitch + FieldLayout.ReadSlack;

    /// <summary>A pipeline may have asked the mesh for tables that no earlier one needed.</summary>
    public void Upload(Pipeline pipeline)
    {
        foreach (var table in mesh.Tables.Skip(Arrays.Count))
        {
            Arrays.Add(table is AxisTable along ? Upload(along) : backend.Allocate(1));
        }

        if (mesh.Grid.Mapping is not null)
        {
            var block = new BlockMetrics(mesh.Grid, mesh.Order, part);
            foreach (var source in BlockTablesIn(pipeline.Results).Where(source => filled.Add(source.Index)))
            {
                Arrays[source.Index].Dispose();
                Arrays[source.Index] = Upload(source, block);
            }
        }
    }

    private DeviceArray Upload(AxisTable table)
    {
        var stretch = table.Values.AsSpan(part.Start[table.Axis], part.Size[table.Axis] + 2 * mesh.Halo[table.Axis]);
        var array = backend.Allocate(stretch.Length + FieldLayout.ReadSlack);
        array.Write(0, stretch);
        return array;
    }

    private DeviceArray Upload(Source source, BlockMetrics block)
    {
        var (array, table) = (backend.Allocate(Length(source, layout)), (BlockTable)mesh.Tables[source.Index]);
        var (first, size) = (-layout.Halo, layout.Cells + layout.Halo + layout.Halo);
        var plane = new double[layout.PlanePitch];
        for (int z = 0; z < (source.Kind == SourceKind.Volume ? size.Z : 1); z++)
        {
            for (int y = 0; y < size.Y; y++)
            {
                for (int x = 0; x < size.X; x++)
                {
                    plane[x + y * layout.RowPitch] = table.Value(block, part.Start + first + new Index3(x, y, z));
                }
            }

            array.Write(layout.IndexOf(first + Index3.Along(2, z)), plane);
        }

        return array;
    }
}
