namespace ClusterFlow.IO.Reports.Drawing;

/// <summary>The corners of a plane of cells of any shape, along its first axis fastest.</summary>
internal sealed record Lattice(int Columns, int Rows, (double X, double Y)[] Corners)
{
    /// <summary>The smaller cells get a view of their own if they span less of the whole than this.</summary>
    private const double Crowded = 1.0 / 3;

    public Window Whole => Window.Around(Corners);

    public (double X, double Y) this[int column, int row] => Corners[row * (Columns + 1) + column];

    /// <summary>Where the smaller half of the cells lie, if a far field dwarfs that.</summary>
    public Window? Near
    {
        get
        {
            var cells = from row in Enumerable.Range(0, Rows)
                        from column in Enumerable.Range(0, Columns)
                        orderby Area(column, row)
                        select (column, row);
            var near = Window.Around(cells.Take((Columns * Rows + 1) / 2)
                .SelectMany(cell => new[] { this[cell.column, cell.row], this[cell.column + 1, cell.row + 1] }));
            return near.LongestSide < Crowded * Whole.LongestSide ? near : null;
        }
    }

    public double Area(int column, int row)
    {
        var (a, b, c, d) = (this[column, row], this[column + 1, row], this[column + 1, row + 1], this[column, row + 1]);
        return Math.Abs((c.X - a.X) * (d.Y - b.Y) - (c.Y - a.Y) * (d.X - b.X)) / 2;
    }
}
