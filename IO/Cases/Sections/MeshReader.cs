using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.IO.Meshes;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Symbolic;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>grid.file</c>. A mesh that is one plane, or its extrusion along z, is kept as a plane.</summary>
internal static class MeshReader
{
    /// <summary>Coordinates that differ by less than this share of the mesh's size are the same.</summary>
    private const double RoundOff = 1e-10;

    /// <summary>Layers that are even to this share of their thickness are even but for rounding.</summary>
    private const double Unevenness = 1e-3;

    /// <param name="section">The grid's.</param>
    /// <param name="cells">The counts that the case gives, if it gives any.</param>
    /// <param name="folder">The path is relative to it.</param>
    public static Grid Read(Entry section, int[]? cells, string folder)
    {
        var entry = section["file"];
        string path = entry.Text() is "" ? throw entry.Expected("the path of a Plot3D file") : entry.FilePath(folder);
        var (counts, points) = entry.Blame(() => Plot3DFile.Read(path));
        int[] own = [.. new[] { counts.X - 1, counts.Y - 1, counts.Z - 1 }.Where(count => count > 0)];
        if (own.Length < 2)
        {
            throw entry.Fault($"Its {counts.X} x {counts.Y} x {counts.Z} points are no more than a line.");
        }

        if (cells is not null && cells.Length != own.Length)
        {
            throw section["cells"].Fault($"The mesh has {own.Length} axes. Give as many counts, or drop cells.");
        }

        Axis[] axes = [.. (cells ?? own).Select(count => new Axis(count, 0, 1) { IsCurved = true })];
        var plane = new Index3(own[0] + 1, own[1] + 1, 1);
        double slack = RoundOff * points.Max(point => (point - points[0]).Length);
        NodeMapping mapping;
        if (own.Length == 2)
        {
            mapping = new(plane, Flattened(points, slack, entry));
        }
        else if (Extrusion(points, (int)plane.Volume, slack) is { } straight)
        {
            mapping = new(plane, [.. points.Take((int)plane.Volume).Select(point => point.With(2, 0))]);
            axes[2] = straight with { Cells = axes[2].Cells };
        }
        else
        {
            mapping = new(counts, points);
        }

        entry.Rewrite(Path.GetFullPath(path));
        return new(axes) { Mapping = mapping };
    }

    /// <summary>The two coordinates that vary become x and y.</summary>
    private static Point[] Flattened(Point[] points, double slack, Entry entry)
    {
        int across = Enumerable.Range(0, 3).LastOrDefault(
            axis => Array.TrueForAll(points, point => Math.Abs(point[axis] - points[0][axis]) <= slack), -1);
        if (across < 0)
        {
            throw entry.Fault("The mesh is one sheet of points, but none of x, y and z is constant on it.");
        }

        var (first, second) = (across == 0 ? 1 : 0, across == 2 ? 1 : 2);
        if (across != 2)
        {
            entry.Warn($"The mesh's {"xyz"[first]} and {"xyz"[second]} are taken as the flow's x and y.");
        }

        return Array.ConvertAll(points, point => new Point(point[first], point[second], 0));
    }

    /// <summary>The z axis, if each layer of points is the first, moved up along it.</summary>
    private static Axis? Extrusion(Point[] points, int layer, double slack)
    {
        double[] z = [.. Enumerable.Range(0, points.Length / layer).Select(k => points[k * layer].Z)];
        if (!z.Zip(z.Skip(1)).All(pair => pair.First < pair.Second)
            || points.Where((point, k) => (point - points[k % layer].With(2, z[k / layer])).Length > slack).Any())
        {
            return null;
        }

        var even = new Axis(z.Length - 1, z[0], z[^1]);
        double[] shares = [.. z.Select((_, k) => (double)k / even.Cells)];
        return even.Faces().Zip(z, (a, b) => Math.Abs(a - b)).Max() <= Unevenness * even.Length / even.Cells
            ? even
            : even with { Stretching = Interpolant.Linear(shares, z).At(Symbols.GridFraction) };
    }
}
