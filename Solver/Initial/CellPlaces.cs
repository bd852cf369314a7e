using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Initial;

/// <summary>Where the cells of a batch lie, and what their sizes make of a state's waves.</summary>
internal sealed class CellPlaces
{
    private readonly Grid grid;
    private readonly CellShapes? curved;
    private readonly double[][] centres;
    private readonly double[][] inverseWidths;

    public CellPlaces(Grid grid, int capacity)
    {
        (this.grid, curved) = (grid, grid.Mapping is null ? null : new CellShapes(grid));
        centres = [.. Enumerable.Range(0, 3).Select(axis => grid[axis].Centres())];
        inverseWidths = [.. grid.Axes.Select(axis => axis.Faces())
            .Select(faces => faces.Zip(faces.Skip(1), (low, high) => 1 / (high - low)).ToArray())];
        int count = grid.Dimensions * (curved is null ? 1 : grid.Dimensions);
        Variables = [.. Enumerable.Range(0, count).Select(index => Expr.Variable($"<inverse width {index}>"))];
        Values = [.. Variables.Select(_ => new double[capacity])];
    }

    /// <summary>The inverse width along each axis; on a curved grid, as a vector along its normal.</summary>
    public IReadOnlyList<Expr> Variables { get; }

    public IReadOnlyList<double[]> Values { get; }

    /// <summary>In <see cref="Variables"/>.</summary>
    public Rates WaveRates(IReadOnlyList<Expr> velocity, Expr soundSpeed)
    {
        if (curved is null)
        {
            return Convection.WaveRates(grid, velocity, soundSpeed, Variables);
        }

        Expr[][] gradients = [.. Variables.Chunk(grid.Dimensions)];
        Expr[] sizes = [.. gradients.Select(gradient => Sqrt(Dot(gradient, gradient)))];
        Expr[] speeds = [.. gradients.Zip(sizes, (gradient, size) => Dot(velocity, gradient) / size)];
        var skew = Sum(from a in gradients from b in gradients where a != b select Abs(Dot(a, b)));
        return Convection.WaveRates(grid, speeds, soundSpeed, sizes, skew);
    }

    /// <summary>Sets a cell's place in <see cref="Values"/>, and returns its centre.</summary>
    public Point Take(Index3 cell, int place)
    {
        if (curved?[cell] is { } shape)
        {
            for (int index = 0; index < Values.Count; index++)
            {
                Values[index][place] = shape.Gradient(index / grid.Dimensions)[index % grid.Dimensions];
            }

            return shape.Centre;
        }

        for (int axis = 0; axis < inverseWidths.Length; axis++)
        {
            Values[axis][place] = inverseWidths[axis][cell[axis]];
        }

        return new(centres[0][cell.X], centres[1][cell.Y], centres[2][cell.Z]);
    }
}
