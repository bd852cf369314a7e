using System.Text;
using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Hdf5;

/// <summary>
/// Lays out fields with their axes, time and units, as netCDF-4 and the CF conventions have them, so that tools such as
/// xarray know what they hold. The scales lack HDF5's list of the fields that use them, which no reader needs and
/// PureHDF cannot write.
/// </summary>
internal sealed class LabelledGroup
{
    private static readonly string[] Coordinates = ["x", "y", "z"];

    private readonly FileLayout layout;
    private readonly string prefix;
    private readonly Index3 size;
    private readonly bool isCurved;

    /// <summary>Adds the axes and the time.</summary>
    /// <param name="layout">That of the file.</param>
    /// <param name="name">That of the group, or null for the root.</param>
    /// <param name="centres">The positions along each of the three axes: in m, or on a curved grid from 0 to 1.</param>
    /// <param name="time">In s.</param>
    /// <param name="isCurved">Whether the first field brings the fields x, y and z along.</param>
    public LabelledGroup(
        FileLayout layout, string? name, IReadOnlyList<double[]> centres, double time, bool isCurved = false)
    {
        (this.layout, this.isCurved) = (layout, isCurved);
        prefix = name is null ? "" : $"{name}/";
        size = new Index3(centres[0].Length, centres[1].Length, centres[2].Length);
        foreach (var (axis, positions) in Scales.Zip(centres))
        {
            layout.Arrays[prefix + axis] = positions;
            Label(axis, "CLASS", "DIMENSION_SCALE");
            Label(axis, "NAME", axis);
            Label(axis, "units", isCurved ? "1" : "m");
        }

        layout.Scalars[prefix + "time"] = time;
        Label("time", "units", "s");
    }

    /// <summary>The names of a curved grid's axes.</summary>
    public static IReadOnlyList<string> CurvedScales { get; } = ["s1", "s2", "s3"];

    private IReadOnlyList<string> Scales => isCurved ? CurvedScales : Coordinates;

    /// <summary>What <c>centres</c> is for a whole grid.</summary>
    public static double[][] CentresOf(Grid grid) => [.. Enumerable.Range(0, 3)
        .Select(axis => (grid.Mapping is null ? grid[axis] : new Axis(grid[axis].Cells, 0, 1)).Centres())];

    /// <summary>Adds a field that spans the axes. Its units are spelt as in UDUNITS, such as "kg m-3".</summary>
    public void AddField(string name, string units)
    {
        foreach (string coordinate in Coordinates.Where(axis => isCurved && !layout.Fields.ContainsKey(prefix + axis)))
        {
            Span(coordinate, "m");
        }

        Span(name, units);
        Label(name, "coordinates", isCurved ? "time x y z" : "time");
    }

    private void Span(string name, string units)
    {
        layout.Fields[prefix + name] = size;
        layout.Scales[prefix + name] = [.. Scales.Reverse().Select(axis => prefix + axis)];
        Label(name, "units", units);
    }

    private void Label(string dataset, string attribute, string text) => layout.Texts.Add(
        text.Length < FileLayout.TextBytes && Ascii.IsValid(text)
            ? (prefix + dataset, attribute, text)
            : throw new ArgumentException($"'{text}' is not ASCII, or too long for an attribute.", nameof(text)));
}
