using System.Buffers;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Stepping;

/// <summary>The cells of a back end's array, without their halo, for files to read and write.</summary>
internal sealed class ArrayField(
    string name, Index3 globalSize, Box part, FieldLayout layout, Func<DeviceArray> array, Action? onWrite = null)
    : ILocalField
{
    public string Name => name;

    public Index3 GlobalSize => globalSize;

    public Box Part => part;

    public void Read(int plane, Span<double> values)
    {
        var padded = Borrow(out int length);
        array().Read(layout.IndexOf(new Index3(0, 0, plane)), padded.AsSpan(0, length));
        for (int y = 0; y < layout.Cells.Y; y++)
        {
            padded.AsSpan(y * (int)layout.RowPitch, layout.Cells.X).CopyTo(values[(y * layout.Cells.X)..]);
        }

        ArrayPool<double>.Shared.Return(padded);
    }

    public void Read(Box cells, Span<double> values) =>
        array().Read(new Block(layout.IndexOf(cells.Start), cells.Size, 1, layout.RowPitch, layout.PlanePitch), values);

    public void Write(int plane, ReadOnlySpan<double> values)
    {
        var padded = Borrow(out int length);
        Array.Clear(padded);
        for (int y = 0; y < layout.Cells.Y; y++)
        {
            values.Slice(y * layout.Cells.X, layout.Cells.X).CopyTo(padded.AsSpan(y * (int)layout.RowPitch));
        }

        array().Write(layout.IndexOf(new Index3(0, 0, plane)), padded.AsSpan(0, length));
        ArrayPool<double>.Shared.Return(padded);
        onWrite?.Invoke();
    }

    /// <summary>Room for a plane with the gaps between its rows, so that it crosses to a GPU in one transfer.</summary>
    private double[] Borrow(out int length)
    {
        length = checked((int)((layout.Cells.Y - 1) * layout.RowPitch + layout.Cells.X));
        return ArrayPool<double>.Shared.Rent(length);
    }
}
