using System.Reflection;
using ClusterFlow.Decomposition;
using PureHDF;
using PureHDF.Selections;

namespace ClusterFlow.IO.Hdf5;

/// <summary>The writer of a single process, which needs no native library.</summary>
internal sealed class SerialWriter : IHdf5Writer
{
    private readonly Dictionary<string, H5Dataset> datasets = [];
    private readonly RowStream stream;
    private readonly H5NativeWriter writer;

    public SerialWriter(string path, FileLayout layout)
    {
        var file = new H5File();
        foreach (var (name, value) in layout.Integers)
        {
            file.Attributes[name] = value;
        }

        foreach (var (name, value) in layout.Reals)
        {
            file.Attributes[name] = value;
        }

        LayOutDatasets(layout);
        foreach (var (name, dataset) in datasets)
        {
            Add(file, name, dataset);
        }

        stream = new RowStream(path);
        var options = new H5WriteOptions(DefaultStringLength: FileLayout.TextBytes, PreferCompactDatasetLayout: false);
        writer = Unwrapped(() => file.BeginWrite(stream, options));
    }

    public void Write<T>(string field, Box box, T[] values)
        where T : unmanaged
    {
        if (!box.IsEmpty)
        {
            Unwrapped(() =>
            {
                var source = new HyperslabSelection(0, (ulong)box.Size.Volume);
                writer.Write((H5Dataset<T[]>)datasets[field], values, source, Hdf5Reader.Selection(box));
                return box;
            });
        }
    }

    public void Close()
    {
        writer.Dispose();
        stream.Flush(flushToDisk: true);
    }

    public void Dispose() => stream.Dispose();

    private static void Add(H5Group group, string name, H5Dataset dataset)
    {
        if (name.Split('/', 2) is [var child, var rest])
        {
            group.TryAdd(child, new H5Group());
            Add((H5Group)group[child], rest, dataset);
        }
        else
        {
            group[name] = dataset;
        }
    }

    /// <summary>PureHDF calls itself by reflection, which wraps the disk's errors.</summary>
    private static T Unwrapped<T>(Func<T> write)
    {
        try
        {
            return write();
        }
        catch (TargetInvocationException error) when (error.GetBaseException() is IOException cause)
        {
            throw new IOException(cause.Message, cause);
        }
    }

    private void LayOutDatasets(FileLayout layout)
    {
        foreach (var (name, values) in layout.Arrays)
        {
            datasets[name] = new H5Dataset(values);
        }

        foreach (var (name, value) in layout.Scalars)
        {
            datasets[name] = new H5Dataset(value);
        }

        foreach (var (name, size) in layout.Fields)
        {
            ulong[] shape = FileLayout.Shape(size);
            datasets[name] = layout.SinglePrecision ? new H5Dataset<float[]>(shape) : new H5Dataset<double[]>(shape);
        }

        foreach (var (dataset, name, text) in layout.Texts)
        {
            datasets[dataset].Attributes[name] = text;
        }

        foreach (var (field, scales) in layout.Scales)
        {
            datasets[field].Attributes[FileLayout.ScalesAttribute] =
                Array.ConvertAll(scales, scale => new[] { new H5ObjectReference(datasets[scale]) });
        }
    }

    /// <summary>PureHDF seeks before each row, and even a seek to the same place would empty the buffer.</summary>
    private sealed class RowStream(string path)
        : FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.Read, bufferSize: 1 << 18)
    {
        public override long Seek(long offset, SeekOrigin origin) =>
            origin == SeekOrigin.Begin && offset == Position ? offset : base.Seek(offset, origin);
    }
}
