using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>
/// Velocity fluctuations with given Reynolds stresses: <see cref="RandomModes"/> times the Cholesky factor of those
/// (Lund, Wu and Squires 1998, doi:10.1006/jcph.1998.5882).
/// </summary>
/// <param name="Velocity">For each axis, in position, time and perhaps the density.</param>
/// <param name="Formulas">The case's own.</param>
internal sealed record InflowTurbulence(IReadOnlyList<Expr> Velocity, IReadOnlyList<Formula> Formulas)
{
    /// <summary>With a length of fewer cells than this, the shortest eddies have under three each.</summary>
    private const double FewestCells = 2;

    /// <summary>The share by which rounded or interpolated stresses may exceed what a flow can have.</summary>
    private const double Slack = 0.01;

    private static readonly string[] StressKeys = ["xx", "yy", "zz", "xy", "xz", "yz"];

    public static IEnumerable<string> Paths => StressKeys.Select(key => $"stresses.{key}")
        .Concat(["intensity", "length", "speed", "seed"])
        .Select(key => $"turbulence.{key}");

    /// <param name="input">Of the inflow.</param>
    /// <param name="mean">Its velocity, or null if it does not give that.</param>
    /// <param name="state">What it gives of its state.</param>
    public static InflowTurbulence? Read(EndInput input, Expr[]? mean, GivenState state)
    {
        var section = input.End["turbulence"];
        if (!section.IsPresent)
        {
            return null;
        }

        if (section["stresses"].IsPresent == section["intensity"].IsPresent)
        {
            throw section.Fault("Give one of stresses, in m2/s2, and intensity, a share of the mean speed.");
        }

        double length = ReadLength(section["length"], input);
        double speed = section["speed"].IsPresent ? section["speed"].Positive() : MeanSpeed(input, mean, state);
        int seed = section["seed"].Seed();
        var (box, face) = Straightened(input);
        Expr[] Signals(Func<int, int, double> stress) =>
            new RandomModes(box, face, stress, seed).Signals(length, speed);
        if (input.Beside(section["intensity"], Sign.NotNegative) is { } intensity)
        {
            var rms = intensity.Value * (mean is null ? speed : Sqrt(Dot(mean, mean)));
            return new([.. Signals((i, j) => i == j ? 1 : 0).Select(signal => rms * signal)], [intensity]);
        }

        var given = ReadStresses(section["stresses"], input);
        Expr Stress(int i, int j) => given.GetValueOrDefault(Key(i, j))?.Value ?? 0;
        var factor = Cholesky(input.Grid.Dimensions, Stress);
        RefuseImpossible(section["stresses"], input, factor, Stress);
        var variance = FirstFlow.Values(Sum(factor.Select(row => Dot(row, row))), input.Points);
        var points = input.Points.Where((_, index) => double.IsFinite(variance[index])).ToList();
        var signals = Signals((i, j) => FirstFlow.Values(Dot(factor[i], factor[j]), points).Sum());
        return new([.. factor.Select(row => Dot(row, signals))], [.. given.Values]);
    }

    /// <summary>Eddies pass a curved face along the Cartesian axis that is nearest to its normal.</summary>
    private static (Grid Box, Face Face) Straightened(EndInput input)
    {
        var (grid, normal) = (input.Grid, input.Middle[3..]);
        int stream = Array.FindIndex(normal, part => Math.Abs(part) == normal.Max(Math.Abs));
        Axis Straight(Axis axis, int k) => !axis.IsCurved ? axis
            : grid.PeriodAlong(k) is { } period ? new(axis.Cells, 0, period)
            : new(axis.Cells, 0, 1) { Ends = (new Slip(), new Slip()) };
        return (new([.. grid.Axes.Select(Straight)]), new(stream, IsMin: input.Face.Inward * normal[stream] > 0));
    }

