using System.Runtime.InteropServices;
using System.Text;
using ClusterFlow.Decomposition;
using ClusterFlow.Decomposition.Mpi;
using static ClusterFlow.IO.Hdf5.Hdf5Calls;

namespace ClusterFlow.IO.Hdf5;

/// <summary>
/// Writes one file from all ranks, collectively through MPI-IO. After an error the other ranks may be waiting inside
/// the library, so the file cannot be closed and the job must be aborted.
/// </summary>
internal sealed unsafe class ParallelWriter : IHdf5Writer
{
    /// <summary>
    /// Below this many values, agreeing on a collective transfer takes longer than the ranks' own writes.
    /// </summary>
    private const long SmallField = 1 << 16;

    private readonly Dictionary<string, (long Dataset, long Space)> datasets = [];
    private readonly Stack<long> open = [];
    private readonly Hdf5Library library;
    private readonly string path;
    private readonly FileLayout layout;
    private readonly long file;
    private readonly long links;
    private readonly long creation;
    private readonly long transfer;

    public ParallelWriter(string path, FileLayout layout, MpiCommunicator ranks)
    {
        this.path = path;
        this.layout = layout;
        library = Hdf5Library.For(ranks.Library);
        long access = PropertyList("FILE_ACCESS");
        Check(H5Pset_fapl_mpio(access, ranks.Constants.World, ranks.Constants.NoInfo));
        links = PropertyList("LINK_CREATE");
        Check(H5Pset_create_intermediate_group(links, 1));
        creation = PropertyList("DATASET_CREATE");
        Check(H5Pset_fill_time(creation, NeverFill));
        transfer = PropertyList("DATASET_XFER");
        Check(H5Pset_dxpl_mpio(transfer, Collective));

        file = CreateFile(access);
        WriteAttributes(layout.Integers);
        WriteAttributes(layout.Reals);
        foreach (var (name, values) in layout.Arrays)
        {
            WriteWhole(name, values, [(ulong)values.Length], ranks);
        }

        foreach (var (name, value) in layout.Scalars)
        {
            WriteWhole(name, new[] { value }, shape: [], ranks);
        }

        foreach (var (name, size) in layout.Fields)
        {
            Create(name, TypeOf(layout.SinglePrecision ? typeof(float) : typeof(double)), FileLayout.Shape(size));
        }

        WriteTexts();
        AttachScales();
    }

    public void Write<T>(string field, Box box, T[] values)
        where T : unmanaged
    {
        var (dataset, space) = datasets[field];
        ulong[] shape = FileLayout.Shape(box.IsEmpty ? new Index3(1, 1, 1) : box.Size);
        long memory = SpaceOf(shape);
        if (box.IsEmpty)
        {
            Check(H5Sselect_none(memory));
            Check(H5Sselect_none(space));
        }
        else
        {
            Check(H5Sselect_hyperslab(space, ReplaceSelection, FileLayout.Shape(box.Start), 0, shape, 0));
        }

        long mode = layout.Fields[field].Volume < SmallField ? Default : transfer;
        fixed (T* start = &MemoryMarshal.GetArrayDataReference(values))
        {
            Check(H5Dwrite(dataset, TypeOf(typeof(T)), memory, space, mode, start));
        }
    }

    public void Close()
    {
        while (open.TryPop(out long identifier))
        {
            Check(H5Idec_ref(identifier));
        }

        Check(H5Fflush(file, WholeFile));
        Check(H5Fclose(file));
    }

    public void Dispose()
    {
    }

    private long CreateFile(long access)
    {
        long made = H5Fcreate(path, Truncate, Default, access);
        if (made < 0 && path.Contains(':'))
        {
            // ROMIO takes whatever stands before a colon for the name of a file system, and OMPIO does not.
            made = H5Fcreate($"ufs:{path}", Truncate, Default, access);
        }

        // Rank 0 has just had room for the whole file there, so the disk is not the cause.
        return made >= 0 ? made : throw new IOException(
            $"MPI-IO cannot create {path} ({Hdf5Library.LastError()}). Is the folder shared by all nodes, and does " +
            "MPI have an I/O layer that OMPI_MCA_io does not rule out?");
    }

    private void WriteAttributes<T>(Dictionary<string, T> attributes)
        where T : unmanaged
    {
        foreach (var (name, value) in attributes)
        {
            WriteAttribute(file, name, TypeOf(typeof(T)), shape: [], [value]);
        }
    }

    private void WriteTexts()
    {
        long type = Keep(H5Tcopy(library.Identifier("H5T_C_S1")));
        Check(H5Tset_size(type, FileLayout.TextBytes));
        foreach (var (dataset, name, text) in layout.Texts)
        {
            byte[] bytes = Encoding.ASCII.GetBytes(text.PadRight(FileLayout.TextBytes, '\0'));
            WriteAttribute(datasets[dataset].Dataset, name, type, shape: [], bytes);
        }
    }

    private void AttachScales()
    {
        long type = Keep(H5Tvlen_create(library.Identifier("H5T_STD_REF_OBJ")));
        long* references = stackalloc long[3];
        foreach (var (field, scales) in layout.Scales)
        {
            var lists = new Sequence[3];
            for (int axis = 0; axis < 3; axis++)
            {
                Check(H5Rcreate(references + axis, file, scales[axis], ObjectReference, space: -1));
                lists[axis] = new Sequence(1, (nint)(references + axis));
            }

            WriteAttribute(datasets[field].Dataset, FileLayout.ScalesAttribute, type, [3], lists);
        }
    }

    private void WriteAttribute<T>(long owner, string name, long type, ulong[] shape, T[] values)
        where T : unmanaged
    {
        fixed (T* start = values)
        {
            Check(H5Awrite(Keep(H5Acreate2(owner, name, type, SpaceOf(shape), Default, Default)), type, start));
        }
    }

    private void WriteWhole(string name, Array values, ulong[] shape, MpiCommunicator ranks)
    {
        long type = TypeOf(values.GetType().GetElementType()!);
        long dataset = Create(name, type, shape);
        fixed (byte* start = &MemoryMarshal.GetArrayDataReference(values))
        {
            Check(ranks.Rank == 0 ? H5Dwrite(dataset, type, Default, Default, Default, start) : 0);
        }
    }

    private long Create(string name, long type, ulong[] shape)
    {
        long space = SpaceOf(shape);
        datasets[name] = (Keep(H5Dcreate2(file, name, type, space, links, creation, Default)), space);
        return datasets[name].Dataset;
    }

    private long SpaceOf(ulong[] shape) =>
        Keep(shape.Length == 0 ? H5Screate(ScalarSpace) : H5Screate_simple(shape.Length, shape, 0));

    private long TypeOf(Type type) => library.Identifier(Type.GetTypeCode(type) switch
    {
        TypeCode.Double => "H5T_NATIVE_DOUBLE",
        TypeCode.Single => "H5T_NATIVE_FLOAT",
        TypeCode.Int64 => "H5T_NATIVE_INT64",
        TypeCode.Byte => "H5T_NATIVE_UINT8",
        _ => throw new ArgumentException($"{type} has no place in our files.", nameof(type)),
    });

    private long PropertyList(string kind) => Keep(H5Pcreate(library.Identifier($"H5P_CLS_{kind}_ID")));

    private long Keep(long identifier)
    {
        open.Push(Check(identifier));
        return identifier;
    }

    private long Check(long result) => result >= 0 ? result : throw new IOException(
        $"HDF5 cannot write {path} ({Hdf5Library.LastError()}). Is the disk or the quota full?");
}
