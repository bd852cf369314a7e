using ClusterFlow.Decomposition;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace ClusterFlow.IO.Hdf5;

/// <summary>
/// Reads the files of both writers. Each rank reads its own part by itself, so that a damaged file cannot leave some
/// ranks waiting for others.
/// </summary>
internal sealed class Hdf5Reader : IDisposable
{
    private readonly ReadAheadFile stream;
    private readonly NativeFile file;

    public Hdf5Reader(string path)
    {
        stream = new ReadAheadFile(path);
        try
        {
            file = H5File.Open(stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>The names of the groups in the root.</summary>
    public IEnumerable<string> Groups => file.Children().OfType<IH5Group>().Select(group => group.Name);

    /// <summary>Whether it is laid out as a curved grid's snapshot, with x, y and z in the fields' shape.</summary>
    public bool IsCurved => file.LinkExists(LabelledGroup.CurvedScales[0]);

    public static HyperslabSelection Selection(Box box) =>
        new(rank: 3, starts: FileLayout.Shape(box.Start), blocks: FileLayout.Shape(box.Size));

    /// <summary>Whether the root has an attribute or a dataset of this name.</summary>
    public bool Has(string name) => file.AttributeExists(name) || file.LinkExists(name);

    public long Integer(string attribute) => file.Attribute(attribute) is var found && found.Type.Size == sizeof(int)
        ? found.Read<int>()
        : found.Read<long>();

    public double Real(string attribute) => file.Attribute(attribute).Read<double>();

    /// <summary>An attribute of a dataset.</summary>
    public string Text(string dataset, string attribute) => file.Dataset(dataset).Attribute(attribute).Read<string>();

    /// <summary>How many dimension scales a dataset has.</summary>
    public int CountScales(string dataset) => file.Dataset(dataset).Attribute(FileLayout.ScalesAttribute)
        .Read<NativeObjectReference1[][]>().Sum(scales => scales.Length);

    /// <summary>The whole of a small dataset.</summary>
    public T[] Array<T>(string dataset) => file.Dataset(dataset).Read<T[]>();

    /// <summary>The three-dimensional datasets but for coordinates, in a group or with "/" in the root.</summary>
    public IEnumerable<string> Fields(string group) => file.Group(group).Children().OfType<IH5Dataset>()
        .Where(dataset => dataset.Space.Rank == 3 && dataset.Name is not ("x" or "y" or "z"))
        .Select(dataset => dataset.Name);

    public Index3 SizeOf(string field) => file.Dataset(field).Space.Dimensions is [var z, var y, var x]
        ? new Index3((int)x, (int)y, (int)z)
        : throw new InvalidDataException($"{field} is not a field.");

    public int BytesPerValue(string field) => file.Dataset(field).Type.Size;

    /// <summary>
    /// Fills the start of an array with a box of a field, x fastest. The type must be the stored one.
    /// </summary>
    public void Read<T>(string field, Box box, T[] values)
    {
        var dataset = file.Dataset(field);
        var target = new HyperslabSelection(0, (ulong)box.Size.Volume);
        stream.InStretches(
            Stretch(dataset, box), () => dataset.Read(values, Selection(box), target, [(ulong)values.Length]));
    }

    /// <summary>Fills this rank's part of a field from the dataset of its name.</summary>
    public void Load(ILocalField field)
    {
        var slabs = new Slabs(field.Part);
        var values = new double[slabs.MostValues];
        foreach (var slab in slabs.All())
        {
            Read(field.Name, slab, values);
            for (int z = slab.Start.Z; z < slab.End.Z; z++)
            {
                field.Write(z - field.Part.Start.Z, values.AsSpan((z - slab.Start.Z) * slabs.Plane, slabs.Plane));
            }
        }
    }

    public void Dispose() => file.Dispose();

    /// <summary>How many bytes of a box lie side by side in the file. PureHDF reads a chunk whole anyway.</summary>
    private static long Stretch(IH5Dataset dataset, Box box) =>
        dataset.Layout.Class == H5DataLayoutClass.Contiguous && dataset.Space.Dimensions is [_, var rows, var width]
            ? dataset.Type.Size * (box.Size.X < (long)width ? box.Size.X
                : box.Size.Y < (long)rows ? (long)box.Size.X * box.Size.Y
                : box.Size.Volume)
            : 0;
}
