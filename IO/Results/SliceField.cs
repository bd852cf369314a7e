using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;

namespace ClusterFlow.IO.Results;

/// <summary>One layer of a field, as a field that is one cell thick.</summary>
internal sealed class SliceField(ILocalField whole, Slice slice) : ILocalField
{
    private double[]? layer;

    public string Name => whole.Name;

    public Index3 GlobalSize => whole.GlobalSize.With(slice.Axis, 1);

    public Box Part =>
        Offset >= 0 && Offset < whole.Part.Size[slice.Axis] ? whole.Part.With(slice.Axis, 0, 1) : default;

    private int Offset => slice.Index - whole.Part.Start[slice.Axis];

    public void Read(int plane, Span<double> values)
    {
        if (layer is null)
        {
            layer = new double[Part.Size.Volume];
            whole.Read(new Box(default, whole.Part.Size).With(slice.Axis, Offset, Offset + 1), layer);
        }

        int length = Part.Size.X * Part.Size.Y;
        layer.AsSpan(plane * length, length).CopyTo(values);
    }

    public void Write(int plane, ReadOnlySpan<double> values) => throw new NotSupportedException("A slice is a view.");
}
