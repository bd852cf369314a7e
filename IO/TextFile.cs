using System.Text;
using System.Text.Unicode;
using ClusterFlow.Decomposition;

namespace ClusterFlow.IO;

/// <summary>Reads a text file that a user brings, however their editor saved it.</summary>
internal static class TextFile
{
    /// <summary>
    /// The text of a file in UTF-8, UTF-16 or UTF-32, or else in the fallback, with every line ending as '\n'.
    /// </summary>
    /// <exception cref="SetupException">The file cannot be read, is too large, or is in another encoding.</exception>
    public static string Read(string path, int mostMegabytes, Encoding? fallback = null)
    {
        byte[] bytes = ReadBytes(path, mostMegabytes);
        string text = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0, 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(bytes),
            [0xFF, 0xFE, ..] or [_, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ when fallback is not null && !Utf8.IsValid(bytes) => fallback.GetString(bytes),
            _ => DecodeUtf8(bytes, path),
        };
        return text.TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');
    }

    private static string DecodeUtf8(byte[] bytes, string path)
    {
        char[] letters = new char[bytes.Length];
        Utf8.ToUtf16(bytes, letters, out int read, out int written, replaceInvalidSequences: false);
        return read == bytes.Length
            ? new string(letters, 0, written)
            : throw new SetupException(
                $"{path}, line {1 + bytes.AsSpan(0, read).Count((byte)'\n')}: The byte 0x{bytes[read]:X2} is not " +
                "UTF-8 text. Save the file as UTF-8.");
    }

    /// <summary>A pipe or a device has no length to ask for, so the limit applies while reading.</summary>
    /// <exception cref="SetupException">The file cannot be read, or is too large.</exception>
    public static byte[] ReadBytes(string path, int mostMegabytes)
    {
        try
        {
            using var file = File.OpenRead(path);
            using var content = new MemoryStream();
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = file.Read(buffer)) > 0;)
            {
                content.Write(buffer, 0, count);
                if (content.Length > (long)mostMegabytes << 20)
                {
                    throw new SetupException($"{path}: The file is larger than the limit of {mostMegabytes} MiB.");
                }
            }

            return content.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "This is a folder, not a file."
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "No such file."
                : $"The file cannot be read. {error.Message}";
            throw new SetupException($"{path}: {cause}", error);
        }
    }
}
