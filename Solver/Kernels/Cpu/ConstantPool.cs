using System.Runtime.InteropServices;

namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>
/// A row kernel's constants. They are read from memory where they are used: given literals, RyuJIT keeps them in
/// registers and spills our values instead.
/// </summary>
internal sealed class ConstantPool(int rowLength, VectorTarget target)
{
    /// <summary>The <see cref="Location.Pointer"/> of the pool.</summary>
    public const int Constants = -3;

    /// <summary>That of the pool as a row whose position is counted from the row's end.</summary>
    public const int FromRowEnd = -4;

    private readonly Dictionary<long, int> places = [];
    private readonly List<double> values = [.. Enumerable.Repeat(1.0, rowLength), .. new double[rowLength]];

    /// <summary><see cref="Schedule.WithinRow"/>: the pool starts with a row of ones and a row of zeros.</summary>
    public Location WithinRow => new(FromRowEnd, rowLength);

    public Location LocationOf(double constant)
    {
        long bits = BitConverter.DoubleToInt64Bits(constant);
        if (places.TryAdd(bits, values.Count))
        {
            values.AddRange(Enumerable.Repeat(constant, target.BroadcastsOperands ? 1 : target.Lanes));
        }

        return new Location(Constants, places[bits], target.BroadcastsOperands ? Access.Uniform : Access.Doubles);
    }

    /// <summary>A copy that starts on a cache line and never moves.</summary>
    public ArraySegment<double> Pin()
    {
        var pinned = GC.AllocateArray<double>(values.Count + FieldLayout.Line, pinned: true);
        long address = Marshal.UnsafeAddrOfPinnedArrayElement(pinned, 0) / sizeof(double);
        int start = (int)(FieldLayout.RoundUp(address, FieldLayout.Line) - address);
        values.CopyTo(pinned, start);
        return new ArraySegment<double>(pinned, start, values.Count);
    }
}
