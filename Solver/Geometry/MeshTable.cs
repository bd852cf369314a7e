namespace ClusterFlow.Solver.Geometry;

/// <summary>Numbers about the grid that kernels read and nothing changes.</summary>
internal abstract record MeshTable;

/// <summary>A value for each index along an axis, from the start of the halo.</summary>
internal sealed record AxisTable(int Axis, double[] Values) : MeshTable;

/// <summary>A value for each cell of a curved block. Each rank computes its own, if a kernel reads them.</summary>
/// <param name="Name">Tables of the same name are the same.</param>
/// <param name="Value">In a cell with global indices, halo included.</param>
internal sealed record BlockTable(string Name, Func<BlockMetrics, Index3, double> Value) : MeshTable;
