using ClusterFlow.Cli.Running;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Geometry;
using static ClusterFlow.Tests.Support.CurvedCases;

namespace ClusterFlow.Tests.IO.Cases;

/// <summary>What the reader makes of curved grids, and of positions on them.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class CurvedInputTests
{
    private const string Plain = "output=null";
    private const string Closed = """boundaries={"x": "slip", "y": "slip"}""";

    [TestCase("""grid.mapping=["s1", "s2 - 2 * max(s2 - 0.75, 0)"]""", "cell (0, 12, 0) at x = 0.015625", "is folded")]
    [TestCase("""grid.mapping=["s2 * cos(angle)", "s2 * sin(angle)"]""", "cell (0, 0, 0)", "is degenerate")]
    [TestCase("""grid.mapping=["s1 + s2", "s1 + s2"]""", "cell (0, 0, 0)", "is degenerate")]
    [TestCase("""grid.mapping=["s1", "s2 + sqrt(0.5 - s1)"]""", "not finite", "s1 = 0.5312, s2 = 0")]
    [TestCase("boundaries=null", "boundaries.y: The axis s2 is periodic, which is the default", "\"y\": \"wall\"")]
    [TestCase("define.angle=pi * s1", "boundaries.x", "(1, 0) leads to (-1, ")]
    [TestCase("grid.cells=[32, 3]", "s2 has ends and 3 cells", "at least 4")]
    [TestCase("grid.min=[0, 0]", "grid.min", "drop min")]
    [TestCase("output.probes=[[0.5, 0.5]]", "x = 0.5, y = 0.5 m", "outside the grid")]
    [TestCase("""output.snapshots.slices=[{"y": 1.5}]""", "from 0 to 1", "curved axis")]
    [TestCase("""output.statistics.spectra=["x"]""", "spectra", "x is curved")]
    public void FaultsAreNamedWithTheirPlace(string change, string place, string cause) =>
        Assert.That(Refusal(change), Does.Contain(place).And.Contain(cause));

    [Test]
    public void AnAxisWithEndsNeedsAsManyCellsAsTheOrder() =>
        Assert.That(Refusal("grid.cells=[32, 5]", "scheme.order=6"), Does.Contain("at least 6"));

    // Where a cell of 1 is followed by cells of 30, the fourth-order derivative two cells before the jump is
    // (8 · 2 − (2 + 1 + 15.5)) / 12 < 0.
    [Test]
    public void AJumpInSizeFoldsTheSchemesCellsThoughNotTheCorners()
    {
        string[] jump = [Plain, Closed, """grid.mapping=["s1 + 0.1 * s2", "s2 + 29 * max(s2 - 0.5, 0)"]"""];
        static void Check(Case read) => FirstState.CheckGrid(read, new Box(default, read.Problem.Grid.Cells));
        Assert.That(
            () => Check(RingWith(jump)),
            Throws.TypeOf<SetupException>().With.Message.Contains("(0, 6, 0)").And.Message.Contains("order 4"));
        Assert.That(() => Check(RingWith([.. jump, "scheme.order=2"])), Throws.Nothing);
    }

    [Test]
    public void AFoldAtTheEndOfAHugeGridIsFoundInItsSample() => Assert.That(
        Refusal("grid.cells=[1000000, 1000000]", """grid.mapping=["s1", "s2 - 2 * max(s2 - 0.99999, 0)"]"""),
        Does.Contain("(0, 999990, 0)"));

    [Test]
    public void ProbesFindTheirCellsInThinLayersAndOnTheWall()
    {
        var random = new Random(1);
        Index3[] cells = [.. Enumerable.Range(0, 50).Select(_ => new Index3(random.Next(32), random.Next(16), 0))];
        string Position(double s1, double s2)
        {
            var (r, angle) = (1 + 1e-4 * (Math.Pow(1e6, s2) - 1), 2 * Math.PI * s1);
            return $"[{r * Math.Cos(angle):R}, {r * Math.Sin(angle):R}]";
        }

        var points = cells.Select(
            cell => Position((cell.X + 0.1 + 0.8 * random.NextDouble()) / 32, (cell.Y + 0.1) / 16));
        var read = RingWith(
            "define.radius=1 + 1e-4 * (1e6^s2 - 1)",
            "define.angle=2 * pi * s1",
            """grid.mapping=["radius * cos(angle)", "radius * sin(angle)"]""",
            $"output.probes=[{string.Join(',', points)}, [1, 0], [0, -1]]");
        Assert.That(
            read.Output.Probes!.Points.Select(probe => probe.Cell),
            Is.EqualTo(cells.Append(new(0, 0, 0)).Append(new(24, 0, 0))));
    }

    // The cells are parallelograms with the sides (2, 0)/32 and (1, 1) times steps that double.
    [Test]
    public void QualityIsThatOfTheClosedForm()
    {
        var grid = RingWith(Plain, Closed, "grid.cells=[32, 4]", """grid.mapping=["2 * s1 + 16^s2", "16^s2"]""");
        var quality = new GridQuality(grid.Problem.Grid);
        Extreme[] found = [quality.Thinnest, quality.Thickest, quality.Skew, quality.AspectRatio, quality.Growth];
        Assert.That(
            found.Concat(quality.WallSkews.Select(wall => wall.Skew)).Select(extreme => extreme.Value),
            Is.EqualTo(new[] { Math.Sqrt(0.5) / 16, 8, 45, 128 * Math.Sqrt(2), 2, 45, 45, 45, 45 }).Within(1e-9));
        Assert.That((quality.Thickest.Cell.Y, quality.WallSkews[1].Skew.Cell.X), Is.EqualTo((3, 31)));
    }

    [Test]
    public void ColdStatesAreLookedForAtTruePositions()
    {
        string[] carbon = [Plain, """fluid={"substance": "CO2", "eos": "ideal-gas"}""", "boundaries.y=slip"];
        Assert.That(RingWith([.. carbon, "initial.temperature=300 * r"]).Warnings, Is.Empty);
        Assert.That(RingWith([.. carbon, "initial.temperature=if(x < 0, 20, 300)"]).Warnings, Has.Count.EqualTo(1));
    }
}
