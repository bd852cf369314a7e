using System.Text;
using System.Text.RegularExpressions;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.IO.Output;

namespace ClusterFlow.IO.Results;

/// <summary>
/// Tells our files from a user's of the same name, by how they begin. These patterns must go on matching what every
/// release has written.
/// </summary>
internal static class Signatures
{
    /// <summary>Enough for the warnings that may precede the version in a log.</summary>
    private const int HeadBytes = 1 << 16;

    private const string Hdf5Mark = "\u0089HDF\r\n";
    private const string BeforeStep = "(-before-step-[0-9]+)?";

    private static readonly (string Name, string Head)[] TextFiles =
    [
        ($@"diagnostics{BeforeStep}\.csv", "step,time,dt,cfl,mass,"),
        ($@"probes{BeforeStep}\.csv", @"step,time,[\w-]+\.density,"),
        ($@"statistics{BeforeStep}\.csv", "([xyz],)*density,velocity_x,.*,favre_enthalpy,"),
        ($@"statistics{BeforeStep}\.json", @"\{\n  ""averaging_time"": .*\n  ""walls"""),
        ($@"wall-units-[xyz]_(min|max){BeforeStep}\.csv", "([xyz],)+distance,y_plus,u_plus,u_van_driest,y_star,"),
        ($@"spectra-[xyz]{BeforeStep}\.csv", "([xyz],)*wavenumber,velocity_xx,.*density,pressure,temperature"),
        (@"summary\.json", @"\{\n  ""status"": .*\n  ""steps"": .*\n  ""time"": .*\n  ""ranks"""),
        (@"run-history\.json", @"\{\n  ""parts"": \[\n    \{\n      ""from_step"""),
        (@"case\.json", @"\{\n  """),
        (@"run(-[0-9]+)?\.log", @"[0-9-]{10} [0-9:]{8} [+-][0-9:]{5} (?s:.*)DBG ClusterFlow "),
        ($@"(snapshots|slice_[xyz]_[0-9]+|statistics{BeforeStep})\.xdmf",
            @"<\?xml .*\n<Xdmf .*\n  <Domain>\n    <Information Name=""title"""),
        (@"report\.html", @"<!DOCTYPE html>\n(.*\n){5}<style>\nbody \{ font: 15px/1.45 Helvetica"),
        (@"report-[a-z0-9-]+\.svg", @"<svg width=""540"" [^>]* viewBox=""0 0 540 [0-9.]+""><title>"),
    ];

    /// <summary>Whether this is a file, or the draft of one, that has one of our names and what goes with it.</summary>
    public static bool IsOurs(string path)
    {
        string name = Path.GetFileName(Disk.WithoutDraftEnding(path));
        if (StepFiles.StepOf(name) is not null)
        {
            return IsHdf5(path) && HasOurLayout(path) is true;
        }

        if (Regex.IsMatch(name, $@"^statistics{BeforeStep}\.h5$"))
        {
            return IsHdf5(path) && HasOurLayout(path, MeanFieldsFile.AveragingTime) is true;
        }

        return PatternFor(name) is { } pattern && Head(path) is { } head && Regex.IsMatch(head, $"^{pattern}");
    }

    /// <summary>
    /// Whether nothing of a user's is lost with the file. A crash can leave ours empty, torn or starting with zeros.
    /// </summary>
    public static bool IsDisposable(string path) =>
        Head(path) is "" or ['\0', ..] || IsOurs(path) || (IsHdf5(path) && HasOurLayout(path) is null);

    /// <summary>Whether to write to this path would destroy, or fail on, something of a user's.</summary>
    public static bool IsInTheWay(string path) => Path.Exists(path) && !IsDisposable(path);

    private static string? PatternFor(string name) =>
        TextFiles.FirstOrDefault(kind => Regex.IsMatch(name, $"^{kind.Name}$")).Head;

    /// <summary>Null if it is no file that can be read.</summary>
    private static string? Head(string path)
    {
        try
        {
            // A pipe or a device has no length, and reading it might never end.
            var entry = new FileInfo(path);
            var target = entry.LinkTarget is null ? entry : entry.ResolveLinkTarget(returnFinalTarget: true);
            if (target is not FileInfo { Exists: true, Length: > 0 })
            {
                return target!.Exists ? "" : null;
            }

            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var bytes = new byte[HeadBytes];
            return Encoding.Latin1.GetString(bytes, 0, file.ReadAtLeast(bytes, HeadBytes, throwOnEndOfStream: false));
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            return null;
        }
    }

    private static bool IsHdf5(string path) => Head(path)?.StartsWith(Hdf5Mark, StringComparison.Ordinal) ?? false;

    /// <summary>Whether it has what all of ours have, and some names more. Null if the file is broken.</summary>
    private static bool? HasOurLayout(string path, params string[] more)
    {
        try
        {
            using var file = new Hdf5Reader(path);
            bool hasGrid = file.Has("faces_x") || file.Has("x") || file.IsCurved;
            return file.Has("step") && file.Has("time") && hasGrid && more.All(file.Has);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The reader throws all kinds of exception at a broken file.
            return null;
        }
    }
}
