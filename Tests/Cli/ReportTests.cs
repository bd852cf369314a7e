using System.Text.Json;
using System.Xml.Linq;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli;

/// <summary>The report command and the plot of isobars, through the real executable.</summary>
internal sealed class ReportTests
{
    private const string Title = "<script>alert(\"1\")</script> & é_{x}";

    private TempFolder folder = null!;

    [SetUp]
    public void MakeFolder() => folder = new TempFolder();

    [TearDown]
    public void RemoveFolder() => folder.Dispose();

    [Test]
    public void OverlaysRunsAndAReferenceOnAPageThatStandsAlone()
    {
        string first = Finish("first é", $"title={JsonSerializer.Serialize(Title)}", "output.probes=[[1, 0]]");
        string second = Finish("second", "grid.cells=[12,8]");
        string reference = folder.Write("a&b.csv", "0;0,5\r\n1e-4;0,25\r\n");

        var outcome = Executable.Alone.Run("report", first, second, "--reference", reference).Expect(0);

        string page = Path.Combine(first, "report.html");
        Assert.That(outcome.Output.Trim(), Is.EqualTo(page));
        var read = Python.Json(
            """
            import html.parser, json, sys
            found = {"tags": [], "texts": [], "links": []}
            class Reader(html.parser.HTMLParser):
                def handle_starttag(self, tag, attributes):
                    found["tags"].append(tag)
                    found["links"] += [v for k, v in attributes if k.endswith(("src", "href")) and v[:5] != "data:"]
                def handle_data(self, text):
                    found["texts"].append(text)
            Reader().feed(open(sys.argv[1], encoding="utf-8").read())
            print(json.dumps(found))
            """,
            page).Deserialize<Dictionary<string, string[]>>()!;
        Assert.That(read["tags"], Does.Not.Contain("script").And.Not.Contain("link").And.Not.Contain("img"));
        Assert.That(read["texts"], Does.Contain(Title));
        Assert.That(read["links"], Is.EquivalentTo(Images(first)).And.SupersetOf(new[]
        {
            "report-entropy.svg", "report-conservation-mass.svg", "report-slice-density-run2.svg",
            "report-spectrum.svg", "report-probes-pressure-run1.svg",
        }));
        Assert.That(Texts(Path.Combine(first, "report-kinetic-energy-rate.svg")),
            Is.SupersetOf(new[] { Title, "Sample", "a&b.csv" }));
        Assert.That(Images(second), Is.Empty);
    }

    [Test]
    public void WorksOnARunInProgress()
    {
        string path = folder.Write("case.json", SampleCase.Text);
        using var run = Executable.Alone.Start(
            path, "--output", folder["run"], "--threads", "1", "--set", "time.end=1e4", "--set", "time.steps=1e9",
            "--set", "output.diagnostics.every_steps=500");
        Assert.That(
            () => new FileInfo(folder["run/diagnostics.csv"]) is { Exists: true, Length: > 2000 },
            Is.True.After(120_000, 50));

        Executable.Alone.Run("report", folder["run"]).Expect(0);

        Assert.That(File.ReadAllText(folder["run/report.html"]), Does.Contain("in progress").And.Contain("<svg"));
        Assert.That(File.Exists(folder["run/summary.json"]), Is.False);
    }

    [Test]
    public void DoesWithoutATornRowADamagedSnapshotAndTheCase()
    {
        string run = Finish("run", "output.snapshots.every_steps=1");
        File.AppendAllText(folder["run/diagnostics.csv"], "3,1e-");
        File.WriteAllText(folder["run/snapshots/step-00000002.h5"], "not HDF5");
        File.Delete(folder["run/case.json"]);

        var outcome = Executable.Alone.Run("report", run).Expect(0);

        Assert.That(outcome.Error, Does.Contain("step-00000002.h5").And.Contain("case.json"));
        Assert.That(File.ReadAllText(folder["run/report.html"]), Does.Contain("step 2,")
            .And.Contain("Density at t = 5E-05 s"));
    }

    [Test]
    public void RemovesItsOwnOldImagesAndNoOthers()
    {
        string run = Finish("run");
        folder.Write("run/report-mine.svg", "mine");
        Executable.Alone.Run("report", run).Expect(0);
        Assert.That(Images(run), Does.Contain("report-spectrum.svg"));

        Directory.Delete(folder["run/snapshots"], recursive: true);
        Directory.Delete(folder["run/checkpoints"], recursive: true);
        Executable.Alone.Run("report", run).Expect(0);
        Assert.That(Images(run), Does.Not.Contain("report-spectrum.svg").And.Contain("report-entropy.svg"));
        Assert.That(File.ReadAllText(folder["run/report.html"]), Does.Contain("no snapshot and no checkpoint"));

        Executable.Alone.Run(folder["case.json"], "--output", run, "--overwrite").Expect(0);
        Assert.That(Images(run), Is.EqualTo(new[] { "report-mine.svg" }));
    }

