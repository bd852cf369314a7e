using System.Runtime.InteropServices;

namespace ClusterFlow.Decomposition.Mpi;

/// <summary>A loaded MPI library. A process can use only one.</summary>
internal sealed partial record MpiLibrary(MpiFamily Family, string File, nint Handle)
{
    /// <summary>Overrides the choice: "openmpi", "mpich", "none" or the path of a library.</summary>
    public const string Variable = "CLUSTERFLOW_MPI";

    /// <summary>The family's name in Debian's packages and in <see cref="Variable"/>.</summary>
    public string ShortName => Family == MpiFamily.OpenMpi ? "openmpi" : "mpich";

    /// <summary>Starts the MPI that suits the launcher, or none for a single process.</summary>
    /// <exception cref="SetupException">There is no such library, or it does not match the launcher.</exception>
    public static ICommunicator Connect()
    {
        var launcher = Launcher.Current;
        if (Choose(launcher, Environment.GetEnvironmentVariable(Variable)) is not { } library)
        {
            return new SingleProcess();
        }

        MpiCommunicator ranks = library.Family == MpiFamily.OpenMpi
            ? new OpenMpiCommunicator(library)
            : new MpichCommunicator(library);
        if (launcher is null || ranks.Size == launcher.Size)
        {
            return ranks;
        }

        ranks.Dispose();
        throw new SetupException(
            $"The launcher and the MPI library do not match: {launcher.Name} started {launcher.Size} processes, " +
            $"but {library.File} sees {ranks.Size}. Use the launcher that came with the library, or set {Variable} " +
            "to openmpi, mpich or the path of the launcher's library.");
    }

    public nint Export(string name) => NativeLibrary.GetExport(Handle, name);

    private static MpiLibrary? Choose(Launcher? launcher, string? choice) => choice?.ToLowerInvariant() switch
    {
        "none" => null,
        "openmpi" => Load(MpiFamily.OpenMpi),
        "mpich" => Load(MpiFamily.Mpich),
        not (null or "") => Load([choice], $"Set {Variable} to openmpi, mpich, none or the path of an MPI library."),
        _ when launcher is not { Size: > 1 } => null,
        _ => Load(launcher.Family ?? throw new SetupException(
            $"srun started {launcher.Size} processes without MPI support. Use 'srun --mpi=pmix' with Open MPI or " +
            $"'srun --mpi=pmi2' with MPICH, or name the library in {Variable}.")),
    };

    private static MpiLibrary Load(MpiFamily family) => family == MpiFamily.OpenMpi
        ? Load(["libmpi.so.40"], $"Install Open MPI (Debian: openmpi-bin), load its module, or set {Variable}.")
        : Load(
            ["libmpich.so.12", "libmpi.so.12"],
            $"Install MPICH (Debian: mpich), load its module, or set {Variable}.");

    private static MpiLibrary Load(string[] files, string advice)
    {
        // UCX would take over SIGSEGV, which .NET needs, and hwloc's OpenCL probe would swallow SIGUSR1.
        SetNativeDefault("UCX_ERROR_SIGNALS", "");
        SetNativeDefault("HWLOC_COMPONENTS", "-opencl");

        // HDF5 has no use for OMPIO's shared file pointers. One kind of them crashes on a long path, one takes a
        // semaphore that other jobs may hold, and one makes files for each rank. So one is left, and never chosen.
        SetNativeDefault("OMPI_MCA_sharedfp", "sm");
        SetNativeDefault("OMPI_MCA_sharedfp_sm_priority", "-1");

        foreach (string file in files)
        {
            if (NativeLibrary.TryLoad(file, out nint handle) && NativeLibrary.TryGetExport(handle, "MPI_Init", out _))
            {
                bool isOpenMpi = NativeLibrary.TryGetExport(handle, "ompi_mpi_comm_world", out _);
                NativeLibrary.SetDllImportResolver(
                    typeof(MpiLibrary).Assembly, (name, _, _) => name == MpiCalls.Library ? handle : 0);
                return new MpiLibrary(isOpenMpi ? MpiFamily.OpenMpi : MpiFamily.Mpich, file, handle);
            }
        }

        throw new SetupException($"The MPI library {string.Join(" or ", files)} cannot be loaded. {advice}");
    }

    /// <summary>.NET keeps its own copy of the environment, which native code does not see.</summary>
    private static void SetNativeDefault(string name, string value) => _ = SetVariable(name, value, overwrite: 0);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);
}
