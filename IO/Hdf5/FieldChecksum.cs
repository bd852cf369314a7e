using System.IO.Hashing;
using System.Runtime.InteropServices;
using ClusterFlow.Decomposition;

namespace ClusterFlow.IO.Hdf5;

/// <summary>
/// The sum, modulo 2⁶⁴, of the XXH3 hashes of a field's x-lines, each seeded with its number z ny + y. Lines are never
/// split, so the shares of the ranks add up to the same for any decomposition.
/// </summary>
internal static class FieldChecksum
{
    /// <summary>The share of a box of whole lines.</summary>
    public static long Of<T>(ReadOnlySpan<T> values, Box box, Index3 globalSize)
        where T : unmanaged
    {
        if (!box.IsEmpty && box.Size.X != globalSize.X)
        {
            throw new ArgumentException("The box splits its lines, so other ranks would find another checksum.");
        }

        long sum = 0;
        for (int line = 0; line < box.Size.Y * box.Size.Z; line++)
        {
            long number = (long)(box.Start.Z + line / box.Size.Y) * globalSize.Y + box.Start.Y + line % box.Size.Y;
            var bytes = MemoryMarshal.AsBytes(values.Slice(line * box.Size.X, box.Size.X));
            sum += (long)XxHash3.HashToUInt64(bytes, number);
        }

        return sum;
    }

    /// <summary>Of a whole field. Collective.</summary>
    public static long Of(ILocalField field, ICommunicator ranks)
    {
        var part = field.Part;
        var plane = new double[new Slabs(part).Plane];
        long sum = 0;
        for (int z = part.Start.Z; z < part.End.Z && !part.IsEmpty; z++)
        {
            field.Read(z - part.Start.Z, plane);
            sum += Of<double>(plane, part.With(2, z, z + 1), field.GlobalSize);
        }

        return ranks.Sum(sum);
    }
}
