namespace ClusterFlow.Solver.Symbolic;

/// <summary>
/// A continuous function through values on an even grid, which keeps those of its edges beyond them. It is the bicubic
/// through the nearest four by four nodes, so its error is of fourth order.
/// </summary>
/// <param name="values">Row after row, at least four of them.</param>
/// <param name="columns">At least four.</param>
internal sealed class Surface(double[] values, int columns)
{
    private readonly NumberList list = new(values);
    private readonly int rows = values.Length / columns;

    /// <summary>At a position counted in nodes from the first. NaN where the position is.</summary>
    public Expr At(Expr column, Expr row)
    {
        var (firstColumn, across) = Window(column, columns);
        var (firstRow, down) = Window(row, rows);
        var corner = firstRow * columns + firstColumn;
        return Dot(down, down.Select((_, j) => Dot(across, across.Select((_, i) => list[corner + (j * columns + i)]))));
    }

    /// <summary>The first of four nodes, and Lagrange's weights for them.</summary>
    private static (Expr First, Expr[] Weights) Window(Expr position, int count)
    {
        var inside = Clamp(position, 0, count - 1);
        var first = Clamp(FurtherFunctions.Floor(inside) - 1, 0, count - 4);
        var u = inside - first;
        var (low, high) = (u * (u - 1), (u - 2) * (u - 3));
        return (first, [(1 - u) * high / 6, u * high / 2, low * (3 - u) / 2, low * (u - 2) / 6]);
    }
}
