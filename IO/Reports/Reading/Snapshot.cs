using System.Globalization;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.IO.Results;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>A file of fields, of which only what is asked for is read: a snapshot, means or a checkpoint.</summary>
/// <param name="path">Of the file.</param>
/// <param name="problem">That of the run, which a checkpoint needs.</param>
internal sealed class Snapshot(string path, Problem? problem) : IDisposable
{
    private readonly Hdf5Reader file = new(path);

    public double Time => file.Real("time");

    public bool IsCheckpoint => file.Has("faces_x");

    public bool IsMean => file.Has(MeanFieldsFile.AveragingTime);

    /// <summary>The fields that cover the whole grid.</summary>
    public IReadOnlyList<string> Fields => field ??= [.. FieldsIn("")];

    /// <summary>Of those; null if the file has only slices.</summary>
    public Index3? Size => Fields is [var first, ..] ? file.SizeOf(first) : null;

    private CheckpointFields? Derived => field ??= IsCheckpoint ? new CheckpointFields(path, problem!) : null;

    private bool HasPoints => file.Has("s1");

    /// <summary>All of a flat grid, and the run's slices; without either, the middle plane along z.</summary>
    public IReadOnlyList<Cut> Cuts(Func<string, bool>? isWanted = null) =>
    [
        .. file.Groups.Concat(Size is { Z: 1 } ? [""] : []).Order(StringComparer.Ordinal).DefaultIfEmpty("")
            .Select(group => CutOf(group, isWanted)),
    ];

    /// <summary>A box of a field of either precision, x fastest.</summary>
    public double[] Read(string field, Box box) =>
        Derived?.Compute(field, dataset => Stored(dataset, box)) ?? Stored(field, box);

    /// <summary>Those of some fields that the file has.</summary>
    public OrderedDictionary<string, double[]> Read(IEnumerable<string> fields, Box box) =>
        new(fields.Intersect(Fields).Select(name => KeyValuePair.Create(name, Read(name, box))));

    public void Dispose() => file.Dispose();

    private IEnumerable<string> FieldsIn(string group) => Derived?.Names ?? file.Fields(group.Length > 0 ? group : "/");

    private double[] Stored(string dataset, Box box)
    {
        T[] As<T>()
        {
            var values = new T[box.Size.Volume];
            file.Read(dataset, box, values);
            return values;
        }

        return file.BytesPerValue(dataset) == sizeof(float)
            ? Array.ConvertAll(As<float>(), value => (double)value)
            : As<double>();
    }

    private double[] CentresIn(string group, int axis) => !IsCheckpoint
        ? file.Array<double>(HasPoints ? $"{group}/s{axis + 1}" : $"{group}/{"xyz"[axis]}")
        : problem!.Grid[axis].Cells == file.SizeOf("density")[axis]
            ? problem.Grid[axis].Centres()
            : throw new InvalidDataException("Its grid is not that of the case.");

    private Cut CutOf(string group, Func<string, bool>? isWanted)
    {
        double[][] centres = [.. Enumerable.Range(0, 3).Select(axis => CentresIn(group, axis))];
        var box = new Box(default, new Index3(centres[0].Length, centres[1].Length, centres[2].Length));
        if (centres.All(along => along.Length > 1))
        {
            box = box.With(2, box.Size.Z / 2, box.Size.Z / 2 + 1);
            centres[2] = [centres[2][box.Start.Z]];
        }

        string In(string dataset) => group.Length > 0 ? $"{group}/{dataset}" : dataset;
        var fields = FieldsIn(group).Where(isWanted ?? (_ => true)).Order(StringComparer.Ordinal);
        var cut = new Cut(
            [.. centres.Select(along => IsMean && along.Length == 1 ? [] : along)],
            new(fields.Select(name => KeyValuePair.Create(name, Read(In(name), box)))))
        {
            Start = group.Split('_') is [_, [var axis], var index]
                ? Index3.Along(axis - 'x', int.Parse(index, CultureInfo.InvariantCulture))
                : box.Start,
        };
        if (HasPoints)
        {
            double[][] along = [.. "xyz".Select(name => Stored(In($"{name}"), box))];
            return cut with { Curved = [.. along[0].Select((_, cell) => Point.Of(k => along[k][cell]))] };
        }

        return problem?.Grid is { Mapping: not null } grid
            ? cut with { Curved = Array.ConvertAll(cut.Points, grid.PointAt) }
            : cut;
    }
}
