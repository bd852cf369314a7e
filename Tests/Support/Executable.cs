using System.Collections.Immutable;
using System.Globalization;
using System.Runtime.InteropServices;

namespace ClusterFlow.Tests.Support;

/// <summary>The MPI installations that the tests use.</summary>
public enum MpiKind
{
    /// <summary>Started by mpiexec.openmpi.</summary>
    OpenMpi,

    /// <summary>Started by mpiexec.mpich.</summary>
    Mpich,
}

/// <summary>
/// A way to start the real executable: <c>Executable.Alone.Run("check", path).Expect(0)</c>, or
/// <c>Executable.Under(MpiKind.Mpich, 4).With("NAME", "value").Run(path, "--output", folder["out"])</c>.
/// </summary>
internal sealed record Executable(ImmutableList<string> Prefix, ImmutableDictionary<string, string> Variables)
{
    /// <summary>The program that was built with the tests, and that can load them.</summary>
    public static string BesideTests { get; } = System.IO.Path.Combine(AppContext.BaseDirectory, "ClusterFlow");

    /// <summary>scripts/test.sh names the published program, which users run, and which starts sooner.</summary>
    public static string Path { get; } = Environment.GetEnvironmentVariable("CLUSTERFLOW_PUBLISHED") ?? BesideTests;

    public static Executable Alone { get; } = new Executable([], []).With(
        "DOTNET_ROOT", System.IO.Path.GetFullPath(RuntimeEnvironment.GetRuntimeDirectory() + "../../.."));

    /// <summary>The launcher, if any, and the program.</summary>
    public IReadOnlyList<string> Command => [.. Prefix, Program];

    public string Program { get; init; } = Path;

    public string? WorkingFolder { get; init; }

    public TimeSpan Patience { get; init; } = ChildProcess.Patience;

    /// <summary>Under a launcher; without one, alone.</summary>
    public static Executable Under(MpiKind? mpi, int ranks) => mpi is null ? Alone
        : mpi == MpiKind.Mpich ? Alone with { Prefix = ["mpiexec.mpich", "-n", $"{ranks}"] }
        : (Alone with { Prefix = ["mpiexec.openmpi", "--oversubscribe", "-n", $"{ranks}"] })
            .With("OMPI_ALLOW_RUN_AS_ROOT", "1")
            .With("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1")
            .With("OMPI_MCA_mpi_yield_when_idle", "1")
            .With("OMPI_MCA_odls_base_sigkill_timeout", "0")
            .With("HWLOC_COMPONENTS", "-opencl");

    public static int IdOfRank(TempFolder folder, int rank) =>
        int.Parse(File.ReadAllText(folder[$"rank-{rank}"]), CultureInfo.InvariantCulture);

    /// <summary>The same with an environment variable set.</summary>
    public Executable With(string name, string value) => this with { Variables = Variables.SetItem(name, value) };

    public Executable In(string folder) => this with { WorkingFolder = folder };

    /// <summary>The same, with each rank leaving its process id for <see cref="IdOfRank"/>.</summary>
    public Executable TellingIds(TempFolder folder) => this with
    {
        Prefix =
            [.. Prefix, "sh", "-c", "echo $$ > \"$0/rank-$PMI_RANK$OMPI_COMM_WORLD_RANK\"; exec \"$@\"", folder.Path],
    };

    public ChildProcess Start(params string[] arguments) => new([.. Command, .. arguments], Variables, WorkingFolder);

    public Outcome Run(params string[] arguments)
    {
        using var child = Start(arguments);
        return child.Wait(Patience);
    }

    /// <summary>Runs a case to its end, with the given <c>--set</c> values.</summary>
    public RunFolder Finish(string casePath, string folder, params string[] overrides)
    {
        Run([casePath, "--output", folder, .. overrides.SelectMany(value => new[] { "--set", value })]).Expect(0);
        return new RunFolder(folder);
    }

    public override string ToString() => Prefix.IsEmpty ? "alone" : string.Join(' ', Prefix);
}
