using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>A rank's part of a field of sums, which lies x fastest in an array from some start on.</summary>
internal sealed record RunningSums(string Name, Index3 GlobalSize, Box Part, DeviceArray Array, long Start)
    : ILocalField
{
    private int PlaneLength => Part.Size.X * Part.Size.Y;

    public void Read(int plane, Span<double> values) => Array.Read(StartOf(plane), values[..PlaneLength]);

    public void Write(int plane, ReadOnlySpan<double> values) => Array.Write(StartOf(plane), values[..PlaneLength]);

    /// <summary>The sums in a box within the part, x fastest. Each plane of it is one transfer from a GPU.</summary>
    public double[] In(Box box)
    {
        var sums = new double[box.Count];
        for (int z = box.Start.Z; z < box.End.Z; z++)
        {
            var rows = box.With(0, Part.Start.X, Part.End.X).With(2, z, z + 1);
            var values = new double[rows.Count];
            Array.Read(Start + Part.OffsetOf(rows.Start), values);
            box.Overlap(rows).Copy(values, rows, sums, box);
        }

        return sums;
    }

    /// <summary>Adds a weight times a value for each cell of the part.</summary>
    public void Add(double weight, double[] values)
    {
        if (Part.IsEmpty)
        {
            return;
        }

        var sums = new double[values.Length];
        Array.Read(Start, sums);
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = Math.FusedMultiplyAdd(weight, values[i], sums[i]);
        }

        Array.Write(Start, sums);
    }

    private long StartOf(int plane) => Start + (long)plane * PlaneLength;
}
