namespace ClusterFlow.Solver.Kernels.Gpu.Planning;

/// <summary>
/// How a block's threads lie on the cells. Lines along the axis are laid end to end, each with its margins, and are
/// cut into overlapping segments. So few threads idle, whatever the shape of the box.
/// </summary>
/// <param name="Axis">Along which threads read each other's values.</param>
/// <param name="Before">The threads at the start of a segment that only compute for others.</param>
/// <param name="After">And at its end.</param>
internal readonly record struct Tile(int Axis, int Before, int After)
{
    /// <summary>In every block: four warps.</summary>
    public const int Threads = 128;

    /// <summary>The doubles in a sector, the least that a GPU reads.</summary>
    private const int Sector = 4;

    /// <summary>Wider margins than this would waste too much of a segment that is one warp long.</summary>
    private const int WidestMarginsOfAWarp = 2;

    /// <summary>Blocks sweep through strips of so many rows, so that a stencil's other rows are still in L2.</summary>
    private const int RowsPerStrip = 32;

    /// <summary>The threads of a segment. Four short ones side by side share their neighbours in L1.</summary>
    public int Length => Axis == 0 && Before + After > WidestMarginsOfAWarp ? Threads : Threads / Sector;

    /// <summary>From a thread to the next along the axis.</summary>
    public int Stride => Axis == 0 ? 1 : Sector;

    /// <summary>Threads per cell in a large box.</summary>
    public double Overhead => (double)Length / (Length - Before - After);

    /// <summary>The axis along which lines lie side by side.</summary>
    public int AcrossAxis => Axis == 0 ? 1 : 0;

    public int OtherAxis => 3 - Axis - AcrossAxis;

    public Box Margin => new(Index3.Along(Axis, -Before), Index3.Along(Axis, After));

    /// <summary>
    /// For kernels: a thread's cell along the three axes, and 1 if it is to store that cell's results. The cell is in
    /// the box or its margins for every thread. Unsigned division is the quickest.
    /// </summary>
    public static (long Along, long Across, long Other, long Stores) Locate(
        int block, int thread, int length, int stride, int before, int after,
        long padded, long bundle, long height, long others, long across)
    {
        uint place = (uint)thread / (uint)stride % (uint)length;
        uint segment = (uint)block * (uint)(Threads / length)
            + (uint)thread / (uint)(stride * length) + (uint)thread % (uint)stride;
        uint position = segment / (uint)bundle * (uint)(length - before - after) + place;
        uint line = position / (uint)padded * (uint)bundle + segment % (uint)bundle;
        long row = line / (uint)height / (uint)others * (uint)height + line % (uint)height;
        long along = position % (uint)padded;

        // Negative as soon as one of them is.
        long room = (across - 1 - row) | (along - before) | (padded - after - 1 - along)
            | (place - (long)before) | (length - after - 1L - place);
        return (along - before, Math.Min(row, across - 1), line / (uint)height % (uint)others, 1 + (room >> 63));
    }

    /// <summary>The blocks that cover a box, and the arguments of <see cref="Locate"/> that go with them.</summary>
    public (int Blocks, long Padded, long Bundle, long Height) Cover(Index3 size)
    {
        long strips = Axis == 0 ? Ceiling(size.Y, RowsPerStrip) : 1;
        long height = FieldLayout.RoundUp(Ceiling(size[AcrossAxis], strips), Stride);
        long lines = height * size[OtherAxis] * strips;
        long bundles = Ceiling(lines, Axis == 0 ? Threads / Length : RowsPerStrip * height);
        long bundle = FieldLayout.RoundUp(Ceiling(lines, bundles), Stride);
        long padded = size[Axis] + Before + After;
        long segments = Ceiling(checked((uint)(bundles * padded)) - Before - After, Length - Before - After);
        return (checked((int)Ceiling(segments * bundle, Threads / Length)), padded, bundle, height);
    }

    private static long Ceiling(long a, long b) => (a + b - 1) / b;
}
