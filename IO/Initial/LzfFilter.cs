using System.Collections;
using System.Globalization;
using System.Reflection;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace ClusterFlow.IO.Initial;

/// <summary>Unpacks h5py's <c>compression="lzf"</c>, which PureHDF itself lacks.</summary>
internal sealed class LzfFilter : IH5Filter
{
    private const ushort Id = 32000;

    [ThreadStatic]
    private static bool wasPlain;

    public ushort FilterId => Id;

    public string Name => "lzf";

    /// <summary>
    /// A chunk that does not shrink is stored plain, with a mark to skip this filter. PureHDF 2.2 skips the one before
    /// it instead, which is made up for here.
    /// </summary>
    public static Memory<byte> ReadChunk(NativeDataset dataset, Func<Memory<byte>> read)
    {
        wasPlain = false;
        var chunk = read();
        return (wasPlain ? FiltersOf(dataset).TakeWhile(id => id != Id).ToList() : []) switch
        {
            [] => chunk,
            [ShuffleFilter.Id] => new ShuffleFilter().Filter(
                new(H5FilterFlags.Decompress, [(uint)dataset.Type.Size], chunk.Length, chunk)),
            _ => throw new InvalidDataException("Only shuffle may come before lzf."),
        };
    }

    public Memory<byte> Filter(FilterInfo info)
    {
        var plain = new byte[info.ChunkSize];
        wasPlain = !TryUnpack(info.Buffer.Span, plain);
        return !wasPlain ? plain
            : info.Buffer.Length == plain.Length ? info.Buffer
            : throw new InvalidDataException("A chunk does not unpack.");
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => [];

    /// <summary>PureHDF has no public way to tell.</summary>
    private static IEnumerable<ushort> FiltersOf(NativeDataset dataset)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        static object Get(object owner, string name) => owner.GetType().GetProperty(name, Any)!.GetValue(owner)!;
        return from object filter in (IEnumerable)Get(Get(dataset, "InternalFilterPipeline"), "FilterDescriptions")
               select Convert.ToUInt16(Get(filter, "Identifier"), CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// The top three bits of a token are 0 before a run of plain bytes, and else tell the length of a copy from further
    /// back. The low five are the run's length, or the top of the copy's distance.
    /// </summary>
    private static bool TryUnpack(ReadOnlySpan<byte> packed, Span<byte> plain)
    {
        int written = 0;
        for (int read = 0; read < packed.Length;)
        {
            var (kind, low) = int.DivRem(packed[read++], 32);
            int following = kind == 0 ? low + 1 : kind == 7 ? 2 : 1;
            if (following > packed.Length - read)
            {
                return false;
            }

            var rest = packed.Slice(read, following);
            int length = kind == 0 ? following : 2 + kind + (kind == 7 ? rest[0] : 0);
            int distance = kind == 0 ? 0 : 256 * low + rest[^1] + 1;
            if (length > plain.Length - written || distance > written)
            {
                return false;
            }

            for (int i = 0; i < length; i++, written++)
            {
                plain[written] = kind == 0 ? rest[i] : plain[written - distance];
            }

            read += following;
        }

        return written == plain.Length;
    }
}
