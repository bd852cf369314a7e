using System.Text;
using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Meshes;

/// <summary>
/// Reads one block of Plot3D: perhaps a count of blocks, the counts of points, all x, all y, perhaps all z, and perhaps
/// an iblank for each point. A file does not say which it has, so the layout is the one that accounts for its length.
/// </summary>
internal static class Plot3DFile
{
    private const int MostMegabytes = 2000;

    /// <summary>The counts of a binary file have a zero byte within so many.</summary>
    private const int HeadBytes = 16;

    /// <summary>The points, first index fastest. A 2D file has one along z, at 0.</summary>
    /// <exception cref="SetupException">The file cannot be read, or holds something else.</exception>
    public static (Index3 Counts, Point[] Points) Read(string path)
    {
        byte[] bytes = TextFile.ReadBytes(path, MostMegabytes);
        try
        {
            var readings = ReadingsOf(bytes);
            return readings.SelectMany(Headers).SelectMany(Layouts).FirstOrDefault(layout => layout.Fits) is { } found
                ? found.Read()
                : throw Misfit(readings);
        }
        catch (SetupException fault)
        {
            throw new SetupException($"{path}: {fault.Message}", fault);
        }
    }

    private static IEnumerable<Plot3DNumbers> ReadingsOf(byte[] bytes) => bytes switch
    {
        [0xFF, 0xFE, not 0, ..] => [new TextNumbers(Encoding.Convert(Encoding.Unicode, Encoding.UTF8, bytes[2..]))],
        [0xEF, 0xBB, 0xBF, ..] => [new TextNumbers(bytes.AsSpan(3))],
        [0x1F, 0x8B, 8, ..] => throw new SetupException("The file is compressed. Unpack it with gunzip."),
        _ when bytes.Take(HeadBytes).Contains((byte)0) => BinaryNumbers.ReadingsOf(bytes),
        _ => [new TextNumbers(bytes)],
    };

    /// <summary>What the first integers may mean, the commonest first.</summary>
    private static IEnumerable<Header> Headers(Plot3DNumbers numbers)
    {
        foreach (var (skipped, dimensions) in ((int, int)[])[(1, 3), (1, 2), (0, 3), (0, 2)])
        {
            int Count(long index) => numbers.Integer((skipped + index) * numbers.IntegerSize) ?? 0;
            int blocks = skipped == 0 ? 1 : Count(-1);
            var sizes = Enumerable.Range(0, Math.Max(blocks, 0))
                .Select(block => (long)block * dimensions)
                .Select(at => new Index3(Count(at), Count(at + 1), dimensions == 3 ? Count(at + 2) : 1))
                .TakeWhile(size => size is { X: > 0, Y: > 0, Z: > 0 })
                .ToList();
            if (blocks > 0 && sizes.Count == blocks)
            {
                yield return new(numbers, skipped, dimensions, sizes);
            }
        }
    }

    private static IEnumerable<Layout> Layouts(Header header) =>
        from hasBlanks in (bool[])[false, true]
        from size in header.Numbers.RealSizes
        select new Layout(header, size, hasBlanks);

    /// <summary>The header that agrees with the file's lines or records is taken to be the one meant.</summary>
    private static SetupException Misfit(IEnumerable<Plot3DNumbers> readings)
    {
        if (readings.SelectMany(numbers => Headers(numbers).OrderBy(header => !header.IsAsWritten)).FirstOrDefault()
            is not { } meant)
        {
            return new("This is no Plot3D grid: it does not start with the counts of its points.");
        }

        var (length, units) = (meant.Numbers.Length, meant.Numbers.Units);
        double[] wanted = [.. Layouts(meant).Select(layout => layout.Length).Distinct().Order()];
        return meant.Blocks.Count > 1 && meant.IsAsWritten ? meant.SeveralBlocks() : new(
            $"{(length < wanted[^1] ? "The file is truncated" : "The file is too long")}, or is no Plot3D grid: " +
            $"{string.Join(" x ", Enumerable.Range(0, meant.Dimensions).Select(axis => meant.Blocks[0][axis]))} " +
            $"points take {string.Join(" or ", wanted)} {units}, and it has {length}.");
    }

    /// <param name="Numbers">Of the file.</param>
    /// <param name="Skipped">1 if the count of blocks comes first.</param>
    /// <param name="Dimensions">2 or 3.</param>
    /// <param name="Blocks">The counts of their points.</param>
    private sealed record Header(Plot3DNumbers Numbers, int Skipped, int Dimensions, List<Index3> Blocks)
    {
        public long Length => (Skipped + (long)Dimensions * Blocks.Count) * Numbers.IntegerSize;

        public bool IsAsWritten => Skipped == 0
            ? Numbers.Heading is [var only, ..] && only == Dimensions
            : Numbers.Heading is [1, var counts] && (counts == Dimensions || counts == Dimensions * Blocks.Count);

        public SetupException SeveralBlocks() =>
            new($"The file has {Blocks.Count} blocks, and a grid is one block. Join them, or export one.");
    }

    private sealed record Layout(Header Header, int RealSize, bool HasBlanks)
    {
        private readonly Plot3DNumbers numbers = Header.Numbers;

        public double Length => Header.Length + Header.Blocks.Sum(size => (double)size.X * size.Y * size.Z)
            * (Header.Dimensions * RealSize + (HasBlanks ? numbers.IntegerSize : 0));

        /// <summary>A third coordinate can take the room of the iblanks, but does not look like them.</summary>
        public bool Fits => Length == numbers.Length
            && (!HasBlanks || Header.Blocks.Count > 1 || (Blanks.All(flag => flag is not null) && Blanks.Contains(1)));

        private Index3 Counts => Header.Blocks[0];

        private IEnumerable<int?> Blanks => Enumerable.Range(0, HasBlanks ? (int)Counts.Volume : 0)
            .Select(point => numbers.Integer(Start(Header.Dimensions) + (long)point * numbers.IntegerSize));

        public (Index3, Point[]) Read()
        {
            if (Header.Blocks.Count > 1)
            {
                throw Header.SeveralBlocks();
            }

            // Other values mark walls and the points that blocks share.
            if (Blanks.Count(flag => flag == 0) is > 0 and var blanked)
            {
                throw new SetupException(
                    $"It has {blanked} blanked points (iblank 0), the first at {Name(Blanks.ToList().IndexOf(0))}. " +
                    "A grid can have no holes.");
            }

            double At(int axis, int point) =>
                axis < Header.Dimensions ? numbers.Real(Start(axis) + (long)point * RealSize, RealSize) : 0;
            Point[] points =
                [.. Enumerable.Range(0, (int)Counts.Volume).Select(k => new Point(At(0, k), At(1, k), At(2, k)))];
            return Array.FindIndex(points, point => !double.IsFinite(point.X + point.Y + point.Z)) is >= 0 and var bad
                ? throw new SetupException($"The point at {Name(bad)} is not finite.")
                : (Counts, points);
        }

        private long Start(int axis) => Header.Length + axis * Counts.Volume * RealSize;

        /// <summary>Plot3D counts from 1.</summary>
        private string Name(int point) =>
            $"i, j, k = {new Box(default, Counts).Cells.ElementAt(point) + new Index3(1, 1, 1)}";
    }
}
