using ClusterFlow.Decomposition;
using ClusterFlow.IO.Hdf5;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace ClusterFlow.IO.Initial;

/// <summary>The datasets in the root of anybody's HDF5 file. Every fault is a <see cref="SetupException"/>.</summary>
internal sealed class StoredFile : IDisposable
{
    private readonly ReadAheadFile stream;
    private readonly NativeFile file;
    private readonly Dictionary<string, StoredArray> opened = [];

    static StoredFile() => H5Filter.Register(new LzfFilter());

    public StoredFile(string path)
    {
        stream = Directory.Exists(path) ? throw new SetupException("This is a folder. Name one of the .h5 files in it.")
            : !File.Exists(path) ? throw new SetupException("There is no such file.")
            : Guarded("It cannot be opened.", () => new ReadAheadFile(path));
        try
        {
            const string NotHdf5 = "This is no HDF5 file, or it is damaged.";
            file = Guarded(NotHdf5, () => H5File.Open(stream));
            Names = Guarded(NotHdf5, () => file.Children().OfType<IH5Dataset>().Select(item => item.Name).ToList());
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>A checkpoint has amounts per unit volume, and the positions of faces.</summary>
    public bool IsCheckpoint => Has("total_energy") && Has("faces_x");

    public StoredArray this[string name] => opened.TryGetValue(name, out var array) ? array
        : opened[name] = Has(name)
            ? Guarded($"{name} cannot be read.", () => new StoredArray(name, (NativeDataset)file.Dataset(name), stream))
            : throw Lacks($"no dataset {name}", "");

    public bool Has(string name) => Names.Contains(name);

    /// <summary>The refusal of a file without something, which lists what it has.</summary>
    public SetupException Lacks(string what, string advice) => new(
        $"It has {what}. {advice}" + (Names.Count == 0
            ? "Its root has no datasets; those in groups are not read."
            : $"Its datasets are {string.Join(", ", Names.Order(StringComparer.Ordinal).Select(Spelling.Quoted))}."));

    public void Dispose()
    {
        file.Dispose();
        stream.Dispose();
    }

    private static T Guarded<T>(string fault, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (OutOfMemoryException or SetupException))
        {
            // The reader throws all kinds of exception at a broken file.
            throw new SetupException($"{fault} {error.Message}", error);
        }
    }
}
