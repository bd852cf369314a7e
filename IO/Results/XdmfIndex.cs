using System.Diagnostics;
using System.Xml;
using System.Xml.Linq;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.IO.Output;

namespace ClusterFlow.IO.Results;

/// <summary>
/// The XDMF time series of a run's snapshots: one for the whole grid and one per slice. They are made from the files
/// themselves, so they stay right when the output settings change between restarts.
/// </summary>
internal sealed class XdmfIndex(OutputFolder folder, string title)
{
    private readonly Dictionary<string, XElement> series = [];
    private long nextSave;

    /// <summary>Whether the last additions have yet to be saved.</summary>
    private bool isStale;

    /// <summary>Lists the snapshots that the folder has, and names those that cannot be read.</summary>
    public void AddExisting(Action<string> warn)
    {
        foreach (long step in folder.Snapshots.Steps())
        {
            try
            {
                Describe(step);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // The reader throws all kinds of exception at a broken file.
                warn($"{folder.Snapshots[step]} cannot be read, and is left out of the XDMF series.");
            }
        }

        Save();
    }

    public void Add(long step)
    {
        Describe(step);
        if (Stopwatch.GetTimestamp() >= nextSave)
        {
            Save();
        }
    }

    public void Save()
    {
        long start = Stopwatch.GetTimestamp();
        foreach (var (name, grids) in series.Where(one => isStale && !Signatures.IsInTheWay(PathOf(one.Key))))
        {
            string text = string.Concat(title.Where(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c)));
            var heading = new XElement("Information", Named("title"), new XAttribute("Value", text));
            var root = new XElement("Xdmf", new XAttribute("Version", "2.0"), new XElement("Domain", heading, grids));
            Disk.Replace(PathOf(name), $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root}\n");
            grids.Remove();
        }

        // Rewriting a long series after each of many quick snapshots would take over the run.
        isStale = false;
        nextSave = start + 20 * (Stopwatch.GetTimestamp() - start);
    }

    private string PathOf(string name) => folder[$"{name}.xdmf"];

    private void Describe(long step)
    {
        using var reader = new Hdf5Reader(folder.Snapshots[step]);
        string file = Path.GetRelativePath(folder.Path, folder.Snapshots[step]);
        foreach (string group in reader.Groups.Prepend("/").Where(group => reader.Fields(group).Any()))
        {
            string name = group == "/" ? "snapshots" : group;
            series.TryAdd(name, new XElement(
                "Grid",
                Named(name),
                new XAttribute("GridType", "Collection"),
                new XAttribute("CollectionType", "Temporal")));
            series[name].Add(GridOf(reader, file, group));
            isStale = true;
        }
    }

    /// <summary>The values sit on the nodes of a mesh through the cell centres.</summary>
    private static XElement GridOf(Hdf5Reader reader, string file, string group)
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

        return new XElement(
            "Grid",
            Named(Path.GetFileNameWithoutExtension(file)),
            new XAttribute("GridType", "Uniform"),
            new XElement("Time", new XAttribute("Value", reader.Real("time"))),
            new XElement("Topology", new XAttribute("TopologyType", "3DRectMesh"), new XAttribute("Dimensions", shape)),
            new XElement(
                "Geometry",
                new XAttribute("GeometryType", "VXVYVZ"),
                Enumerable.Range(0, 3).Select(axis => Data($"{"xyz"[axis]}", $"{size[axis]}"))),
            fields.Select(field => new XElement(
                "Attribute",
                Named(field),
                new XAttribute("AttributeType", "Scalar"),
                new XAttribute("Center", "Node"),
                Data(field, shape))));
    }

    private static XAttribute Named(string name) => new("Name", name);
}
