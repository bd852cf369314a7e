namespace ClusterFlow.Solver.Kernels.Gpu.Planning;

/// <summary>The least time that an H100 needs for a kernel, by which plans are chosen for every GPU.</summary>
internal static class Roofline
{
    /// <summary>What a division or a root counts for: it is a few Newton steps.</summary>
    public const int InstructionsPerDivision = 10;

    /// <summary>Double-precision instructions in the time that one double takes to move.</summary>
    public const double InstructionsPerDouble = sizeof(double) * InstructionsPerNanosecond / BytesPerNanosecond;

    private const double InstructionsPerNanosecond = 17_000;
    private const double BytesPerNanosecond = 2_400;

    /// <summary>In ns.</summary>
    public static double Bound(double instructions, double bytes) =>
        Math.Max(instructions / InstructionsPerNanosecond, bytes / BytesPerNanosecond);

    public static double Bound(GpuPass pass, double bytes) =>
        Bound(pass.Tile.Overhead * Instructions(pass.Nodes), bytes);

    /// <summary>Those of double precision, with one turn of each loop.</summary>
    public static int Instructions(IEnumerable<Expr> nodes) => nodes.Sum(node => node.Op switch
    {
        Op.Divide or Op.Sqrt => InstructionsPerDivision,
        Op.Constant or Op.Variable or Op.Load or Op.Neighbour or Op.Negate or Op.Abs => 0,
        Op.ShiftBitsLeft or Op.ShiftBitsRight => 0,
        _ => 1,
    });

    /// <summary>For each cell, with nothing read twice or kept in spare slots.</summary>
    public static int Bytes(GpuPass pass) => BytesRead(pass.Loads) + pass.Stores.Sum(store => BytesOf(store.Target));

    /// <summary>Each array once. The other cells of a stencil, and the smaller tables, come from the cache.</summary>
    public static int BytesRead(IEnumerable<Source> loads) =>
        loads.Select(load => load with { Offset = default }).Distinct().Sum(BytesOf);

    private static int BytesOf(Source source) => source.Kind switch
    {
        SourceKind.Array or SourceKind.Volume => sizeof(double),
        SourceKind.SingleArray => sizeof(float),
        _ => 0,
    };
}
