using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;

namespace ClusterFlow.IO.Results;

/// <summary>One layer of a field, as a field that is one cell thick.</summary>
internal sealed class SliceField(ILocalField whole, Slice slice) : ILocalField
{
    private double[]? source;

    public string Name => whole.Name;

    public Index3 GlobalSize => whole.GlobalSize.With(slice.Axis, 1);

    public Box Part =>
        Offset >= 0 && Offset < whole.Part.Size[slice.Axis] ? whole.Part.With(slice.Axis, 0, 1) : default;

    private int Offset => slice.Index - whole.Part.Start[slice.Axis];

    public void Read(int plane, Span<double> values)
    {
        var size = whole.Part.Size;
        var first = Index3.Along(slice.Axis, Offset);
        int width = Part.Size.X;
        source ??= new double[size.X * size.Y];
        whole.Read(first.Z + plane, source);
        for (int y = 0; y < Part.Size.Y; y++)
        {
            source.AsSpan((first.Y + y) * size.X + first.X, width).CopyTo(values[(y * width)..]);
        }
    }

    public void Write(int plane, ReadOnlySpan<double> values) => throw new NotSupportedException("A slice is a view.");
}
