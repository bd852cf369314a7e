using Microsoft.Win32.SafeHandles;

namespace ClusterFlow.IO.Hdf5;

/// <summary>
/// A file to read, with a buffer whose reach the reader sets. PureHDF asks for one row of a field at a time, and makes
/// each a system call if it is given a <see cref="FileStream"/>.
/// </summary>
internal sealed class ReadAheadFile(string path) : Stream
{
    /// <summary>Enough for HDF5's own records, which are small and scattered.</summary>
    private const int Page = 4096;

    /// <summary>Longer reads are no faster, even on a parallel file system.</summary>
    private const int LongestRead = 8 << 20;

    private readonly SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite);
    private byte[] held = new byte[Page];
    private (long Start, long End) window;
    private int reach = Page;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => RandomAccess.GetLength(file);

    public override long Position { get; set; }

    /// <summary>Does work that reads unbroken stretches of so many bytes, with a system call for each.</summary>
    public void InStretches(long bytes, Action work)
    {
        (reach, window) = ((int)Math.Clamp(bytes, Page, LongestRead), default);
        held = held.Length < reach ? new byte[reach] : held;
        try
        {
            work();
        }
        finally
        {
            reach = Page;
        }
    }

    public override int Read(Span<byte> buffer)
    {
        bool isHeld = Position >= window.Start && Position < window.End;
        int count = !isHeld && buffer.Length >= reach
            ? RandomAccess.Read(file, buffer, Position)
            : CopyHeld(buffer, isHeld);
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + (origin == SeekOrigin.Begin ? 0 : origin == SeekOrigin.Current ? Position : Length);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        file.Dispose();
        base.Dispose(disposing);
    }

    private int CopyHeld(Span<byte> buffer, bool isHeld)
    {
        if (!isHeld)
        {
            window = (Position, Position + RandomAccess.Read(file, held.AsSpan(0, reach), Position));
        }

        int count = (int)Math.Min(buffer.Length, window.End - Position);
        held.AsSpan((int)(Position - window.Start), count).CopyTo(buffer);
        return count;
    }
}
