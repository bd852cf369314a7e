namespace ClusterFlow.IO.Reports.Drawing;

/// <summary>Where in a lattice each pixel of a window lies. Rows run upwards.</summary>
internal sealed class Raster
{
    /// <summary>Pixels for each of the page's, so that the picture stays sharp on a fine screen.</summary>
    private const int Fineness = 2;

    /// <summary>In cells. Rounding must not leave a pixel on an edge to neither of its cells.</summary>
    private const double Overlap = 1e-9;

    private readonly Lattice lattice;

    /// <summary>In cells from the first corner; NaN outside the lattice.</summary>
    private readonly (double I, double J)[] places;

    public Raster(Lattice lattice, Window window)
    {
        (this.lattice, Window) = (lattice, window);
        var (width, height) = Map.SizeOf(window.Width, window.Height);
        (Columns, Rows) = ((int)(Fineness * width), (int)(Fineness * height));
        places = [.. Enumerable.Repeat((double.NaN, double.NaN), Columns * Rows)];
        for (int row = 0; row < lattice.Rows; row++)
        {
            for (int column = 0; column < lattice.Columns; column++)
            {
                FillTriangle(column, row, 1);
                FillTriangle(column + 1, row + 1, -1);
            }
        }

        Cells = Array.ConvertAll(places, place => double.IsNaN(place.I) ? -1
            : Math.Min((int)place.J, lattice.Rows - 1) * lattice.Columns + Math.Min((int)place.I, lattice.Columns - 1));
    }

    public Window Window { get; }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>The cell under each pixel, or −1.</summary>
    public int[] Cells { get; }

    /// <summary>A field at each pixel, linear between the cells' centres. NaN outside.</summary>
    public double[] Interpolate(double[] values) => Array.ConvertAll(places, place =>
    {
        if (double.IsNaN(place.I))
        {
            return double.NaN;
        }

        var (i, j) = (Math.Max(place.I - 0.5, 0), Math.Max(place.J - 0.5, 0));
        double At(int right, int up) => values[Math.Min((int)j + up, lattice.Rows - 1) * lattice.Columns
            + Math.Min((int)i + right, lattice.Columns - 1)];
        return double.Lerp(double.Lerp(At(0, 0), At(1, 0), i % 1), double.Lerp(At(0, 1), At(1, 1), i % 1), j % 1);
    });

    /// <summary>The half of a cell between a corner and its neighbours forwards or backwards along both axes.</summary>
    private void FillTriangle(int column, int row, int way)
    {
        (double X, double Y) InPixels((double X, double Y) point) => (
            (point.X - Window.Left) / Window.Width * Columns - 0.5,
            (point.Y - Window.Bottom) / Window.Height * Rows - 0.5);
        var a = InPixels(lattice[column, row]);
        var (b, c) = (InPixels(lattice[column + way, row]), InPixels(lattice[column, row + way]));
        double area = (b.X - a.X) * (c.Y - a.Y) - (b.Y - a.Y) * (c.X - a.X);
        static (int First, int Last) Covered(double p, double q, double r, int pixels) => (
            (int)Math.Clamp(Math.Ceiling(Math.Min(p, Math.Min(q, r))), 0, pixels),
            (int)Math.Clamp(Math.Floor(Math.Max(p, Math.Max(q, r))), -1, pixels - 1));
        var (across, up) = (Covered(a.X, b.X, c.X, Columns), Covered(a.Y, b.Y, c.Y, Rows));
        for (int y = up.First; y <= up.Last; y++)
        {
            for (int x = across.First; x <= across.Last; x++)
            {
                double towardsB = ((x - a.X) * (c.Y - a.Y) - (y - a.Y) * (c.X - a.X)) / area;
                double towardsC = ((b.X - a.X) * (y - a.Y) - (b.Y - a.Y) * (x - a.X)) / area;
                if (towardsB >= -Overlap && towardsC >= -Overlap && towardsB + towardsC <= 1 + Overlap)
                {
                    places[y * Columns + x] = (column + way * towardsB, row + way * towardsC);
                }
            }
        }
    }
}
