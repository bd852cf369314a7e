namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>An array on a GPU. Reading and writing wait for the kernels that have been launched.</summary>
internal sealed unsafe class GpuArray(IGpu gpu, long length, bool isSingle = false) : DeviceArray
{
    public long Address { get; private set; } = gpu.Allocate(length * (isSingle ? sizeof(float) : sizeof(double)));

    public long Length => length;

    public bool IsSingle => isSingle;

    public override void Read(long start, Span<double> values)
    {
        if (!isSingle)
        {
            Transfer<double>(start, values, toDevice: false);
            return;
        }

        float[] singles = new float[values.Length];
        Transfer<float>(start, singles, toDevice: false);
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = singles[k];
        }
    }

    public override void Read(Block block, Span<double> values)
    {
        using var packed = new GpuMessage(gpu, block.Size.Volume, isStaged: false);
        new BlockMover(gpu).Move([this], block, block.PackedAt(0), target: packed);
        gpu.WaitForAll();
        fixed (double* first = values[..(int)block.Size.Volume])
        {
            gpu.Transfer(packed.OnDevice, (long)first, block.Size.Volume * sizeof(double));
        }
    }

    public override void Write(long start, ReadOnlySpan<double> values)
    {
        if (isSingle)
        {
            Transfer<float>(start, Array.ConvertAll(values.ToArray(), value => (float)value), toDevice: true);
        }
        else
        {
            Transfer(start, values, toDevice: true);
        }
    }

    public override void Dispose()
    {
        if (Address != 0)
        {
            gpu.Free(Address);
            Address = 0;
        }
    }

    private void Transfer<T>(long start, ReadOnlySpan<T> values, bool toDevice)
        where T : unmanaged
    {
        ObjectDisposedException.ThrowIf(Address == 0, this);
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start + values.Length, length);
        gpu.WaitForAll();
        fixed (T* first = values)
        {
            var (host, device) = ((long)first, Address + start * sizeof(T));
            gpu.Transfer(toDevice ? host : device, toDevice ? device : host, (long)values.Length * sizeof(T));
        }
    }
}
