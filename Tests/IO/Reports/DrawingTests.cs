using System.Text.Json;
using System.Xml.Linq;
using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Reports;

internal sealed class DrawingTests
{
    [TestCase("<script>&\"'", "<script>&\"'")]
    [TestCase("a_{b} *c* d^{e}", "a_{b} *c* d^{e}")]
    [TestCase("é\u0001\n\uE001😀", "é   😀")]
    public void AUsersTextIsDrawnAsItIs(string text, string drawn)
    {
        var svg = Draw(new Curve(Label.Verbatim(text), [0, 1], [0, 1]), isLogarithmic: false);
        Assert.That(Texts(svg), Does.Contain(drawn));
    }

    [Test]
    public void AwkwardValuesAreDrawn([Values] bool isLogarithmic)
    {
        double[][] awkward =
        [
            [1], [1, 1], [1, 1 + 2e-16], [7e6, 7e6 + 0.1], [1e-140, 1e140], [0, 1e-17], [1, double.NaN, 2],
            [double.NegativeInfinity, 3, double.MaxValue], [double.Epsilon, 1], [-1, 1e-30],
        ];
        var counted = awkward.Select(y => (y.Select((_, i) => (double)i).ToArray(), y));
        foreach (var (x, y) in awkward.Zip(awkward).Concat(counted))
        {
            var svg = Draw(new Curve(null, x, y), isLogarithmic);
            Assert.That(svg.ToString(), Does.Not.Contain("NaN").And.Not.Contain("Infinity"));
            Assert.That(Texts(svg).Count(text => text.Any(char.IsDigit)), Is.InRange(4, 40), string.Join(' ', y));
        }
    }

    [Test]
    public void ALongCurveIsThinnedWithoutLosingItsPeaksOrEnds()
    {
        double[] x = [.. Enumerable.Range(0, 100_001).Select(i => (double)i)];
        double[] y = Array.ConvertAll(x, i => i == 31_337 ? 5 : i == 77_777 ? -5 : Math.Sin(i));
        double[] kept = [.. new Curve(null, x, y).Points().Select(point => point.X)];
        Assert.That(kept, Has.Length.AtMost(3100).And.Ordered.And.SupersetOf(new[] { 0.0, 31_337, 77_777, 100_000 }));
    }

    [Test]
    public void AMapHasYUpwardsAndItsCellsAtTheirTrueSize()
    {
        var map = new Map("map", "", new("x", [0, 1, 2]), new("y", [0, 1, 3]), "f", [0, 1, double.NaN, 4]);
        var drawn = Svg.Of(map).Descendants().Where(element => element.Name.LocalName == "image")
            .MaxBy(element => (double)element.Attribute("width")!)!;
        string image = drawn.Attributes().Single(attribute => attribute.Name.LocalName == "href").Value;

        int[][] shades = Python.Json(
            """
            import base64, io, sys, numpy, PIL.Image
            print(numpy.array(PIL.Image.open(io.BytesIO(base64.b64decode(sys.argv[1].split(",")[1])))).tolist())
            """,
            image).Deserialize<int[][]>()!;

        Assert.That(shades, Is.EqualTo(new int[][] { [254, 253], [254, 253], [0, 63] }));
        Assert.That(
            (double)drawn.Attribute("height")! / (double)drawn.Attribute("width")!, Is.EqualTo(1.5).Within(1e-3));
    }

    private static XElement Draw(Curve curve, bool isLogarithmic) => XElement.Parse(
        Svg.Text(Svg.Of(new Chart("chart", "", new Ruler("x"), new Ruler("y", isLogarithmic), [curve]))));

    private static IEnumerable<string> Texts(XElement svg) =>
        svg.Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value);
}
