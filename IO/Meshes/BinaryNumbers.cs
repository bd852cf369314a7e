using System.Buffers.Binary;

namespace ClusterFlow.IO.Meshes;

/// <summary>Integers of 4 bytes, and reals of 4 or 8, in either byte order.</summary>
internal sealed class BinaryNumbers(ReadOnlyMemory<byte> bytes, bool isBigEndian, IReadOnlyList<long> heading)
    : Plot3DNumbers
{
    /// <summary>Of the lengths around a Fortran record. Old compilers wrote 8 bytes.</summary>
    private static readonly int[] MarkerSizes = [sizeof(int), sizeof(long)];

    public override string Units => "bytes";

    public override long Length => bytes.Length;

    public override int IntegerSize => sizeof(int);

    public override IReadOnlyList<int> RealSizes => [sizeof(double), sizeof(float)];

    public override IReadOnlyList<long> Heading => heading;

    /// <summary>The ways to read a file, the likeliest first: as Fortran records, and as a stream.</summary>
    public static IEnumerable<BinaryNumbers> ReadingsOf(byte[] file)
    {
        // A file starts with a small number, which is huge in the other byte order.
        var orders = ((bool[])[false, true]).OrderBy(isBig => (ulong)Word(file, 0, sizeof(int), isBig)).ToList();
        var records = from isBig in orders from size in MarkerSizes select WithoutMarkers(file, size, isBig);
        return records.OfType<BinaryNumbers>().Concat(orders.Select(isBig => new BinaryNumbers(file, isBig, [])));
    }

    public override int? Integer(long at) =>
        at + sizeof(int) <= Length ? (int)Word(bytes.Span, at, sizeof(int), isBigEndian) : null;

    public override double Real(long at, int size) => size == sizeof(float)
        ? BitConverter.Int32BitsToSingle((int)Word(bytes.Span, at, size, isBigEndian))
        : BitConverter.Int64BitsToDouble(Word(bytes.Span, at, size, isBigEndian));

    /// <summary>−1 beyond the end.</summary>
    private static long Word(ReadOnlySpan<byte> file, long at, int size, bool isBigEndian) =>
        at + size > file.Length ? -1 : (size, isBigEndian) switch
        {
            (sizeof(int), true) => BinaryPrimitives.ReadInt32BigEndian(file[(int)at..]),
            (sizeof(int), false) => BinaryPrimitives.ReadInt32LittleEndian(file[(int)at..]),
            (_, true) => BinaryPrimitives.ReadInt64BigEndian(file[(int)at..]),
            (_, false) => BinaryPrimitives.ReadInt64LittleEndian(file[(int)at..]),
        };

    /// <summary>The records' content, of which the last may be cut short; or null if the file has no records.</summary>
    private static BinaryNumbers? WithoutMarkers(byte[] file, int size, bool isBigEndian)
    {
        var records = new List<(int Start, int Length)>();
        for (long at = 0; at + size <= file.Length;)
        {
            long length = Word(file, at, size, isBigEndian);
            bool isCut = length > file.Length - at - 2 * size;
            if (length <= 0 || (isCut ? at == 0 : Word(file, at + size + length, size, isBigEndian) != length))
            {
                return null;
            }

            records.Add(((int)at + size, (int)Math.Min(length, file.Length - at - size)));
            at += records[^1].Length + 2L * size;
        }

        var content = new byte[records.Sum(record => record.Length)];
        int filled = 0;
        foreach (var (start, length) in records)
        {
            Array.Copy(file, start, content, filled, length);
            filled += length;
        }

        return new(content, isBigEndian, [.. records.Take(2).Select(record => (long)record.Length / sizeof(int))]);
    }
}
