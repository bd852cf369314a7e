using System.Runtime.InteropServices;
using ClusterFlow.Decomposition;
using Microsoft.Win32.SafeHandles;

namespace ClusterFlow.IO.Output;

/// <summary>Ways to write that leave the old file or the new one, whenever the process dies.</summary>
internal static partial class Disk
{
    public const string DraftEnding = ".partial";

    public static string DraftOf(string path) => path + DraftEnding;

    public static string WithoutDraftEnding(string path) =>
        path.EndsWith(DraftEnding, StringComparison.Ordinal) ? path[..^DraftEnding.Length] : path;

    /// <summary>Whether two paths lead to one existing file, through whatever links.</summary>
    public static bool AreSame(string path, string? other) =>
        other is not null && RealPath(path, 0) is { } real && real == RealPath(other, 0);

    /// <summary>Frees a name by giving its file one like case.kept-1.json, which is returned.</summary>
    public static string Keep(string path)
    {
        string kept = Enumerable.Range(1, int.MaxValue - 1)
            .Select(number => Path.ChangeExtension(path, $"kept-{number}{Path.GetExtension(path)}"))
            .First(name => !Path.Exists(name));
        Directory.Move(path, kept);
        return kept;
    }

    public static bool IsFault(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>Gives a finished draft its name.</summary>
    public static void Publish(string path)
    {
        File.Move(DraftOf(path), path, overwrite: true);

        // The new name must be on the disk before an older checkpoint is removed. .NET cannot open a folder.
        using var folder = new SafeFileHandle(Open(Path.GetDirectoryName(Path.GetFullPath(path))!, 0), true);
        if (!folder.IsInvalid)
        {
            RandomAccess.FlushToDisk(folder);
        }
    }

    public static void Replace(string path, string text)
    {
        using var draft = new Draft(path);
        draft.Append(text);
        draft.Publish();
    }

    /// <summary>Does work on a file on every rank; if it fails on any, it fails on all.</summary>
    public static void OnAll(this ICommunicator ranks, string path, Action work)
    {
        string? fault = null;
        try
        {
            work();
        }
        catch (Exception error) when (IsFault(error))
        {
            fault = $"Cannot write {path}: {error.Message}";
        }

        if (ranks.FirstMessage(fault) is { } message)
        {
            throw new OutputException(message);
        }
    }

    /// <summary>Does work on a file on rank 0; if it fails, it fails on all.</summary>
    public static void OnFirst(this ICommunicator ranks, string path, Action work) =>
        ranks.OnAll(path, ranks.Rank == 0 ? work : () => { });

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial string? RealPath(string path, nint buffer);
}
