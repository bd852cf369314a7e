using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Initial;

/// <summary>How the indices of a file's fields, which all have one shape, lie along x, y and z.</summary>
internal sealed class StoredLayout
{
    private static readonly string[] Names = ["x", "y", "z"];

    /// <summary>The axis of each index of a dataset, the slowest first.</summary>
    private readonly int[] axisOfIndex;
    private readonly StoredArray model;

    /// <param name="file">That holds the fields.</param>
    /// <param name="model">One of them.</param>
    /// <param name="grid">That they are meant for.</param>
    /// <exception cref="SetupException">The shape fits neither the coordinates nor the grid.</exception>
    public StoredLayout(StoredFile file, StoredArray model, Grid grid)
    {
        this.model = model;
        if (grid.Mapping is null && StoredShape.IsCurved(file))
        {
            throw new SetupException("It is of a curved grid, and the case's grid is a box.");
        }

        int rank = model.Shape.Length <= 3 ? model.Shape.Length : throw Misfit("but a field has at most three axes.");

        // With fewer than three axes, the coordinates tell which are meant.
        int[] placed = [.. Enumerable.Range(0, 3).Where(axis => file.Has(Names[axis]) && file[Names[axis]].Count > 1)];
        axisOfIndex = [.. (placed.Length == rank ? placed : Enumerable.Range(0, rank)).Reverse()];
        Size = axisOfIndex.Zip(model.Shape).Aggregate(new Index3(1, 1, 1), (size, a) => size.With(a.First, a.Second));
        if (Enumerable.Range(0, 3).Skip(grid.Dimensions).FirstOrDefault(axis => Size[axis] > 1) is > 0 and var extra)
        {
            throw Misfit($"which varies along {Names[extra]}, an axis that the grid lacks. It is read as (z, y, x).");
        }

        int[] guessed = [.. axisOfIndex.Where(axis => !file.IsCheckpoint && !placed.Contains(axis))];
        if (guessed.Any(axis => Size[axis] > 1 && Size[axis] != grid.Cells[axis]))
        {
            string cells = $"({string.Join(", ", axisOfIndex.Select(axis => grid.Cells[axis]))})";
            Doubt = IsTransposed(grid)
                ? throw Misfit($"but x is the last index, so the grid's is {cells}. Transpose the arrays.")
                : $"{model.Name} has the shape {model.ShapeText} and the grid {cells}. For lack of coordinates, the " +
                    "values are taken as the centres of that many cells in the same domain, and interpolated.";
        }

        Axes = [.. Names.Select((name, axis) => grid.Mapping is null || file.IsCheckpoint
            ? StoredAxis.Read(file, name, Size[axis], grid[axis])
            : OfCurvedGrid(file, axis, grid[axis]))];
        StoredShape.Check(file, this, grid);
    }

    /// <summary>The number of values along each axis. Where it is 1, they are extruded.</summary>
    public Index3 Size { get; }

    public IReadOnlyList<StoredAxis> Axes { get; }

    /// <summary>What has had to be assumed, if anything.</summary>
    public string? Doubt { get; }

    /// <summary>Whether a dataset has the fields' shape.</summary>
    public bool Spans(StoredArray dataset) => dataset.Shape.SequenceEqual(model.Shape);

    /// <summary>One value of such a dataset.</summary>
    public double ValueAt(StoredArray dataset, Index3 index)
    {
        Span<double> value = stackalloc double[1];
        dataset.Read(Array.ConvertAll(axisOfIndex, axis => index[axis]), [.. axisOfIndex.Select(_ => 1)], value);
        return value[0];
    }

    /// <exception cref="SetupException">The field has another shape.</exception>
    public void Check(StoredArray field)
    {
        if (!Spans(field))
        {
            throw new SetupException(
                $"{field.Name} has the shape {field.ShapeText}, but {model.Name} has {model.ShapeText}.");
        }
    }

    /// <summary>Reads whole x-lines of one plane, and refuses a value that is not finite.</summary>
    public void Read(StoredArray field, int z, Range rows, Span<double> values)
    {
        var (y, count) = rows.GetOffsetAndLength(Size.Y);
        int[] Indices(Index3 cell) => Array.ConvertAll(axisOfIndex, axis => cell[axis]);
        field.Read(Indices(new(0, y, z)), Indices(new(Size.X, count, 1)), values);
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new SetupException(
                    $"{field.Name}[{string.Join(", ", Indices(new(i % Size.X, y + i / Size.X, z)))}] is {values[i]}.");
            }
        }
    }

    /// <summary>Values are at the centres in s, and along a straight z where the first grid line has them.</summary>
    private StoredAxis OfCurvedGrid(StoredFile file, int number, Axis axis)
    {
        var (name, count) = (Names[number], Size[number]);
        if (axis.IsCurved || count == 1 || !file.Has(name) || !Spans(file[name]))
        {
            return axis.IsCurved
                ? new(name, (axis with { Cells = count }).Centres())
                : StoredAxis.Read(file, name, count, axis);
        }

        var line = Enumerable.Range(0, count).Select(k => ValueAt(file[name], Index3.Along(number, k)));
        return new(name, StoredAxis.Monotonic(name, [.. line]), file[name].Rounding);
    }

    /// <summary>Whether the shape is that of the grid's cells, in the order in which a case lists them.</summary>
    private bool IsTransposed(Grid grid) =>
        model.Shape.SequenceEqual(Enumerable.Reverse(axisOfIndex).Select(axis => grid.Cells[axis]));

    private SetupException Misfit(string reason) => new($"{model.Name} has the shape {model.ShapeText}, {reason}");
}
