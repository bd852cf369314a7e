namespace ClusterFlow.Solver.Kernels;

/// <summary>A device that runs kernels, in the order in which they are started.</summary>
internal interface IBackend : IDisposable
{
    /// <summary>The name in <c>--device</c>.</summary>
    string Name { get; }

    /// <summary>Whether <see cref="IKernel.Run"/> returns at once, leaving the host free to exchange halos.</summary>
    bool IsAsynchronous => false;

    /// <summary>False for a device that only counts its work, which need not be given tables that are dear.</summary>
    bool KeepsValues => true;

    DeviceArray Allocate(long length, bool singlePrecision = false);

    /// <summary>The kernel lives as long as the back end.</summary>
    IKernel Compile(Pipeline pipeline, FieldLayout layout);

    /// <summary>How much of each side of a pencil to leave until the halo has come; at least the halo.</summary>
    Index3 RimThickness(FieldLayout layout);

    /// <summary>Room for a message of this many doubles.</summary>
    MessageBuffer AllocateMessage(long length);

    /// <summary>Copies blocks within each array. No block reads what another writes.</summary>
    void Copy(DeviceArray[] arrays, (Block From, Block To)[] copies);

    /// <summary>Copies a block of each array into the message, one after the other, x fastest.</summary>
    void Pack(DeviceArray[] arrays, Block block, MessageBuffer message);

    /// <summary>Returns once MPI may read all messages packed so far, and write all those unpacked so far.</summary>
    void FinishPacking();

    void Unpack(DeviceArray[] arrays, Block block, MessageBuffer message);

    /// <summary>
    /// Adds a weight times a field to the totals [z, y, bin] from <paramref name="start"/> on: with one bin a row's
    /// sum in the order of x, and otherwise cell by cell.
    /// </summary>
    void Accumulate(DeviceArray field, FieldLayout layout, double weight, DeviceArray totals, long start, int bins);

    /// <summary>The largest magnitude in a block whose rows are contiguous, or NaN if it holds one.</summary>
    double Largest(DeviceArray array, Block block);

    /// <summary>
    /// Sums a block's contiguous rows over y, z or both: the axes along which there is one bin, and not one for each
    /// cell. The sums are the words of each bin, x fastest.
    /// </summary>
    void SumRows(DeviceArray array, Block block, Index3 bins, FixedPoint format, Span<long> sums);

    /// <summary>Something for the calling thread to do now and then while <see cref="IKernel.Run"/> keeps it.</summary>
    Action? WhileRunning { get; set; }
}

/// <summary>Memory that MPI can send from or receive into.</summary>
internal abstract class MessageBuffer : IDisposable
{
    public abstract nint Address { get; }

    public abstract void Dispose();
}

/// <summary>Cells of an array. A stride is negative for a mirror image, and zero to repeat a cell.</summary>
internal readonly record struct Block(long Start, Index3 Size, long StrideX, long StrideY, long StrideZ)
{
    /// <summary>The same number of cells, side by side.</summary>
    public Block PackedAt(long start) => new(start, Size, 1, Size.X, (long)Size.X * Size.Y);
}
