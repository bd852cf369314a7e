using System.Globalization;
using System.Numerics;

namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>How many rows a tile may have. It decides the speed, and changes no value.</summary>
internal static class TileHeight
{
    /// <summary>Any core has about so much cache. Tiles that fit the second level lose more in margins.</summary>
    private const int SmallShare = 2600 * 1024;

    /// <summary>With fewer, recomputing the margins costs more than leaving the cache.</summary>
    private const int FewestRowsPerMarginRow = 3;

    /// <summary>More save little, and crowd a cache that other programs use too.</summary>
    private const int MostRowsPerMarginRow = 6;

    /// <summary>A processor's part of the last-level cache in bytes, if the system tells.</summary>
    public static long? CacheShare { get; } = ReadShare("/sys/devices/system/cpu/cpu0/cache/index3");

    /// <param name="bytesPerRow">Of the planes that a tile keeps. With none it may have any number of rows.</param>
    /// <param name="rim">The rows that are computed again around it.</param>
    /// <param name="cacheShare">In bytes.</param>
    public static long Of(long bytesPerRow, int rim, long? cacheShare)
    {
        long RowsIn(long bytes) => bytesPerRow == 0 ? int.MaxValue : Math.Max(1, bytes / bytesPerRow - rim);
        long rows = Math.Clamp(
            RowsIn(cacheShare ?? long.MaxValue), FewestRowsPerMarginRow * rim, MostRowsPerMarginRow * rim);
        return Math.Max(rows, RowsIn(SmallShare));
    }

    /// <summary>Reads Linux's description of a cache: its size, and a mask of the processors that share it.</summary>
    public static long? ReadShare(string folder)
    {
        try
        {
            string size = File.ReadAllText(Path.Combine(folder, "size")).Trim().TrimEnd('K');
            int sharers = File.ReadAllText(Path.Combine(folder, "shared_cpu_map")).Split(',').Sum(
                word => BitOperations.PopCount(uint.Parse(word, NumberStyles.HexNumber, CultureInfo.InvariantCulture)));
            return long.Parse(size, CultureInfo.InvariantCulture) * 1024 / Math.Max(1, sharers);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or FormatException)
        {
            return null;
        }
    }
}
