using System.Xml.Linq;
using OxyPlot;

namespace ClusterFlow.IO.Reports.Drawing;

/// <summary>Draws figures as SVG, which takes no font or native library, so that it works on a bare node.</summary>
internal static class Svg
{
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Of(Figure figure)
    {
        var (model, height) = figure.Plot();
        using var stream = new MemoryStream();
        using (var canvas = new Canvas(stream, height))
        {
            ((IPlotModel)model).Update(updateData: true);
            ((IPlotModel)model).Render(canvas, new OxyRect(0, 0, Figure.Width, height));
            canvas.Complete();
            canvas.Flush();
            stream.Position = 0;
            return model.GetLastPlotException() is { } fault
                ? throw new InvalidOperationException($"The figure {figure.Name} cannot be drawn.", fault)
                : Finish(XElement.Load(stream), figure, height);
        }
    }

    /// <summary>Several figures as one, in rows.</summary>
    public static XElement Sheet(IEnumerable<Figure> figures, int columns)
    {
        var sheet = new XElement(Namespace + "svg");
        double top = 0;
        foreach (var row in figures.Select(Of).Chunk(columns))
        {
            foreach (var (column, panel) in row.Index())
            {
                panel.Add(new XAttribute("x", column * Figure.Width), new XAttribute("y", top));
                sheet.Add(panel);
            }

            top += row.Max(panel => (double)panel.Attribute("height")!);
        }

        sheet.Add(new XAttribute("width", columns * Figure.Width), new XAttribute("height", top));
        return sheet;
    }

    public static string Text(XElement svg) => svg.ToString(SaveOptions.DisableFormatting) + '\n';

    private static XElement Finish(XElement svg, Figure figure, double height)
    {
        svg.SetAttributeValue("viewBox", $"0 0 {Figure.Width} {height}");
        svg.AddFirst(new XElement(Namespace + "title", Label.Printable(figure.Caption)));
        foreach (var text in svg.Descendants(Namespace + "text").ToList())
        {
            // Not every viewer knows the attribute for a baseline.
            double size = (double)text.Attribute("font-size")!;
            double drop = (string?)text.Attribute("dominant-baseline") switch
            {
                "hanging" => 0.9,
                "middle" => 0.35,
                _ => -0.2,
            };
            text.SetAttributeValue("dominant-baseline", null);
            text.SetAttributeValue("y", Math.Round(drop * size, 2));
            text.ReplaceNodes(Label.ToSvg(text.Value, Namespace + "tspan", size));
        }

        figure.Finish(svg);

        // Figures share a page, so their identifiers must differ.
        foreach (var attribute in svg.Descendants().Attributes().Where(a => a.Name.LocalName is "id" or "clip-path"))
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"{figure.Name}-clip");
        }

        return svg;
    }

    /// <summary>Measures text by the widths of Helvetica's ASCII letters, which the library has built in.</summary>
    private sealed class Canvas(Stream stream, double height) : SvgRenderContext(
        stream, Figure.Width, height, isDocument: false, Measurer(), OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            const double pixelsPerPoint = 96.0 / 72;

            // Where there is no font like Helvetica, Linux takes DejaVu Sans, which is wider.
            const double room = 1.15;
            string ascii = string.Concat(Label.Letters(text ?? "").Select(c => char.IsAscii(c) ? c : 'n'));
            double width = base.MeasureText(ascii, "Arial", pixelsPerPoint * fontSize, fontWeight).Width;

            // The library leaves room for a title that is absent, unless that has no height.
            return new OxySize(room * width, ascii.Length == 0 ? 0 : 1.15 * fontSize);
        }

#pragma warning disable CS0618 // The library would have PDF drawn with Skia; this only measures.
        private static PdfRenderContext Measurer() => new(1, 1, OxyColors.White);
#pragma warning restore CS0618
    }
}
