using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Initial;

/// <summary>Where a file's values lie along one axis, and how they get from there to a grid's cells.</summary>
/// <param name="Name">x, y or z.</param>
/// <param name="Points">Rising or falling.</param>
/// <param name="Rounding">Of the points, relative to the largest.</param>
internal sealed record StoredAxis(string Name, double[] Points, double Rounding = 0)
{
    /// <summary>Positions that differ by less, relative to the axis's length, are the same.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>A period closes if the step across its end is within this factor of the steps beside that.</summary>
    private const double SeamRatio = 1.3;

    /// <summary>A last point so near a period after the first, as a share of the last step, repeats it.</summary>
    private const double RepeatShare = 0.01;

    /// <summary>Without coordinates, values lie at the centres that the axis would have with so many cells.</summary>
    public static StoredAxis Read(StoredFile file, string name, int count, Axis axis)
    {
        string dataset = file.IsCheckpoint ? $"faces_{name}" : name;
        if (count == 1 || !file.Has(dataset))
        {
            return new(name, (axis with { Cells = count }).Centres());
        }

        var stored = file[dataset];
        int wanted = file.IsCheckpoint ? count + 1 : count;
        if (stored.Count != wanted || stored.Shape.Max() != wanted)
        {
            throw new SetupException(
                $"{dataset} has the shape {stored.ShapeText}, but must list {wanted} positions, as the fields have " +
                $"{count} values along {name}. Their shape is read as (z, y, x).");
        }

        double[] points = Monotonic(dataset, stored.ReadAll());
        return new(name, file.IsCheckpoint ? CentresOf(points, axis) : points, stored.Rounding);
    }

    /// <exception cref="SetupException">They are not.</exception>
    public static double[] Monotonic(string dataset, double[] points)
    {
        int direction = points[1] > points[0] ? 1 : -1;
        return points.Zip(points.Skip(1), (a, b) => direction * (b - a)).All(step => step > 0 && double.IsFinite(step))
            ? points
            : throw new SetupException($"The positions in {dataset} must be finite, and rise or fall throughout.");
    }

    /// <summary>Whether each cell takes one of the values as it is.</summary>
    public bool Fits(Axis axis) => Points.Length == 1 || AreSame(Rising(), axis.Centres(), Rounding);

    /// <summary>From the file's indices to some of an axis's cells.</summary>
    /// <exception cref="SetupException">The points do not cover the axis.</exception>
    public Resampling To(Axis axis, int start, int end)
    {
        var resampling = Fits(axis)
            ? Resampling.Copying(Enumerable.Range(start, end - start).Select(cell => Math.Min(cell, Points.Length - 1)))
            : Interpolation(axis, start..end);
        int InFile(int index) => Points[0] > Points[^1] ? Points.Length - 1 - index : index;
        return resampling with { Sources = [.. resampling.Sources.Select(near => Array.ConvertAll(near, InFile))] };
    }

    private static bool AreSame(double[] a, double[] b, double rounding)
    {
        double allowed = Tolerance * (b[^1] - b[0]) + rounding * b.Max(Math.Abs);
        return a.Length == b.Length && a.Zip(b).All(pair => Math.Abs(pair.First - pair.Second) <= allowed);
    }

    /// <summary>A centre lies halfway between its faces in the uniform coordinate, and not in space.</summary>
    private static double[] CentresOf(double[] faces, Axis axis)
    {
        double[] numbers = [.. faces.Select((_, index) => (double)index)];
        var between = Resampling.Cubic(numbers, numbers[1..].Select(number => number - 0.5));
        return AreSame(faces, axis.Faces(), 0)
            ? axis.Centres()
            : [.. between.Sources.Zip(between.Weights, (near, all) => near.Zip(all, (i, w) => w * faces[i]).Sum())];
    }

    private double[] Rising() => [.. Points.Order()];

    private Resampling Interpolation(Axis axis, Range cells)
    {
        var (old, centres) = (Rising(), axis.Centres());
        var (firstStep, lastStep) = (old[1] - old[0], old[^1] - old[^2]);
        double seam = axis.IsPeriodic ? axis.Length - (old[^1] - old[0]) : double.NaN;
        bool repeats = Math.Abs(seam) <= RepeatShare * lastStep;
        bool closes = seam * SeamRatio >= Math.Min(firstStep, lastStep)
            && seam <= SeamRatio * Math.Max(firstStep, lastStep);
        return repeats || closes ? Resampling.Cubic(repeats ? old[..^1] : old, centres[cells], axis.Length)
            : centres[0] >= old[0] - firstStep && centres[^1] <= old[^1] + lastStep
                ? Resampling.Cubic(old, centres[cells])
            : throw new SetupException(
                $"Its points run from {Name} = {old[0]:G6} to {old[^1]:G6} m, which does not cover the grid's " +
                $"{axis.Min:G6} to {axis.Max:G6} m.");
    }
}
