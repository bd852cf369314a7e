using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Reports;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli;

/// <summary>Every case in jobs/, on a coarse grid and for a few steps.</summary>
internal sealed class ShippedCaseTests
{
    private const int Steps = 6;

    private static IEnumerable<string> Names =>
        Directory.GetFiles(Repository.PathOf("jobs"), "*.json").Select(path => Path.GetFileName(path)).Order();

    [TestCaseSource(nameof(Names))]
    public void RunsAndIsReported(string name)
    {
        using var folder = new TempFolder();
        string path = Repository.PathOf($"jobs/{name}");
        var shipped = CaseFile.Load(path, []);
        var axes = shipped.Problem.Grid.Axes;
        string cells = string.Join(',', axes.Select(axis => Math.Min(axis.Cells, 128 >> axes.Count)));

        Executable.Alone.Run(
            path, "--output", folder.Path, "--threads", "1", "--stop-after", $"{Steps}",
            "--set", $"grid.cells=[{cells}]", "--set", """output.diagnostics={"every_steps": 1}""").Expect(75);

        var rows = new RunFolder(folder.Path).Diagnostics;
        var (page, warnings) = new Report([folder.Path]).Compose();
        Assert.That(shipped.Warnings.Concat(warnings), Is.Empty);
        Assert.That(rows["step"], Does.Contain(Steps - 1));
        Assert.That(rows.Names.SelectMany(column => rows[column]), Is.All.Matches<double>(double.IsFinite));
        Assert.That(page.Images.Keys, Does.Contain("report-kinetic-energy.svg"));

        // The mass changes by no more than what can have passed the ends and sponges.
        double passed = rows["time"][^1] * rows.Names.Where(column => column.Contains("mass_flow"))
            .Sum(column => rows[column].Max(Math.Abs));
        Assert.That(rows["mass"], Is.All.EqualTo(rows["mass"][0]).Within(1e-14 * rows["mass"][0] + passed));
    }

    [Test]
    public void ThePressuresAtTheOpenEndsPushTheShockTube()
    {
        using var folder = new TempFolder();
        string sod = Repository.PathOf("jobs/sod.json");
        var rows = Executable.Alone.Finish(sod, folder.Path, "time.end=0.05").Diagnostics;
        Assert.That(rows["momentum_x"], Is.EqualTo(rows["time"].Select(time => (1 - 0.1) * time)).Within(1e-13));
    }

    // The figures are those of the set-up files of Klein et al.
    [TestCase("tgv512-ma03", "L", 1.3751829634648355e-6)]
    [TestCase("tgv512-ma03", "t_c", 1.5914840762514136e-8)]
    [TestCase("tgv-inviscid", "t_c", 0.0074666290108899355)]
    [TestCase("tgv512-ideal-gas", "t_c", 5.4610594533757567e-5)]
    [TestCase("tgv512-ideal-gas", "mu_0", 0.014890322739265844)]
    [TestCase("tgv512-ideal-gas", "kappa_0", 13.867513479472809)]
    public void HasThePapersScales(string name, string scale, double expected) => Assert.That(
        CaseFile.Load(Repository.PathOf($"jobs/{name}.json"), []).Defined(scale),
        Is.EqualTo(expected).Within(1e-10).Percent);

    [Test]
    public void TheAdvectedVortexConvergesToItsExactSolution()
    {
        using var folder = new TempFolder();
        double Error(int cells) => Executable.Alone.Finish(
            Repository.PathOf("jobs/advected-vortex.json"), folder[$"{cells}"],
            $"grid.cells=[{cells},{cells}]", "scheme.order=4", "time.end=0.6 * width / V_0")
            .Summary.GetProperty("errors").GetProperty("momentum").GetDouble();

        Assert.That(Math.Log2(Error(48) / Error(96)), Is.EqualTo(4).Within(0.5));
    }
}