    [Test]
    public void SparesAUsersPageAndImage([Values("report.html", "report-entropy.svg")] string name)
    {
        string run = Finish("run");
        folder.Write($"run/{name}", "mine");
        Executable.Alone.Run("report", run).ExpectRefusal(name, "not written by ClusterFlow");
        Assert.That(Directory.GetFiles(run, "report*").Select(File.ReadAllText), Is.EqualTo(new[] { "mine" }));
    }

    [Test]
    public void ATimeIsReadAsWrittenAndMustLieInTheRun()
    {
        string run = Finish("run");
        Outcome At(string time) => Executable.Alone.Run("report", run, "--time", time);
        At("0,0001").ExpectRefusal("--time", "point");
        At("99").ExpectRefusal("out of range", "0.0001 s");
        At("-1e-5").ExpectRefusal("out of range");
        Assert.That(At("2e-5").Expect(0).Error, Does.Contain("outside the snapshots"));
        Assert.That(At("1e-4").Expect(0).Error, Is.Empty);
    }

    [Test]
    public void TellsWhatRanAndWhatHasNoEffect()
    {
        string run = Finish(
            "untitled", "title=null", "fluid.eos=kunz-wagner", "fluid.viscosity=laesecke-muzny", "define.zero=-0.0",
            "initial.temperature=900", """boundaries.y={"min": {"type": "wall", "temperature": 900}, "max": "slip"}""");
        string profile = folder.Write("p.csv", "x,q\n0,1");

        var outcome = Executable.Alone.Run(
            "report", run, "--line", "-3,0:-1,0", "--animate", "colour", "--profile", profile);

        Assert.That(outcome.Expect(0).Error, Does.Contain("misses the grid")
            .And.Contain("--animate colour has no effect").And.Contain("p.csv is not drawn"));
        string page = File.ReadAllText(folder["untitled/report.html"]);
        string[] facts =
        [
            "<h1>untitled</h1>\n<p class=\"warning\">The run warned", "outside the range of validity", "<td>CO2<",
            "<td>laesecke-muzny<", "wall (temperature: 900); max: slip", "<td>Ma</td><td>0.1<", "<td>zero</td><td>0<",
            $"<td>{Executable.Alone.Run("--version").Output.Split(' ')[0]}<",
        ];
        Assert.That(facts.Where(fact => !page.Contains(fact, StringComparison.Ordinal)), Is.Empty);
    }

    [Test]
    public void RefusesBadInputBeforeWriting()
    {
        string run = Finish("run");
        Executable.Alone.Run("report", run, folder["absent"]).ExpectRefusal("absent", "No such folder");
        Executable.Alone.Run("report", folder.Path).ExpectRefusal("holds no run");
        Executable.Alone.Run("report", run, "--reference", folder.Write("bad.csv", "0,1\n1,?\n"))
            .ExpectRefusal("bad.csv, line 2");
        Executable.Alone.Run("report", run, "--output", folder["bad.csv"]).ExpectRefusal("Cannot write");
        Executable.Alone.Run("report", run, "--line", "0,0:1").ExpectRefusal("--line", "two points");
        Executable.Alone.Run("report", run, "--window", "0,0:1,0").ExpectRefusal("--window", "differ");
        Executable.Alone.Run("report", run, "--profile", folder.Write("bare.csv", "0,1\n1,2\n"))
            .ExpectRefusal("bare.csv", "No column is named x");
        File.AppendAllText(folder["run/diagnostics.csv"], "3,4\n");
        Executable.Alone.Run("report", run).ExpectRefusal("diagnostics.csv, line 4");
        Assert.That(Directory.GetFiles(run, "report*"), Is.Empty);
    }

    [Test]
    public void PropertiesPlotsIsobars()
    {
        string[] states = ["properties", Repository.PathOf("jobs/tgv512.json"), "--temperature", "290:340:50"];

        var outcome = Executable.Alone.Run(
            [.. states, "--pressure", "8e6,1e7", "--combine", "--plot", folder["p.svg"]]).Expect(0);

        Assert.That(new Table(outcome.Output).Count, Is.EqualTo(100));
        Assert.That(Texts(folder["p.svg"]),
            Is.SupersetOf(new[] { "8 MPa", "10 MPa", "T [K]", "c [m/s]", "ρ [kg/m3]" }));
        Executable.Alone.Run([.. states, "--density", "100", "--plot", folder["q.svg"]]).ExpectRefusal("pressures");
        Executable.Alone.Run([.. states, "--pressure", "8e6", "--plot", folder["q.png"]]).ExpectRefusal(".svg");
    }

    private static IEnumerable<string> Images(string run) =>
        Directory.GetFiles(run, "*.svg").Select(path => Path.GetFileName(path));

    private static IEnumerable<string> Texts(string svg) =>
        XElement.Load(svg).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value);

    private string Finish(string name, params string[] overrides) =>
        Executable.Alone.Finish(folder.Write("case.json", SampleCase.Text), folder[name], overrides).Path;
}
