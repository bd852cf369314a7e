namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>A row that a kernel reads or writes, in a ring or in a source, at an offset in y and z.</summary>
internal sealed record RowPointer(Ring? Ring, Source? Source, Index3 Offset);

/// <summary>A compiled pass, which works <paramref name="Lag"/> rows and planes behind the first.</summary>
internal sealed record RowPass(RowKernel Kernel, RowPointer[] Pointers, Box Margin, Index3 Lag);
