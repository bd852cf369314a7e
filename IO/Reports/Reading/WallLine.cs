using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Symbolic;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>
/// Friction, heat flux and pressure along a wall, from the cells beside it, by the scheme's own difference. In three
/// dimensions they are means across the wall if it is periodic and straight that way, and else those of its middle.
/// </summary>
internal sealed class WallLine
{
    /// <summary>The step along the wall over which its own velocity is differenced, as a share of the axis.</summary>
    private const double Nudge = 1e-6;

    private readonly Problem problem;
    private readonly Grid grid;
    private readonly Face face;
    private readonly int along;
    private readonly int across;
    private readonly double[][] centres;
    private readonly List<(Wall? Wall, Interpreter Values)> patches;

    public WallLine(Problem problem, Face face, Boundary end)
    {
        (this.problem, grid, this.face) = (problem, problem.Grid, face);
        int[] inWall =
        [
            .. Enumerable.Range(0, 3).Where(axis => axis != face.Axis)
                .OrderBy(axis => grid[axis].Cells == 1).ThenBy(IsHomogeneous),
        ];
        (along, across) = (inWall[0], inWall[1]);
        centres = [.. Enumerable.Range(0, 3).Select(axis => grid[axis].Centres())];
        patches =
        [
            .. from patch in end.Patches
               where patch.End.Halo == EdgeRule.Mirror
               let wall = patch.End as Wall
               let speeds = Enumerable.Range(0, 3).Select(k => wall?.Velocity.ElementAtOrDefault(k)?.Value ?? 0)
               select (wall, new Interpreter(
                   [.. Symbols.Position, .. Face.Normal, Symbols.Time],
                   [.. speeds, wall?.Temperature?.Value ?? wall?.HeatFlux?.Value ?? 0, patch.Applies])),
        ];
    }

    /// <summary>The feet of the cells along the middle of the wall.</summary>
    public Point[] Points =>
    [
        .. Enumerable.Range(0, grid[along].Cells).Select(
            k => grid.PointAt(Foot(Index3.Along(along, k).With(across, grid[across].Cells / 2)))),
    ];

    /// <summary>NaN where a patch is no wall. Nothing if the file lacks the state or the cells.</summary>
    public OrderedDictionary<string, double[]> Read(Snapshot file, FluidStates states)
    {
        if (file.Size is not { } size || size[along] == 1 || size.With(across, grid[across].Cells) != grid.Cells
            || (size[across] != grid[across].Cells && !file.IsMean))
        {
            return [];
        }

        int layer = face.IsMin ? 0 : size[face.Axis] - 1;
        var box = new Box(default, size).With(face.Axis, layer, layer + 1);
        box = IsHomogeneous(across) ? box : box.With(across, size[across] / 2, size[across] / 2 + 1);
        var cells = file.Read([.. states.Names, "velocity_x", "velocity_y", "velocity_z"], box);
        if (!states.Complete(cells))
        {
            return [];
        }

        double[] Coefficient(string name, Expr formula) =>
            file.Fields.Contains(name) ? file.Read(name, box) : states.Evaluate(formula, cells);
        double[] mu = Coefficient("viscosity", problem.Fluid.Viscosity);
        double[] kappa = Coefficient("conductivity", problem.Fluid.Conductivity);
        double[] faces = grid[across].Faces();
        double Share(Index3 cell) =>
            box.Size[across] == 1 ? 1 : (faces[cell[across] + 1] - faces[cell[across]]) / grid[across].Length;
        double[][] means = [new double[size[along]], new double[size[along]], new double[size[along]]];
        double time = file.Time;
        foreach (var (k, cell) in box.Cells.Index())
        {
            var velocity = Point.Of(axis => axis >= grid.Dimensions ? 0
                : cells.GetValueOrDefault($"velocity_{"xyz"[axis]}")?[k] ?? double.NaN);
            var (friction, heat, isWall) = At(cell, time, velocity, cells["temperature"][k], mu[k], kappa[k]);
            means[0][cell[along]] += Share(cell) * friction;
            means[1][cell[along]] += Share(cell) * heat;
            means[2][cell[along]] += Share(cell) * (isWall ? cells["pressure"][k] : double.NaN);
        }

        return new() { ["skin_friction"] = means[0], ["wall_heat_flux"] = means[1], ["wall_pressure"] = means[2] };
    }

    private bool IsHomogeneous(int axis) => grid[axis] is { IsPeriodic: true, IsCurved: false };

    private Point Foot(Index3 cell) => Point.Of(k => k == face.Axis ? grid.PositionOf(face) : centres[k][cell[k]]);

    /// <summary>The stress on the wall towards higher indices, and the heat flux into the fluid.</summary>
    private (double Friction, double Heat, bool IsWall) At(
        Index3 cell, double time, Point velocity, double T, double mu, double kappa)
    {
        var foot = Foot(cell);
        var normal = grid[face.Axis].IsCurved ? grid.Mapping!.Normal(face.Axis, foot) : Point.Along(face.Axis);
        var (here, ahead) = (grid.PointAt(foot), grid.PointAt(foot + Nudge * grid[along].Length * Point.Along(along)));
        double[] Given(Interpreter values, Point x) =>
            [.. values.Evaluate(x.X, x.Y, x.Z, normal.X, normal.Y, normal.Z, time)];
        var (wall, formulas) = patches.Find(patch => Given(patch.Values, here)[^1] > 0);
        if (wall is null)
        {
            return (double.NaN, double.NaN, IsWall: formulas is not null);
        }

        var (given, next) = (Given(formulas, here), Given(formulas, ahead));
        var inward = face.Inward * normal;
        double depth = inward.Dot(grid.PointAt(Point.Of(k => centres[k][cell[k]])) - here);
        double slope = (ahead - here).Unit.Dot(velocity - Point.Of(k => given[k])) / depth;

        // A curved wall that turns as a whole with the fluid shears nothing: this takes that part away.
        double turning = inward.Dot(Point.Of(k => next[k] - given[k])) / (ahead - here).Length;
        return (mu * (slope + turning), wall.IsIsothermal ? kappa * (given[3] - T) / depth : given[3], IsWall: true);
    }
}
