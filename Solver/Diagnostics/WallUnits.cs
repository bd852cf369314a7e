using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>
/// The statistics along the lines that stand on a no-slip wall, each in the units of the wall at its foot. The
/// semi-local velocity is that of Trettel and Larsson (2016, doi:10.1063/1.4942022).
/// </summary>
internal sealed class WallUnits
{
    private readonly Grid grid;
    private readonly Face face;
    private readonly Profiles profiles;
    private readonly WallMeans wallMeans;
    private readonly WallLines wallLines;
    private readonly double[][] centres;

    /// <summary>At a point of the face: whether it is a no-slip wall, and then its velocity.</summary>
    private readonly Interpreter surface;

    public WallUnits(Problem problem, Face face, Profiles profiles)
    {
        (grid, this.face, this.profiles) = (problem.Grid, face, profiles);
        (wallMeans, wallLines) = (new WallMeans(problem, face), new WallLines(problem, face));
        centres = [.. Enumerable.Range(0, 3).Select(axis => grid[axis].Centres())];
        Expr[] averaged = [Symbols.Time, .. Symbols.Position.Take(grid.Dimensions).Where((_, k) => grid[k].IsAveraged)];
        Expr Steady(Expr value, double otherwise) => value.DependsOn(averaged) ? otherwise : value;
        var walls = grid.Ends<Boundary>().Single(end => end.Face == face).End.Patches
            .Where(patch => patch.End.IsNoSlip).ToList();
        Expr Speed(int k) => Sum(walls.Select(
            patch => If(patch.Applies > 0, (patch.End as Wall)?.Velocity.ElementAtOrDefault(k)?.Value ?? 0, 0)));
        surface = new(
            Symbols.Position,
            [
                Steady(Sum(walls.Select(patch => patch.Applies)), 1),
                .. Enumerable.Range(0, grid.Dimensions).Select(k => Steady(Speed(k), 0)),
            ]);
    }

    /// <summary>The places of the lines in a box that is whole across the wall, each line from the wall on.</summary>
    public IEnumerable<Index3[]> Lines(Box box) => box.Lines(face.Axis)
        .Where(IsOnWall)
        .Select(line => face.IsMin ? line : [.. line.Reverse()]);

    /// <summary>Each with a value for every place of the <see cref="Lines"/> in a box. Collective.</summary>
    public IReadOnlyList<(string Name, double[] Values)> ColumnsIn(Box box)
    {
        var (means, columns) = (profiles.MeansIn(box), profiles.ColumnsIn(box));

        // Every rank must fetch the wall's moments, whether it has lines or not.
        var blank = wallMeans.From(wallLines.Straight, (moment, _) => means[moment].Values.Length);
        var shapes = wallLines.In(box).Zip(box.Lines(face.Axis)).Where(line => IsOnWall(line.Second));
        var lines = Lines(box).Zip(shapes.Select(line => line.First), (line, shape) =>
        {
            long[] offsets = [.. line.Select(place => box.OffsetOf(place))];
            double[] Profile(Statistic column) => Array.ConvertAll(offsets, offset => column.Values[offset]);
            var wall = wallMeans.From(shape, (moment, depth) => means[moment].Values[offsets[depth]]);
            return Scaled(wall, shape.Depths, SurfaceUnder(line[0])[1..], columns, Profile);
        }).ToList();
        var headings = Scaled(blank, [], [], columns, _ => []);
        return [.. headings.Select((column, k) => (column.Name, lines.SelectMany(line => line[k].Values).ToArray()))];
    }

    /// <summary>∫ weight du from the wall on, where step i ends in cell i.</summary>
    private static double[] Integral(double[] u, Func<int, double> weight)
    {
        double sum = 0;
        return [.. u.Select((value, i) => sum += weight(i) * (value - (i == 0 ? 0 : u[i - 1])))];
    }

    private static (string Name, double[] Values)[] Scaled(
        WallStatistics wall,
        double[] depths,
        double[] wallVelocity,
        IReadOnlyList<Statistic> columns,
        Func<Statistic, double[]> profile)
    {
        double[] Column(string name) => profile(columns.First(column => column.Name == name));
        double[] Each(Func<int, double> value) => [.. depths.Select((_, i) => value(i))];
        (string, double[]) Plus(Statistic column, double unit) =>
            ($"{column.Name}_plus", Array.ConvertAll(profile(column), value => value / unit));

        // These start with the wall's own values.
        double[] y = [0, .. depths];
        double[] rho = [wall.Density, .. Column("density")];
        double[] mu = [wall.Viscosity, .. Column("viscosity")];
        double PerLength(int i) => Math.Sqrt(wall.Shear * rho[i]) / mu[i];
        double Stretch(int i) => (y[i + 1] * PerLength(i + 1) - y[i] * PerLength(i)) / (y[i + 1] - y[i]) / PerLength(0);

        double[][] slips = [.. wallVelocity.Select(
            (speed, k) => Array.ConvertAll(Column($"velocity_{"xyz"[k]}"), v => (v - speed) * wall.Drag[k]))];
        double[] u = Each(i => slips.Sum(slip => slip[i]) / wall.Shear / wall.FrictionVelocity);
        return
        [
            ("distance", depths),
            ("y_plus", Each(i => y[i + 1] * PerLength(0))),
            ("u_plus", u),
            ("u_van_driest", Integral(u, i => (Math.Sqrt(rho[i] / rho[0]) + Math.Sqrt(rho[i + 1] / rho[0])) / 2)),
            ("y_star", Each(i => y[i + 1] * PerLength(i + 1))),
            ("u_star", Integral(u, i => (mu[i] + mu[i + 1]) / (2 * mu[0]) * Stretch(i))),
            ("re_tau_star", Each(i => wall.HalfHeight * PerLength(i + 1))),
            ("wall_shear", Each(_ => wall.Shear)),
            ("wall_heat_flux", Each(_ => wall.HeatFlux)),
            ("wall_density", Each(_ => wall.Density)),
            ("wall_viscosity", Each(_ => wall.Viscosity)),
            .. from column in columns
               where column.Unit == "Pa" && column.Name.Contains("_stress_", StringComparison.Ordinal)
               select Plus(column, wall.Shear),
            .. from column in columns
               where column.Unit == TurbulenceBudget.Unit
               select Plus(column, wall.Shear * wall.Shear / wall.Viscosity),
        ];
    }

    private bool IsOnWall(Index3[] line) => SurfaceUnder(line[0])[0] > 0;

    private double[] SurfaceUnder(Index3 place)
    {
        var at = grid.PointAt(Point.Of(axis => axis == face.Axis ? grid.PositionOf(face) : centres[axis][place[axis]]));
        return surface.Evaluate(at.X, at.Y, at.Z);
    }
}
