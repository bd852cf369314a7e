using System.Reflection;
using System.Text.RegularExpressions;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>
/// A generation of GPUs to write PTX for, in the oldest version of PTX that knows it. This needs no driver. ILGPU
/// names no target after sm_80, so it compiles once for the oldest, and the header is written here.
/// </summary>
internal sealed partial record PtxTarget(string Name, string Version)
{
    /// <summary>With two blocks to a multiprocessor a thread may take all 255 registers before it spills any.</summary>
    private const int FewestBlocksPerMultiprocessor = 2;

    private static readonly Dictionary<MethodInfo, (string Entry, string Body)> Compiled = [];

    public static PtxTarget Pascal { get; } = new("sm_60", "6.0");

    public static PtxTarget Ampere { get; } = new("sm_80", "7.0");

    public static PtxTarget Hopper { get; } = new("sm_90", "7.8");

    /// <summary>The target for a major compute capability. A driver compiles PTX of any earlier generation.</summary>
    public static PtxTarget? For(int major) => major >= 9 ? Hopper : major >= 8 ? Ampere : major >= 6 ? Pascal : null;

    public (string Entry, string Ptx) Compile(MethodInfo kernel)
    {
        lock (Compiled)
        {
            if (!Compiled.TryGetValue(kernel, out var code))
            {
                Compiled[kernel] = code = Translate(kernel);
            }

            return (code.Entry, $".version {Version}\n.target {Name}\n{WithRepeatsKept(code.Body)}");
        }
    }

    /// <summary>
    /// The driver would merge two reads of one value, and spill to hold it in between. It leaves these forms alone.
    /// A relaxed read, which Pascal lacks, still comes from L1.
    /// </summary>
    private string WithRepeatsKept(string body) => body
        .Replace("ld.shared.b64", "ld.volatile.shared.b64")
        .Replace("ld.global.b64", this == Pascal ? "ld.global.b64" : "ld.relaxed.cta.global.b64");

    private static (string Entry, string Body) Translate(MethodInfo kernel)
    {
        using var backend = new PTXBackend(Ilgpu.Context, CudaArchitecture.SM_60, CudaInstructionSet.ISA_60, null!);
        var result = (PTXCompiledKernel)backend.Compile(
            EntryPointDescription.FromExplicitlyGroupedKernel(EntryPoints.ForThreads(kernel)),
            new KernelSpecialization(IGpu.BlockSize, FewestBlocksPerMultiprocessor));
        string body = result.PTXAssembly[result.PTXAssembly.IndexOf(".address_size", StringComparison.Ordinal)..];
        body = GenericAccess().Replace(Unrounded().Replace(body, "$1.rn"), "$1.global");
        return (result.Name, WithShortSharedAddresses(body));
    }

    /// <summary>
    /// ILGPU addresses shared memory in 64 bits. Only in 32 does ptxas fold a slot's start into the access; else it
    /// holds a register for every slot and distance, and spills.
    /// </summary>
    private static string WithShortSharedAddresses(string body) => SharedAccess()
        .Replace(body, "cvt.u32.u64\t%a0, ${start};\n\tmad.lo.u32\t%a0, ${index}, 8, %a0;\n\t${access}[%a0]")
        .Replace(".reg .b32", ".reg .b32\t%a<1>;\n\t.reg .b32");

    [GeneratedRegex("""
        mul\.wide\.u32 \s (?<bytes>%rd\d+), \s (?<index>%r\d+), \s 8; \s+
        add\.u64 \s (?<address>%rd\d+), \s (?<start>%rd\d+), \s \k<bytes>; \s+
        (?<access>(ld|st)\.shared.*) \[\k<address>\]
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex SharedAccess();

    /// <summary>The driver may fuse these, which would give the two cells of a face different fluxes.</summary>
    [GeneratedRegex(@"\b(add|sub|mul)(?=\.f64\b)")]
    private static partial Regex Unrounded();

    /// <summary>ILGPU cannot know that every address is a global one.</summary>
    [GeneratedRegex(@"\b(ld|st|atom|red)(?=\.(add\.|max\.)?[bfsu](32|64)\b)")]
    private static partial Regex GenericAccess();
}
