namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>What a kernel takes, as the driver has compiled it.</summary>
/// <param name="Name">As in <c>kernels.csv</c>.</param>
/// <param name="Registers">Of 32 bits, per thread.</param>
/// <param name="LocalBytes">Per thread. These kernels have none but for spilled registers.</param>
/// <param name="SharedBytes">Per block.</param>
internal sealed record KernelUsage(string Name, int Registers, int LocalBytes, int SharedBytes);
