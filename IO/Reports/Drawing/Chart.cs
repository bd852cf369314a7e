using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace ClusterFlow.IO.Reports.Drawing;

/// <summary>Curves on one pair of axes, with the legend above them, where it hides nothing.</summary>
internal sealed record Chart(string Name, string Caption, Ruler X, Ruler Y, IReadOnlyList<Curve> Curves)
    : Figure(Name, Caption)
{
    /// <summary>A curve with no more points than this shows each of them.</summary>
    private const int FewPoints = 12;

    /// <summary>More dots than this are a cloud, and are drawn smaller.</summary>
    private const int ManyDots = 100;

    /// <summary>Okabe and Ito's, which colour-blind readers can tell apart.</summary>
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];

    /// <summary>Curves that coincide stay visible, in grey print too.</summary>
    private static readonly double[]?[] Dashes = [null, [5, 2], [5, 1.5, 1, 1.5], [1.5, 1.5], [9, 2]];

    public override bool IsEmpty => !Curves.Any(curve => curve.Points().Any(CanShow));

    /// <summary>One chart from several of a single curve each.</summary>
    public static Chart Merged(string name, string caption, Label title, List<(string Key, Chart Chart)> parts) => new(
        name,
        caption,
        parts[0].Chart.X,
        parts[0].Chart.Y with { Title = title },
        [.. parts.Select(part => part.Chart.Curves[0] with { Label = part.Key, Colour = null })]);

    /// <summary>The same with more curves. One that needed no name when it was alone gets one.</summary>
    public Chart With(IReadOnlyList<Curve> others)
    {
        var named = Curves.Select(curve => curve with { Label = curve.Label ?? "ClusterFlow" });
        return others.Count > 0 ? this with { Curves = [.. named, .. others] } : this;
    }

    public override (PlotModel Model, double Height) Plot()
    {
        var model = Blank();
        var lines = Curves.Select(Line).Where(line => line.Points.Exists(CanShow)).ToList();
        var points = lines.SelectMany(line => line.Points).Where(CanShow).ToList();
        lines.ForEach(model.Series.Add);
        model.Axes.Add(X.Spanning(points.Min(point => point.X), points.Max(point => point.X), AxisPosition.Bottom));
        model.Axes.Add(Y.Spanning(points.Min(point => point.Y), points.Max(point => point.Y), AxisPosition.Left, 0.05));
        foreach (var axis in model.Axes)
        {
            axis.MajorGridlineStyle = LineStyle.Solid;
            axis.MajorGridlineColor = OxyColor.FromRgb(232, 232, 232);
        }

        model.Padding = new OxyThickness(8, 12, 20, 8);
        model.IsLegendVisible = lines.Exists(line => line.Title is not null);
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = 14,
            LegendSymbolLength = 26,
            LegendItemSpacing = 16,
            LegendLineSpacing = 3,
            LegendPadding = 4,
            LegendMargin = 3,
        });
        const int lettersPerRow = 44;
        int letters = lines.Sum(line => line.Title is null ? 0 : Label.Letters(line.Title).Length + 7);
        return (model, letters == 0 ? 340 : 366 + 20 * (letters / lettersPerRow));
    }

    private bool CanShow(DataPoint point) => X.CanShow(point.X) && Y.CanShow(point.Y);

    private LineSeries Line(Curve curve, int place)
    {
        int index = curve.Colour ?? place;
        var colour = curve.IsReference ? OxyColors.Black : OxyColor.Parse(Colours[index % Colours.Length]);
        var line = new LineSeries
        {
            Title = curve.Label?.Encoded,
            Color = colour,
            StrokeThickness = curve.IsReference ? 1.2 : 1.8,
            LineStyle = curve.IsDotted ? LineStyle.None : LineStyle.Automatic,
            Dashes = curve.IsDotted ? null : curve.IsReference ? [3, 2.5] : Dashes[index % Dashes.Length],
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.5,
            MarkerType = curve.IsDotted || (curve.X.Length <= FewPoints && !curve.IsReference)
                ? MarkerType.Circle
                : MarkerType.None,
            MarkerSize = curve.X.Length > ManyDots ? 1.6 : 3,
            MarkerFill = colour,
        };
        line.Points.AddRange(curve.Points().Select(point => CanShow(point) ? point : DataPoint.Undefined));
        return line;
    }
}
