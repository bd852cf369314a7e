using System.Text;
using ClusterFlow.Decomposition;

namespace ClusterFlow.IO.Hdf5;

/// <summary>
/// Lays out fields with their axes, time and units, as netCDF-4 and the CF conventions have them, so that tools such as
/// xarray know what they hold. The scales lack HDF5's list of the fields that use them, which no reader needs and
/// PureHDF cannot write.
/// </summary>
internal sealed class LabelledGroup
{
    private readonly FileLayout layout;
    private readonly string prefix;
    private readonly Index3 size;

    /// <summary>Adds the datasets x, y, z and time.</summary>
    /// <param name="layout">That of the file.</param>
    /// <param name="name">That of the group, or null for the root.</param>
    /// <param name="centres">The positions along each of the three axes, in m.</param>
    /// <param name="time">In s.</param>
    public LabelledGroup(FileLayout layout, string? name, IReadOnlyList<double[]> centres, double time)
    {
        this.layout = layout;
        prefix = name is null ? "" : $"{name}/";
        size = new Index3(centres[0].Length, centres[1].Length, centres[2].Length);
        foreach (var (axis, positions) in "xyz".Select(char.ToString).Zip(centres))
        {
            layout.Arrays[prefix + axis] = positions;
            Label(axis, "CLASS", "DIMENSION_SCALE");
            Label(axis, "NAME", axis);
            Label(axis, "units", "m");
        }

        layout.Scalars[prefix + "time"] = time;
        Label("time", "units", "s");
    }

    /// <summary>Adds a field that spans the axes. Its units are spelt as in UDUNITS, such as "kg m-3".</summary>
    public void AddField(string name, string units)
    {
        layout.Fields[prefix + name] = size;
        layout.Scales[prefix + name] = [prefix + "z", prefix + "y", prefix + "x"];
        Label(name, "units", units);
        Label(name, "coordinates", "time");
    }

    private void Label(string dataset, string attribute, string text) => layout.Texts.Add(
        text.Length < FileLayout.TextBytes && Ascii.IsValid(text)
            ? (prefix + dataset, attribute, text)
            : throw new ArgumentException($"'{text}' is not ASCII, or too long for an attribute.", nameof(text)));
}
