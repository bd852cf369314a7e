using System.Runtime.InteropServices;

namespace ClusterFlow.IO.Hdf5;

/// <summary>HDF5's C functions: only such as are the same from 1.10 to 2. A negative result is an error.</summary>
internal static unsafe partial class Hdf5Calls
{
    public const string Library = "hdf5";

    /// <summary>H5P_DEFAULT, H5E_DEFAULT and H5S_ALL.</summary>
    public const long Default = 0;

    public const uint Truncate = 2;
    public const int Collective = 1;
    public const int ScalarSpace = 0;
    public const int ReplaceSelection = 0;
    public const int NeverFill = 1;
    public const int WholeFile = 1;
    public const int ObjectReference = 0;
    public const int InnermostFirst = 0;

    [LibraryImport(Library)]
    public static partial int H5open();

    [LibraryImport(Library)]
    public static partial int H5Eset_auto2(long stack, nint printer, nint data);

    [LibraryImport(Library)]
    public static partial int H5Ewalk2(
        long stack, int order, delegate* unmanaged<uint, Error*, void*, int> visit, void* data);

    /// <summary>Closes an identifier of any kind.</summary>
    [LibraryImport(Library)]
    public static partial int H5Idec_ref(long identifier);

    [LibraryImport(Library)]
    public static partial long H5Pcreate(long kind);

    [LibraryImport(Library)]
    public static partial int H5Pset_fapl_mpio(long list, nint communicator, nint info);

    [LibraryImport(Library)]
    public static partial int H5Pset_dxpl_mpio(long list, int mode);

    [LibraryImport(Library)]
    public static partial int H5Pset_create_intermediate_group(long list, uint create);

    [LibraryImport(Library)]
    public static partial int H5Pset_fill_time(long list, int time);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Fcreate(string path, uint flags, long creation, long access);

    [LibraryImport(Library)]
    public static partial int H5Fflush(long file, int scope);

    [LibraryImport(Library)]
    public static partial int H5Fclose(long file);

    [LibraryImport(Library)]
    public static partial long H5Screate(int kind);

    [LibraryImport(Library)]
    public static partial long H5Screate_simple(int rank, [In] ulong[] shape, nint largestShape);

    [LibraryImport(Library)]
    public static partial int H5Sselect_none(long space);

    [LibraryImport(Library)]
    public static partial int H5Sselect_hyperslab(
        long space, int operation, [In] ulong[] start, nint stride, [In] ulong[] count, nint block);

    [LibraryImport(Library)]
    public static partial long H5Tcopy(long type);

    [LibraryImport(Library)]
    public static partial int H5Tset_size(long type, nint bytes);

    [LibraryImport(Library)]
    public static partial long H5Tvlen_create(long element);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int H5Rcreate(long* reference, long file, string name, int kind, long space);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Acreate2(long owner, string name, long type, long space, long creation, long access);

    [LibraryImport(Library)]
    public static partial int H5Awrite(long attribute, long type, void* value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Dcreate2(
        long file, string name, long type, long space, long link, long creation, long access);

    [LibraryImport(Library)]
    public static partial int H5Dwrite(
        long dataset, long type, long memorySpace, long fileSpace, long transfer, void* values);

    /// <summary>H5E_error2_t: an entry of the stack of errors.</summary>
    public readonly record struct Error(
        long Class, long Major, long Minor, uint Line, nint Function, nint File, nint Description);

    /// <summary>hvl_t: a value of variable length.</summary>
    public readonly record struct Sequence(nint Length, nint Start);
}
