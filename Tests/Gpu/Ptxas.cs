using System.Globalization;
using System.Text.RegularExpressions;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Gpu;

/// <summary>NVIDIA's compiler, if it is on the PATH.</summary>
internal static partial class Ptxas
{
    public static bool IsInstalled { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, "ptxas")));

    /// <summary>Compiles a kernel, with any warning an error, and returns the bytes that a thread spills.</summary>
    public static int SpilledBytes(string ptx, string architecture)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["kernel.ptx"], ptx);
        var outcome = ChildProcess.Run(
            ["ptxas", "-arch", architecture, "-v", "-Werror", "-o", folder["kernel.cubin"], folder["kernel.ptx"]]);
        string report = outcome.Expect(0).Error + outcome.Output;
        return int.Parse(Spills().Match(report).Groups[1].Value, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(@"(\d+) bytes spill stores")]
    private static partial Regex Spills();
}
