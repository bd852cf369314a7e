using System.Xml;
using System.Xml.Linq;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.IO.Output;

namespace ClusterFlow.IO.Results;

/// <summary>Describes files with a snapshot's layout in XDMF 2, for ParaView and VisIt.</summary>
internal static class Xdmf
{
    /// <summary>The fields whose components are also shown as one vector.</summary>
    private static readonly string[] Vectors = ["velocity", "favre_velocity", "vorticity"];

    /// <summary>Describes the root of a single HDF5 file.</summary>
    public static void Write(string path, string hdf5Path, string title)
    {
        using var reader = new Hdf5Reader(hdf5Path);
        string file = Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(path))!, hdf5Path);
        Save(path, title, GridOf(reader, file, "/"));
    }

    public static void Save(string path, string title, XElement grid)
    {
        string text = string.Concat(title.Where(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c)));
        var heading = new XElement("Information", Named("title"), new XAttribute("Value", text));
        var root = new XElement("Xdmf", new XAttribute("Version", "2.0"), new XElement("Domain", heading, grid));
        Disk.Replace(path, $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root}\n");
    }

    /// <summary>A time series that has no grids yet.</summary>
    public static XElement Series(string name) => new(
        "Grid", Named(name), new XAttribute("GridType", "Collection"), new XAttribute("CollectionType", "Temporal"));

    /// <summary>The values sit on the nodes of a mesh through the cell centres.</summary>
    public static XElement GridOf(Hdf5Reader reader, string file, string group)
    {
        string prefix = group == "/" ? "/" : $"/{group}/";
        var fields = reader.Fields(group).Order(StringComparer.Ordinal).ToList();
        Index3 size = reader.SizeOf(prefix + fields[0]);
        string shape = $"{size.Z} {size.Y} {size.X}";

        XElement Data(string dataset, string dimensions) => new(
            "DataItem",
            new XAttribute("Dimensions", dimensions),
            new XAttribute("NumberType", "Float"),
            new XAttribute("Precision", reader.BytesPerValue(prefix + dataset)),
            new XAttribute("Format", "HDF"),
            $"{file}:{prefix}{dataset}");

        IEnumerable<XElement> Components(string vector) =>
            "xyz".Select(axis => $"{vector}_{axis}").TakeWhile(fields.Contains).Select(name => Data(name, shape));

        var (topology, geometry) = reader.IsCurved ? ("3DSMesh", "X_Y_Z") : ("3DRectMesh", "VXVYVZ");
        string ShapeOf(int axis) => reader.IsCurved ? shape : $"{size[axis]}";

        // VTK's reader crashes if it has to join single values.
        var vectors = Vectors.Where(vector => size.Volume > 1 && Components(vector).Any());
        return new XElement(
            "Grid",
            Named(Path.GetFileNameWithoutExtension(file)),
            new XAttribute("GridType", "Uniform"),
            new XElement("Time", new XAttribute("Value", reader.Real("time"))),
            new XElement("Topology", new XAttribute("TopologyType", topology), new XAttribute("Dimensions", shape)),
            new XElement(
                "Geometry",
                new XAttribute("GeometryType", geometry),
                Enumerable.Range(0, 3).Select(axis => Data($"{"xyz"[axis]}", ShapeOf(axis)))),
            fields.Select(field => OnNodes(field, "Scalar", Data(field, shape))),
            vectors.Select(vector => OnNodes(vector, "Vector", Joined([.. Components(vector)], shape))));
    }

    /// <summary>Readers take only vectors of three components, so those along absent axes are made zero.</summary>
    private static XElement Joined(XElement[] components, string shape)
    {
        var terms = Enumerable.Range(0, 3).Select(axis => axis < components.Length ? $"${axis}" : "0 * $0");
        return new XElement(
            "DataItem",
            new XAttribute("ItemType", "Function"),
            new XAttribute("Function", $"JOIN({string.Join(", ", terms)})"),
            new XAttribute("Dimensions", $"{shape} 3"),
            components);
    }

    private static XElement OnNodes(string name, string type, XElement data) =>
        new("Attribute", Named(name), new XAttribute("AttributeType", type), new XAttribute("Center", "Node"), data);

    private static XAttribute Named(string name) => new("Name", name);
}
