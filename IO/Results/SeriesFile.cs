using System.Buffers;
using System.Globalization;
using System.Text;

namespace ClusterFlow.IO.Results;

/// <summary>
/// A CSV file that gains a row now and then, starting with the step. Numbers are written to round-trip.
/// </summary>
internal sealed class SeriesFile : IDisposable
{
    private const int LongestNumber = 32;

    /// <summary>How the names of the columns begin that the first release lacked. They stand last.</summary>
    private static readonly string[] LaterColumns = ["mass_flow_", "energy_flow_", "wall_force_"];

    private readonly ArrayBufferWriter<byte> row = new();
    private readonly FileStream stream;
    private readonly int valueCount;

    /// <summary>
    /// Opens the file to go on at a step, dropping a torn row and those from that step on. A file with other columns
    /// is set aside, but one that an earlier release began goes on with the columns that it has.
    /// </summary>
    public SeriesFile(string path, IEnumerable<string> columns, long step)
    {
        string header = string.Join(',', columns.Prepend("step"));
        var (oldHeader, kept) = File.Exists(path) ? Survey(path, step) : ("", 0);
        var released = columns.TakeWhile(
            name => name.Contains('.') || !LaterColumns.Any(start => name.StartsWith(start, StringComparison.Ordinal)));
        header = kept > 0 && oldHeader == string.Join(',', released.Prepend("step")) ? oldHeader : header;
        valueCount = header.Count(',');
        if (kept > 0 && oldHeader != header)
        {
            SetAside(path, step);
            kept = 0;
        }

        stream = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        stream.SetLength(kept);
        stream.Position = kept;
        IsEmpty = kept == 0;
        if (IsEmpty)
        {
            Write(Encoding.UTF8.GetBytes(header + '\n'));
        }
    }

    /// <summary>Whether it had no rows when opened.</summary>
    public bool IsEmpty { get; }

    /// <summary>The step and the time of a file's first row, if it has one.</summary>
    public static (long Step, double Time)? FirstRow(string path) =>
        File.Exists(path) && File.ReadLines(path).ElementAtOrDefault(1)?.Split(',') is [var first, var second, _, ..]
        && long.TryParse(first, CultureInfo.InvariantCulture, out long step)
        && double.TryParse(second, CultureInfo.InvariantCulture, out double time)
            ? (step, time)
            : null;

    /// <summary>Drops the rows after a step, and the file if that leaves none.</summary>
    public static void EndAt(string path, long step)
    {
        long kept = Survey(path, step + 1).Kept;
        if (kept == 0)
        {
            File.Delete(path);
            return;
        }

        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.SetLength(file, kept);
    }

    /// <summary>Renames a file that cannot go on from a step, if it has rows before it. Returns the new path.</summary>
    public static string? SetAside(string path, long step)
    {
        if (Survey(path, step).Kept == 0)
        {
            return null;
        }

        File.Move(path, EarlierFiles.PathOf(path, step), overwrite: true);
        return EarlierFiles.PathOf(path, step);
    }

    public void Append(long step, ReadOnlySpan<double> values)
    {
        row.ResetWrittenCount();
        Format(step);
        foreach (double value in values[..valueCount])
        {
            row.Write(","u8);
            Format(value);
        }

        row.Write("\n"u8);
        Write(row.WrittenSpan);
    }

    public void FlushToDisk() => stream.Flush(flushToDisk: true);

    public void Dispose() => stream.Dispose();

    /// <summary>
    /// The header, and the bytes up to the end of the last whole row before a step; 0 if there is none.
    /// </summary>
    private static (string Header, long Kept) Survey(string path, long step)
    {
        using var reader = new StreamReader(path, Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
        string header = reader.ReadLine() ?? "";
        long length = reader.BaseStream.Length;
        long end = header.Length + 1;
        long kept = 0;
        while (reader.ReadLine() is { } line
            && (end += line.Length + 1) <= length
            && long.TryParse(line.Split(',', 2)[0], out long rowStep)
            && rowStep < step)
        {
            kept = end;
        }

        return (header, kept);
    }

    private void Format<T>(T number)
        where T : IUtf8SpanFormattable
    {
        number.TryFormat(row.GetSpan(LongestNumber), out int length, default, CultureInfo.InvariantCulture);
        row.Advance(length);
    }

    private void Write(ReadOnlySpan<byte> line)
    {
        long end = stream.Position;
        try
        {
            stream.Write(line);
        }
        catch (IOException)
        {
            // A full disk may have taken half the line.
            stream.SetLength(end);
            throw;
        }
    }
}
