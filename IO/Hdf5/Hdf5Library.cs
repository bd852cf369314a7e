using System.Runtime.InteropServices;
using ClusterFlow.Decomposition;
using ClusterFlow.Decomposition.Mpi;

namespace ClusterFlow.IO.Hdf5;

/// <summary>The system's parallel HDF5. No NuGet package binds its MPI-IO driver, so this is loaded directly.</summary>
internal sealed record Hdf5Library(string File, nint Handle)
{
    /// <summary>The path of the library, to override the search.</summary>
    public const string Variable = "CLUSTERFLOW_HDF5";

    /// <summary>The file versions of HDF5 2, 1.14, 1.12 and 1.10.</summary>
    private static readonly string[] Endings = [".so.320", ".so.310", ".so.200", ".so.103", ".so"];

    private static Hdf5Library? loaded;

    /// <summary>Loads, once, a library that was built for this MPI; one built for another would crash.</summary>
    /// <exception cref="SetupException">There is none.</exception>
    public static Hdf5Library For(MpiLibrary mpi) => loaded ??= Load(mpi);

    /// <summary>The value of one of the library's predefined identifiers, such as H5T_NATIVE_DOUBLE.</summary>
    public long Identifier(string name) => Marshal.ReadInt64(NativeLibrary.GetExport(Handle, $"{name}_g"));

    /// <summary>Why the last call failed, in the words of the deepest layer that knows, which may be MPI.</summary>
    public static unsafe string LastError()
    {
        [UnmanagedCallersOnly]
        static int KeepFirst(uint number, Hdf5Calls.Error* error, void* text)
        {
            *(nint*)text = number == 0 ? error->Description : *(nint*)text;
            return 0;
        }

        nint text = 0;
        _ = Hdf5Calls.H5Ewalk2(Hdf5Calls.Default, Hdf5Calls.InnermostFirst, &KeepFirst, &text);
        return Marshal.PtrToStringUTF8(text)?.ReplaceLineEndings(" ") ?? "no reason is given";
    }

    private static Hdf5Library Load(MpiLibrary mpi)
    {
        string? chosen = Environment.GetEnvironmentVariable(Variable);
        var files = string.IsNullOrEmpty(chosen)
            ? new[] { $"libhdf5_{mpi.ShortName}", "libhdf5" }.SelectMany(stem => Endings.Select(end => stem + end))
            : [chosen];
        string finding = string.IsNullOrEmpty(chosen) ? "none was found" : $"{chosen} cannot be loaded";
        foreach (string file in files)
        {
            if (!NativeLibrary.TryLoad(file, out nint handle))
            {
                continue;
            }

            if (Flaw(handle, mpi) is { } flaw)
            {
                finding = $"{file} {flaw}";
                continue;
            }

            NativeLibrary.SetDllImportResolver(
                typeof(Hdf5Library).Assembly, (name, _, _) => name == Hdf5Calls.Library ? handle : 0);
            _ = Hdf5Calls.H5open();

            // The library would print its call stack with every error.
            _ = Hdf5Calls.H5Eset_auto2(Hdf5Calls.Default, 0, 0);
            return new Hdf5Library(file, handle);
        }

        throw new SetupException(
            $"A run on several ranks needs a parallel HDF5 library built for {mpi.File}, but {finding}. " +
            $"Install one (Debian 12: libhdf5-{mpi.ShortName}-103-1), load its module, or set {Variable} to its path.");
    }

    private static string? Flaw(nint handle, MpiLibrary mpi)
    {
        if (!NativeLibrary.TryGetExport(handle, "H5Pset_fapl_mpio", out _))
        {
            return "is not a parallel HDF5";
        }

        bool sameMpi = NativeLibrary.TryGetExport(handle, "MPI_Init", out nint init) && init == mpi.Export("MPI_Init");
        return sameMpi ? null : "was built for another MPI";
    }
}
