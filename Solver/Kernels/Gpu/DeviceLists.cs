namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>Copies on a GPU of the lists that a kernel's passes look numbers up in.</summary>
internal sealed class DeviceLists : IDisposable
{
    private readonly Dictionary<NumberList, GpuArray> copies = [];

    public DeviceLists(IGpu gpu, IEnumerable<NumberList> lists)
    {
        foreach (var list in lists.Distinct())
        {
            copies[list] = new GpuArray(gpu, list.Values.Length);
            copies[list].Write(0, list.Values);
        }
    }

    public long AddressOf(NumberList list) => copies[list].Address;

    public void Dispose() => copies.Values.ToList().ForEach(copy => copy.Dispose());
}
