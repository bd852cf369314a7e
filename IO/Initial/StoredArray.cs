using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Hdf5;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace ClusterFlow.IO.Initial;

/// <summary>A dataset of real numbers or integers, of any size, byte order and storage, read as doubles.</summary>
internal sealed class StoredArray : IReadingChunkCache
{
    private readonly NativeDataset dataset;
    private readonly ReadAheadFile stream;
    private readonly Action<Selection?, Span<double>> read;
    private readonly bool isBigEndian;

    /// <summary>Unpacked, since the next plane most likely lies in the same ones.</summary>
    private readonly Dictionary<ulong, Memory<byte>> chunks = [];
    private long layerOfChunks;

    /// <exception cref="SetupException">It holds something else.</exception>
    public StoredArray(string name, NativeDataset dataset, ReadAheadFile stream)
    {
        (Name, this.dataset, this.stream) = (name, dataset, stream);
        Shape = [.. dataset.Space.Dimensions.Select(length => checked((int)length))];
        var type = dataset.Type;
        bool isSigned = type.Class == H5DataTypeClass.FixedPoint && type.FixedPoint.IsSigned;
        read = (type.Class, type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 8) => Read<double>,
            (H5DataTypeClass.FloatingPoint, 4) => Read<float>,
            (H5DataTypeClass.FloatingPoint, 2) => Read<Half>,
            (H5DataTypeClass.FixedPoint, 8) => isSigned ? Read<long> : Read<ulong>,
            (H5DataTypeClass.FixedPoint, 4) => isSigned ? Read<int> : Read<uint>,
            (H5DataTypeClass.FixedPoint, 2) => isSigned ? Read<short> : Read<ushort>,
            (H5DataTypeClass.FixedPoint, 1) => isSigned ? Read<sbyte> : Read<byte>,
            (H5DataTypeClass.Enumerated, 1) => Read<sbyte>,
            _ => throw new SetupException($"{name} holds neither real numbers nor integers of up to 64 bits."),
        };
        isBigEndian = Count > 0 ? IsBigEndian() : throw new SetupException($"{name} is empty.");
    }

    public string Name { get; }

    /// <summary>The slowest axis first.</summary>
    public int[] Shape { get; }

    /// <summary>As Python writes it.</summary>
    public string ShapeText => $"({string.Join(", ", Shape)})";

    public long Count => Shape.Aggregate(1L, (count, length) => count * length);

    /// <summary>How far a stored number may lie from the one that was meant, relative to its size.</summary>
    public double Rounding => dataset.Type is { Class: H5DataTypeClass.FloatingPoint, Size: < 8 } ? 2.4e-7 : 0;

    /// <summary>Reads a block whose values fill the span, the last axis fastest.</summary>
    /// <exception cref="SetupException">The file is damaged, or packed in an unknown way.</exception>
    public void Read(int[] starts, int[] counts, Span<double> values)
    {
        long layer = Shape.Length == 3 && dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? starts[0] / (long)dataset.Layout.Chunks[0]
            : 0;
        if (layer != layerOfChunks)
        {
            layerOfChunks = layer;
            chunks.Clear();
        }

        try
        {
            read(Block(starts, counts), values);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The reader throws all kinds of exception at a broken file.
            throw new SetupException(
                $"{Name} cannot be read. Is the file damaged, or compressed by other means than gzip or lzf? " +
                error.Message, error);
        }
    }

    /// <summary>The whole of a small dataset.</summary>
    public double[] ReadAll()
    {
        var values = new double[Count];
        Read(new int[Shape.Length], Shape, values);
        return values;
    }

    /// <summary>Keeps a copy: a filter that unpacks nothing hands on a buffer that PureHDF will use again.</summary>
    Memory<byte> IReadingChunkCache.GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader) =>
        chunks.TryGetValue(chunkIndex, out var chunk)
            ? chunk
            : chunks[chunkIndex] = LzfFilter.ReadChunk(dataset, chunkReader).ToArray();

    private static HyperslabSelection? Block(int[] starts, int[] counts) => starts.Length == 0
        ? null
        : new(starts.Length, [.. starts.Select(start => (ulong)start)], [.. counts.Select(count => (ulong)count)]);

    /// <summary>PureHDF tells the byte order only by refusing the other one, which it checks before all else.</summary>
    private bool IsBigEndian()
    {
        try
        {
            dataset.Read(Span<double>.Empty, new NoneSelection());
            return false;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return error.Message.StartsWith("Byte order", StringComparison.Ordinal);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read<T>(Selection? block, Span<double> values)
        where T : unmanaged, INumberBase<T>
    {
        var stored = new T[values.Length];
        var (access, size) = (new H5DatasetAccess(ChunkCache: this), dataset.Type.Size);
        stream.InStretches(dataset.Layout.Class == H5DataLayoutClass.Contiguous ? (long)size * stored.Length : 0, () =>
        {
            if (isBigEndian)
            {
                var bytes = MemoryMarshal.AsBytes(stored.AsSpan());
                dataset.Read(access, bytes, block);
                for (int start = 0; start < bytes.Length; start += size)
                {
                    bytes.Slice(start, size).Reverse();
                }
            }
            else
            {
                dataset.Read(access, stored.AsSpan(), block);
            }
        });
        for (int i = 0; i < stored.Length; i++)
        {
            values[i] = double.CreateTruncating(stored[i]);
        }
    }
}
