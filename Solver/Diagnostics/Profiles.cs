using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>
/// Statistics over time and the periodic axes, along the axes that are not periodic. They are gathered from the ranks
/// as they are asked for, so every rank must ask for the same.
/// </summary>
/// <param name="grid">The grid.</param>
/// <param name="size">Its cells, with 1 along each periodic axis.</param>
/// <param name="means">Gives the means of a moment in a box of places, x fastest.</param>
internal sealed class Profiles(Grid grid, Index3 size, Func<string, Box, double[]> means)
{
    public Box Places => new(default, size);

    /// <summary>Each with a value for every place, x fastest.</summary>
    public IReadOnlyList<(string Name, double[] Values)> Columns => ColumnsIn(Places);

    /// <summary>The means over each no-slip wall.</summary>
    public IEnumerable<WallStatistics> Walls =>
        grid.Ends<Boundary>().Where(end => end.End.IsNoSlip).Select(end => OnWall(end.Face));

    /// <summary>Each with a value for every place of a box, x fastest.</summary>
    public IReadOnlyList<(string Name, double[] Values)> ColumnsIn(Box box)
    {
        var gathered = Moments.Of(grid).ToDictionary(moment => moment.Name, moment => means(moment.Name, box));
        var rows = Enumerable.Range(0, (int)box.Size.Volume)
            .Select(place => Moments.Profile(grid, name => gathered[name][place]).ToArray()).ToList();
        return [.. rows[0].Select((column, k) => (column.Name, rows.Select(row => row[k].Value).ToArray()))];
    }

    private WallStatistics OnWall(Face face)
    {
        var (axis, isMin) = face;
        var faces = Enumerable.Range(0, 3).Select(other => grid[other].Faces()).ToArray();
        double Layer(string name, int depth)
        {
            int layer = isMin ? depth : size[axis] - 1 - depth;
            var sheet = size.With(axis, 1);
            double Share(Index3 cell, int other) => other == axis || grid[other].IsPeriodic ? 1
                : (faces[other][cell[other] + 1] - faces[other][cell[other]]) / grid[other].Length;
            return means(name, Places.With(axis, layer, layer + 1))
                .Select((value, i) =>
                    (value, cell: new Index3(i % sheet.X, i / sheet.X % sheet.Y, i / sheet.X / sheet.Y)))
                .Sum(place => place.value * Share(place.cell, 0) * Share(place.cell, 1) * Share(place.cell, 2));
        }

        // Properties are extrapolated from the first two cells, in their logarithms so that they stay positive.
        double[] depths =
            [.. grid[axis].Centres().Select(x => isMin ? x - grid[axis].Min : grid[axis].Max - x).Order()];
        double AtWall(string name) => depths.Length == 1 || Layer(name, 0) == 0 ? Layer(name, 0)
            : Layer(name, 0) * Math.Pow(Layer(name, 0) / Layer(name, 1), depths[0] / (depths[1] - depths[0]));
        double Inward(int component) =>
            face.Inward * Layer(Moments.FaceName(grid, axis, component, isMin ? -1 : 0), 0);
        double shear = Math.Sqrt(
            Enumerable.Range(0, grid.Dimensions).Where(k => k != axis).Sum(k => Inward(k) * Inward(k)));
        return new WallStatistics(
            face.Name, shear, Inward(grid.Dimensions), AtWall("rho"), AtWall("mu"), grid[axis].Length / 2);
    }
}

/// <summary>The means over one wall, in SI units.</summary>
/// <param name="Name">Such as y_min.</param>
/// <param name="Shear">The size of the mean tangential stress.</param>
/// <param name="HeatFlux">Into the fluid.</param>
/// <param name="Density">At the wall.</param>
/// <param name="Viscosity">At the wall.</param>
/// <param name="HalfHeight">Half the distance to the opposite end.</param>
internal sealed record WallStatistics(
    string Name, double Shear, double HeatFlux, double Density, double Viscosity, double HalfHeight)
{
    public double FrictionVelocity => Math.Sqrt(Shear / Density);

    public double FrictionReynoldsNumber => Density * FrictionVelocity * HalfHeight / Viscosity;
}
