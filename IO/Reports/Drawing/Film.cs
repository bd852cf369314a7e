using System.Xml.Linq;
using OxyPlot;

namespace ClusterFlow.IO.Reports.Drawing;

/// <summary>A map whose values change from frame to frame. As SVG it plays by itself, with no script.</summary>
/// <param name="Map">Whose limits suit all frames.</param>
/// <param name="Frames">Each with the words that stand above it.</param>
internal sealed record Film(Map Map, IReadOnlyList<(string Moment, double[] Values)> Frames)
    : Figure(Map.Name, Map.Caption)
{
    public const int MostFrames = 24;

    private const double SecondsPerFrame = 0.4;

    public override bool IsEmpty => Map.IsEmpty || Frames.Count < 2;

    public override (PlotModel Model, double Height) Plot() => (Map with { Headroom = 32 }).Plot();

    /// <summary>Puts the frames in place of the map's image. A viewer that plays nothing shows the last.</summary>
    public override void Finish(XElement svg)
    {
        var names = svg.Name.Namespace;
        var still = svg.Descendants(names + "image").MaxBy(image => (double)image.Attribute("width")!)!;
        var holder = still.Parent!.Attribute("clip-path") is null ? still : still.Parent;
        holder.ReplaceWith(Frames.Select((frame, index) =>
        {
            var image = new XElement(still);
            image.Attributes().Single(attribute => attribute.Name.LocalName == "href").Value =
                $"data:image/png;base64,{Convert.ToBase64String((Map with { Values = frame.Values }).Image())}";
            return new XElement(
                names + "g",
                new XAttribute("class", $"frame frame-{index}"),
                new XAttribute("opacity", index == Frames.Count - 1 ? 1 : 0),
                new XElement(
                    names + "animate",
                    new XAttribute("attributeName", "opacity"),
                    new XAttribute("values", string.Join(';', Frames.Select((_, shown) => shown == index ? 1 : 0))),
                    new XAttribute("calcMode", "discrete"),
                    new XAttribute("dur", $"{SecondsPerFrame * Frames.Count:F1}s"),
                    new XAttribute("repeatCount", "indefinite")),
                image,
                new XElement(
                    names + "text",
                    new XAttribute("x", (double)still.Attribute("x")!),
                    new XAttribute("y", 22),
                    new XAttribute("font-family", Font),
                    new XAttribute("font-size", 14),
                    frame.Moment));
        }));
    }
}
