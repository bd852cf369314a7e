using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Stepping;

/// <summary>A rank's stretch of each of the mesh's tables, on a back end.</summary>
internal sealed class TableStore(Mesh mesh, Box part, IBackend backend)
{
    public List<DeviceArray> Arrays { get; } = [];

    /// <summary>A pipeline may have asked the mesh for tables that no earlier one needed.</summary>
    public void UploadNew()
    {
        foreach (var (axis, values) in mesh.Tables.Skip(Arrays.Count))
        {
            var stretch = values.AsSpan(part.Start[axis], part.Size[axis] + 2 * mesh.Halo[axis]);
            Arrays.Add(backend.Allocate(stretch.Length + FieldLayout.ReadSlack));
            Arrays[^1].Write(0, stretch);
        }
    }
}
