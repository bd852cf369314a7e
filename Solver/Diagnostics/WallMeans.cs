using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>What the means in the cells beside a no-slip wall say of the wall itself.</summary>
internal sealed class WallMeans(Problem problem, Face face)
{
    /// <summary>The cells along each axis of the grid on which the distance between curved ends is measured.</summary>
    private const int HeightLines = 64;

    private readonly Grid grid = problem.Grid;
    private readonly DiffusiveFluxes molecular = DiffusiveFluxes.Molecular(problem.Grid);
    private readonly CarriedMoments[] carried = [.. MomentSet.Of(problem).OfType<CarriedMoments>()];
    private readonly WallLines lines = new(problem, face);

    /// <summary>Over the whole wall.</summary>
    public WallStatistics Overall(Func<Box, Means> meansIn)
    {
        var places = PeriodicSum.PlacesOf(grid, new Box(default, grid.Cells));
        int layers = places.Size[face.Axis];
        Means[] sheets = [.. Enumerable.Range(0, Math.Min(2, layers))
            .Select(depth => face.IsMin ? depth : layers - 1 - depth)
            .Select(layer => meansIn(places.With(face.Axis, layer, layer + 1)))];
        if (grid.Mapping is not null)
        {
            return ByArea(sheets);
        }

        var faces = Enumerable.Range(0, 3).Select(axis => grid[axis].Faces()).ToArray();
        double Share(Index3 cell, int axis) => axis == face.Axis || grid[axis].IsPeriodic ? 1
            : (faces[axis][cell[axis] + 1] - faces[axis][cell[axis]]) / grid[axis].Length;
        return From(lines.Straight, (moment, depth) => sheets[depth][moment].Values
            .Zip(sheets[depth].Box.Cells, (value, cell) => value * Share(cell, 0) * Share(cell, 1) * Share(cell, 2))
            .Sum());
    }

    /// <summary>From the mean of a moment at a depth. It asks for the same ones whatever their values.</summary>
    public WallStatistics From(WallLine line, Func<string, int, double> mean)
    {
        // Properties are extrapolated from the first two cells, in their logarithms so that they stay positive.
        double AtWall(string moment)
        {
            var (first, second) = (mean(moment, 0), mean(moment, Math.Min(1, line.Depths.Length - 1)));
            return line.Depths.Length == 1 || first == 0 ? first
                : first * Math.Pow(first / second, line.Depths[0] / (line.Depths[1] - line.Depths[0]));
        }

        double Inward(string flux) => face.Inward * mean(Sampled.FaceName(flux, face.IsMin ? -1 : 0), 0) / line.Section;
        var stress = Point.Of(k => k < grid.Dimensions ? Inward(molecular.StressName(k, face.Axis)) : 0);
        var drag = stress - stress.Dot(line.Normal) * line.Normal;
        return new(face.Name, AtWall("rho"), AtWall("mu"), line.Height / 2)
        {
            Drag = [.. Enumerable.Range(0, grid.Dimensions).Select(k => drag[k])],
            HeatFlux = Inward(molecular.HeatFluxName(face.Axis)),
            CarriedFluxes = [.. carried.Select(field => (field.Name, Inward(field.FluxName(face.Axis))))],
        };
    }

    /// <summary>The shear turns with a curved wall, so it is its size that has a mean there.</summary>
    private WallStatistics ByArea(Means[] sheets)
    {
        // Every rank must fetch the wall's moments, whether it has places or not.
        var blank = From(lines.Straight, (moment, depth) => sheets[depth][moment].Values.Length);
        if (sheets[0].Box.IsEmpty)
        {
            return blank;
        }

        var near = lines.In(sheets[0].Box.Union(sheets[^1].Box)).ToList();
        var local = near.Select((line, k) => From(line, (moment, depth) => sheets[depth][moment].Values[k])).ToList();
        double area = near.Sum(line => line.Area);
        double Mean(Func<WallStatistics, double> value) =>
            local.Zip(near, (wall, line) => value(wall) * line.Area).Sum() / area;
        return new(face.Name, Mean(wall => wall.Density), Mean(wall => wall.Viscosity), MeanHeight() / 2)
        {
            Drag = [Mean(wall => wall.Shear)],
            HeatFlux = Mean(wall => wall.HeatFlux),
            CarriedFluxes = [.. carried.Select((field, k) => (field.Name, Mean(wall => wall.CarriedFluxes[k].Flux)))],
        };
    }

    private double MeanHeight()
    {
        var coarse = grid.Coarsened(HeightLines);
        var all = new WallLines(problem with { Grid = coarse }, face)
            .In(PeriodicSum.PlacesOf(coarse, new Box(default, coarse.Cells))).ToList();
        return all.Sum(line => line.Height * line.Area) / all.Sum(line => line.Area);
    }
}

/// <summary>The means over a wall, or at one place of it, in SI units.</summary>
/// <param name="Name">Such as y_min.</param>
/// <param name="Density">At the wall.</param>
/// <param name="Viscosity">At the wall.</param>
/// <param name="HalfHeight">Half the distance to the opposite end.</param>
internal sealed record WallStatistics(string Name, double Density, double Viscosity, double HalfHeight)
{
    /// <summary>The fluid's tangential stress along each axis; over a whole curved wall, its size.</summary>
    public required IReadOnlyList<double> Drag { get; init; }

    /// <summary>Into the fluid.</summary>
    public required double HeatFlux { get; init; }

    /// <summary>What diffuses into the fluid of each carried field.</summary>
    public required IReadOnlyList<(string Name, double Flux)> CarriedFluxes { get; init; }

    public double Shear => Math.Sqrt(Drag.Sum(stress => stress * stress));

    public double FrictionVelocity => Math.Sqrt(Shear / Density);

    public double FrictionReynoldsNumber => Density * FrictionVelocity * HalfHeight / Viscosity;
}
