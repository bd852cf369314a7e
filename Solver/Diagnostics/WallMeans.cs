using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>What the means in the cells beside a no-slip wall say of the wall itself.</summary>
internal sealed class WallMeans(Problem problem, Face face)
{
    private readonly Grid grid = problem.Grid;
    private readonly DiffusiveFluxes molecular = DiffusiveFluxes.Molecular(problem.Grid);
    private readonly CarriedMoments[] carried = [.. MomentSet.Of(problem).OfType<CarriedMoments>()];

    /// <summary>The distances of the cell centres from the wall, nearest first.</summary>
    public double[] Depths { get; } = [.. problem.Grid[face.Axis].Centres()
        .Select(centre => face.Inward * (centre - problem.Grid.PositionOf(face))).Order()];

    /// <summary>The index of the cells that have so many others between them and the wall.</summary>
    public int LayerAt(int depth) => face.IsMin ? depth : Depths.Length - 1 - depth;

    /// <summary>Over the whole wall.</summary>
    public WallStatistics Overall(Func<Box, Means> meansIn)
    {
        var places = PeriodicSum.PlacesOf(grid, new Box(default, grid.Cells));
        var faces = Enumerable.Range(0, 3).Select(axis => grid[axis].Faces()).ToArray();
        double Share(Index3 cell, int axis) => axis == face.Axis || grid[axis].IsPeriodic ? 1
            : (faces[axis][cell[axis] + 1] - faces[axis][cell[axis]]) / grid[axis].Length;
        return From((moment, depth) =>
        {
            var sheet = meansIn(places.With(face.Axis, LayerAt(depth), LayerAt(depth) + 1));
            return sheet[moment].Values
                .Zip(sheet.Box.Cells, (value, cell) => value * Share(cell, 0) * Share(cell, 1) * Share(cell, 2))
                .Sum();
        });
    }

    /// <summary>From the mean of a moment at a depth. It asks for the same ones whatever their values.</summary>
    public WallStatistics From(Func<string, int, double> mean)
    {
        // Properties are extrapolated from the first two cells, in their logarithms so that they stay positive.
        double AtWall(string moment)
        {
            var (first, second) = (mean(moment, 0), mean(moment, Math.Min(1, Depths.Length - 1)));
            return Depths.Length == 1 || first == 0 ? first
                : first * Math.Pow(first / second, Depths[0] / (Depths[1] - Depths[0]));
        }

        double Inward(string flux) => face.Inward * mean(Sampled.FaceName(flux, face.IsMin ? -1 : 0), 0);
        double Drag(int k) => k == face.Axis ? 0 : Inward(molecular.StressName(k, face.Axis));
        return new(face.Name, AtWall("rho"), AtWall("mu"), grid[face.Axis].Length / 2)
        {
            Drag = [.. Enumerable.Range(0, grid.Dimensions).Select(Drag)],
            HeatFlux = Inward(molecular.HeatFluxName(face.Axis)),
            CarriedFluxes = [.. carried.Select(field => (field.Name, Inward(field.FluxName(face.Axis))))],
        };
    }
}

/// <summary>The means over a wall, or at one place of it, in SI units.</summary>
/// <param name="Name">Such as y_min.</param>
/// <param name="Density">At the wall.</param>
/// <param name="Viscosity">At the wall.</param>
/// <param name="HalfHeight">Half the distance to the opposite end.</param>
internal sealed record WallStatistics(string Name, double Density, double Viscosity, double HalfHeight)
{
    /// <summary>The fluid's tangential stress on the wall, along each axis.</summary>
    public required IReadOnlyList<double> Drag { get; init; }

    /// <summary>Into the fluid.</summary>
    public required double HeatFlux { get; init; }

    /// <summary>What diffuses into the fluid of each carried field.</summary>
    public required IReadOnlyList<(string Name, double Flux)> CarriedFluxes { get; init; }

    public double Shear => Math.Sqrt(Drag.Sum(stress => stress * stress));

    public double FrictionVelocity => Math.Sqrt(Shear / Density);

    public double FrictionReynoldsNumber => Density * FrictionVelocity * HalfHeight / Viscosity;
}
