using ClusterFlow.Decomposition;
using ClusterFlow.IO.Meshes;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Meshes;

/// <summary>The binary files are NumPy's and SciPy's.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class Plot3DTests
{
    // Four points along each axis make a stream begin as a Fortran record would.
    private const string EveryLayout = """
        import itertools, sys, numpy as np, scipy.io
        k, j, i = np.indices((4, 4, 4))
        xyz = np.array([i + j / 8, j + k / 4, k + i / 2 + j / 16])
        kinds = ["text", "stream", "records"], "<>", ["f4", "f8"], [2, 3], [0, 1, 2], [0, 1]
        for kind, order, real, axes, blocks, blanks in itertools.product(*kinds):
            points = xyz if axes == 3 else xyz[:2, 0]
            ints = lambda values: np.array(values, order + "i4")
            body = [points.astype(order + real)] + [ints(np.ones(points[0].shape))] * blanks
            records = [[ints([blocks])]] * min(blocks, 1) + [[ints([4] * axes * max(blocks, 1))]]
            records += [body] * max(blocks, 1)
            path = f"{sys.argv[1]}/{'several' if blocks > 1 else axes}-{kind}{ord(order)}{real}{axes}{blocks}{blanks}"
            with open(path, "wb") as file:
                writer = scipy.io.FortranFile(file, "w", order + "u4")
                for record in records:
                    if kind == "records":
                        writer.write_record(*record)
                    for part in record if kind != "records" else []:
                        text = " ".join(map(str, part.ravel())) + "\r\n"
                        file.write(text.encode() if kind == "text" else part.tobytes())
        """;

    [Test]
    public void EveryLayoutIsReadAndIsRefusedIfCutShortOrOfSeveralBlocks()
    {
        using var folder = new TempFolder();
        Python.Run(EveryLayout, folder.Path);
        Assert.That(Directory.GetFiles(folder.Path), Has.Length.EqualTo(144));
        foreach (string path in Directory.GetFiles(folder.Path, "several-*"))
        {
            Assert.That(Refusal(path), Does.Contain("has 2 blocks"));
        }

        foreach (string path in Directory.GetFiles(folder.Path, "?-*"))
        {
            int depth = Path.GetFileName(path)[0] == '3' ? 4 : 1;
            var expected = new Box(default, new(4, 4, depth)).Cells.Select(at => new Point(
                at.X + at.Y / 8.0, at.Y + at.Z / 4.0, depth == 1 ? 0 : at.Z + at.X / 2.0 + at.Y / 16.0));
            var (counts, points) = Plot3DFile.Read(path);
            Assert.That(counts, Is.EqualTo(new Index3(4, 4, depth)), path);
            Assert.That(points, Is.EqualTo(expected), path);
            File.WriteAllBytes(path, File.ReadAllBytes(path)[..^27]);
            Assert.That(Refusal(path), Does.Contain("truncated"));
        }
    }

    [Test]
    public void FortransWaysOfPrintingAreUnderstood()
    {
        using var folder = new TempFolder();
        var (_, points) = Plot3DFile.Read(folder.Write("a", "2,\n2 0.1-101\t.25D+01-1.5E+00-2.0\r\n2*0 2*1.d0"));
        Point[] expected = [new(1e-102, 0, 0), new(2.5, 0, 0), new(-1.5, 1, 0), new(-2, 1, 0)];
        Assert.That(points, Is.EqualTo(expected));
    }

    [TestCase("2 2\n0 1 0 1 0 0 1 1\n1 1 0 1", "1 blanked points (iblank 0), the first at i, j, k = (1, 2, 1)")]
    [TestCase("1\n2 2\n0 1 0 1 0 0", "truncated, or is no Plot3D grid: 2 x 2 points")]
    [TestCase("2 2\n0 1 0 NaN 0 0 1 1", "(2, 2, 1) is not finite")]
    [TestCase("$MeshFormat\n2.2 0 8", "Line 1 has \"$MeshFormat\"")]
    [TestCase("2 2\n999999999*1", "more than")]
    [TestCase("", "no Plot3D grid")]
    public void FaultsAreNamed(string text, string cause)
    {
        using var folder = new TempFolder();
        Assert.That(Refusal(folder.Write("mesh.xyz", text)), Does.Contain(cause));
    }

    // The plane has the points (i + j/4, j), for i and j from 0 to 4.
    [TestCase("5 5 1", "x y 7", 2, 0)]
    [TestCase("5 1 5", "x 7 y", 2, 0)]
    [TestCase("5 5 3", "x y k", 2, 1.5)]
    [TestCase("5 5 3", "x y q", 2, 2.5)]
    [TestCase("5 5 3", "x y w", 3, 3)]
    public void PlanesAndExtrusionsAreKeptAsPlanes(string counts, string columns, int curvedAxes, double lastZ)
    {
        using var folder = new TempFolder();
        var nodes = new Box(default, new(5, 5, counts.EndsWith('3') ? 3 : 1)).Cells;
        var numbers = columns.Split(' ').SelectMany(column => nodes.Select(at => column switch
        {
            "x" => at.X + at.Y / 4.0,
            "y" => at.Y,
            "k" => at.Z,
            "q" => at.Z * at.Z,
            "w" => at.Z + at.X,
            _ => 7,
        }));
        string path = folder.Write("mesh.xyz", $"1\n{counts}\n{string.Join('\n', numbers)}");
        var grid = SampleCase.With($$"""grid={"file": "{{path}}"}""", "initial.velocity=null").Problem.Grid;
        Assert.That(grid.Mapping!.Dimensions, Is.EqualTo(curvedAxes));
        var centre = new GridPoints(grid).Centre(new(1, 2, grid.Cells.Z - 1));
        Assert.That((centre - new Point(2.125, 2.5, lastZ)).Length, Is.LessThan(1e-14));
    }

    private static string Refusal(string path) =>
        Assert.Throws<SetupException>(() => Plot3DFile.Read(path), path)!.Message;
}