    /// <summary>The rows of the lower triangle L with L Lᵀ = A. Where A is singular, as on a wall, so is L.</summary>
    private static Expr[][] Cholesky(int size, Func<int, int, Expr> matrix)
    {
        var rows = new List<Expr[]>();
        for (int i = 0; i < size; i++)
        {
            var row = new List<Expr>();
            foreach (var (j, above) in rows.Index())
            {
                row.Add(If(above[j] > 0, (matrix(i, j) - Dot(above, row)) / above[j], 0));
            }

            rows.Add([.. row, Sqrt(Max(matrix(i, i) - Dot(row, row), 0))]);
        }

        return [.. rows];
    }

    private static string Key(int i, int j) => $"{"xyz"[Math.Min(i, j)]}{"xyz"[Math.Max(i, j)]}";

    private static Dictionary<string, Formula> ReadStresses(ISetting stresses, EndInput input)
    {
        string[] keys = [.. StressKeys.Where(key => stresses[key].IsPresent)];
        return Array.Find(keys, key => key[1] - 'x' >= input.Grid.Dimensions) is { } beyond
            ? throw stresses[beyond].Fault($"The grid has no {beyond[1]} axis.")
            : keys.ToDictionary(key => key, key => input.Beside(stresses[key])!);
    }

    /// <summary>The factor gives the stresses back only if no direction has a negative variance.</summary>
    private static void RefuseImpossible(ISetting stresses, EndInput input, Expr[][] factor, Func<int, int, Expr> given)
    {
        var (axes, points) = (Enumerable.Range(0, factor.Length).ToList(), input.Points);
        var misses = from i in axes from j in axes select Abs(Dot(factor[i], factor[j]) - given(i, j));
        double[] miss = FirstFlow.Values(Sum(misses), points);
        double largest = FirstFlow.Values(Sum(axes.Select(i => Abs(given(i, i)))), points).DefaultIfEmpty().Max();
        if (Array.FindIndex(miss, value => value > Slack * largest) is >= 0 and var index)
        {
            string place = string.Join(", ", axes.Select(axis => $"{"xyz"[axis]} = {points[index][axis]:G6}"));
            throw stresses.Fault(
                $"No flow has these stresses at {place} m. One such as xx cannot be negative, and one such as xy " +
                "cannot exceed sqrt(xx * yy).");
        }
    }

    private static double ReadLength(ISetting setting, EndInput input)
    {
        double length = setting.IsPresent ? setting.Positive() : throw setting.Expected("the eddies' size, in m");
        double cell = input.Grid.Axes.Index().Where(axis => axis.Item.CarriesWaves)
            .Select(axis => input.Grid.LengthAlong(axis.Index) / axis.Item.Length
                * axis.Item.Faces().Zip(axis.Item.Faces().Skip(1), (low, high) => high - low).Min())
            .DefaultIfEmpty().Max();
        if (length < FewestCells * cell)
        {
            setting.Warn(
                $"Cells of {cell:G3} m cannot carry eddies this small. Give a length of at least {FewestCells} " +
                "cells, or refine the grid.");
        }

        return length;
    }

    /// <summary>The speed at which the eddies come in: the mean at the start, weighted by itself.</summary>
    private static double MeanSpeed(EndInput input, Expr[]? mean, GivenState state)
    {
        var (setting, points) = (input.End["turbulence"]["speed"], input.Points);
        var inward = input.Face.Inward * input.Across(mean ?? []);
        if (inward.DependsOn(Symbols.Density) && points.Count > 0)
        {
            double density = points.Average(point => input.Start.Property(Symbols.Density, state, point));
            inward = inward.Substitute([Symbols.Density], [density]);
        }

        double[] speeds = [.. FirstFlow.Values(inward, points).Where(speed => speed > 0)];
        if (speeds.Length == 0)
        {
            throw setting.Expected("the speed at which the eddies enter, in m/s, as the inflow starts with none");
        }

        double weighted = speeds.Sum(speed => speed * speed) / speeds.Sum();
        if (inward.DependsOn(Symbols.Time))
        {
            setting.Warn($"The eddies keep the inflow's first speed, {weighted:G4} m/s. Give this key for another.");
        }

        return weighted;
    }
}
