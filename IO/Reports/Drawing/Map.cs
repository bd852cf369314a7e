using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ClusterFlow.IO.Reports.Drawing;

/// <summary>One direction of a map, with the positions of its cells' faces.</summary>
internal sealed record MapAxis(Label Title, double[] Faces)
{
    private const int MostPixels = 1024;

    public int Cells => Faces.Length - 1;

    public double Length => Faces[^1] - Faces[0];

    /// <summary>The cell under each of a row of equal pixels, which are fine enough for a stretched grid.</summary>
    public int[] CellOfEachPixel()
    {
        double narrowest = Faces.Zip(Faces.Skip(1), (left, right) => right - left).Min();
        int pixels = (int)Math.Min(MostPixels, Math.Round(Length / narrowest));
        int CellAt(double position) =>
            Array.BinarySearch(Faces, position) is var found && found < 0 ? ~found - 1 : found;
        return [.. Enumerable.Range(0, pixels).Select(pixel => CellAt(Faces[0] + Length * (pixel + 0.5) / pixels))];
    }
}

/// <summary>A field on a plane, in colours, with X running fastest. Values that are not finite are black.</summary>
internal sealed record Map(string Name, string Caption, MapAxis X, MapAxis Y, Label Quantity, double[] Values)
    : Figure(Name, Caption)
{
    /// <summary>The least share of the longer side that the shorter is drawn at.</summary>
    public const double Flattest = 0.37;

    private const int Shades = 254;
    private const byte NotFinite = Shades;
    private const byte Outside = Shades + 1;
    private const double LongestSide = 350;

    private static readonly OxyPalette Sequential = OxyPalettes.Viridis(Shades);

    private static readonly OxyPalette Diverging = OxyPalette.Interpolate(
        Shades, [.. ((string[])["#053061", "#4393C3", "#F7F7F7", "#D6604D", "#67001F"]).Select(OxyColor.Parse)]);

    /// <summary>For cells that are not those of the axes, which span its window. Outside them it is grey.</summary>
    public Raster? Raster { get; init; }

    /// <summary>The values that the colours must span; by default those that are shown.</summary>
    public (double Min, double Max)? Limits { get; init; }

    /// <summary>Drawn over the colours.</summary>
    public IReadOnlyList<Curve> Lines { get; init; } = [];

    public double Headroom { get; init; } = 14;

    /// <summary>The finite values in view: of a raster, one for each pixel.</summary>
    public IEnumerable<double> Shown =>
        (Raster?.Cells.Where(cell => cell >= 0).Select(cell => Values[cell]) ?? Values).Where(Bar.CanShow);

    public override bool IsEmpty => !Shown.Any();

    private Ruler Bar => new(Quantity);

    /// <summary>On the page: true to scale, unless that would leave a sliver.</summary>
    public static (double Width, double Height) SizeOf(double width, double height) => (
        LongestSide * Math.Clamp(width / height, Flattest, 1), LongestSide * Math.Clamp(height / width, Flattest, 1));

    public override (PlotModel Model, double Height) Plot()
    {
        var (range, palette) = Colours();
        var (width, height) = SizeOf(X.Length, Y.Length);
        double spare = (LongestSide - width) / 2;
        var model = Blank();
        model.Padding = new OxyThickness(0);
        model.PlotMargins = new OxyThickness(80 + spare, Headroom, Width - LongestSide - 80 + spare, 56);
        model.Axes.Add(new Ruler(X.Title).Spanning(X.Faces[0], X.Faces[^1], AxisPosition.Bottom));
        model.Axes.Add(new Ruler(Y.Title).Spanning(Y.Faces[0], Y.Faces[^1], AxisPosition.Left));
        var bar = new LinearColorAxis { Palette = palette, RenderAsImage = true, AxisDistance = 12 };
        model.Axes.Add(Bar.Linear(bar, range, AxisPosition.Right));
        bar.MajorTickSize = 14;
        bar.MinorTickSize = 0;
        model.Annotations.Add(new ImageAnnotation
        {
            ImageSource = new OxyImage(Image()),
            Layer = AnnotationLayer.BelowSeries,
            X = new PlotLength(0.5, PlotLengthUnit.RelativeToPlotArea),
            Y = new PlotLength(0.5, PlotLengthUnit.RelativeToPlotArea),
            Width = new PlotLength(1, PlotLengthUnit.RelativeToPlotArea),
            Height = new PlotLength(1, PlotLengthUnit.RelativeToPlotArea),
        });
        foreach (var curve in Lines)
        {
            var line = new LineSeries { Color = OxyColors.White, StrokeThickness = 0.9, MinimumSegmentLength = 1 };
            line.Points.AddRange(curve.Points());
            model.Series.Add(line);
        }

        return (model, Math.Round(height + Headroom + 56));
    }

    /// <summary>As a PNG file.</summary>
    public byte[] Image()
    {
        var ((min, max), palette) = Colours();
        var bar = Bar;
        byte Shade(int cell) => cell < 0 ? Outside
            : bar.CanShow(Values[cell]) ? (byte)Math.Clamp(Shades * (Values[cell] - min) / (max - min), 0, Shades - 1)
            : NotFinite;
        int[] columns = X.CellOfEachPixel();
        var cells = Raster?.Cells.Chunk(Raster.Columns)
            ?? Y.CellOfEachPixel().Select(row => Array.ConvertAll(columns, column => row * X.Cells + column));
        return Png.Encode(
            [.. cells.Select(row => Array.ConvertAll(row, Shade)).Reverse()],
            [.. palette.Colors, OxyColors.Black, OxyColor.FromRgb(190, 190, 190)]);
    }

    /// <summary>A field with much of both signs is white at zero.</summary>
    private ((double Min, double Max) Range, OxyPalette Palette) Colours()
    {
        var (min, max) = Limits ?? (Shown.Min(), Shown.Max());
        return Math.Min(-min, max) > 0.1 * Math.Max(-min, max)
            ? (Ruler.Range(Math.Min(min, -max), Math.Max(-min, max)), Diverging)
            : (Ruler.Range(min, max), Sequential);
    }
}
