using System.Text;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Cases.Sections;
using ClusterFlow.IO.Results;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Cases;

[Parallelizable(ParallelScope.All)]
internal sealed class TableTests
{
    private const string Named = """{"file": "profile.csv", "from": "y", "to": "u"}""";

    // In each, u is 1.5 at y = 0.5 and 4.5 at y = 2.
    [TestCase("y,u\n0.5,1.5\n2,4.5\n")]
    [TestCase("u, T, y\r\n4.5, 300, 2\r\n1.5, 310, 0.5\r\n")]
    [TestCase("Profil bei 20 °C\n\nY [µm];U (m/s)\n0,5;1,5\n2;4,5\n;\n")]
    [TestCase("y,u\nm,m/s\n0.5,1.5\n2,4.5\n2,4.5\n")]
    [TestCase("\"y\",\"u\"\n\"0,5\",\"1,5\"\n\"2\",\"4,5\"")]
    [TestCase("y,u,unused\n0.5,1.5,\n2,4.5,\n")]
    [TestCase(",y,u\n0,0.5,1.5\n1,2,4.5\n")]
    [TestCase("probe,y,u,note\nlower one,0.5,1.5,a guess\nupper one,2,4.5,\n")]
    [TestCase("y\tT\tu\n0.5\t\t1.5\n2\t300\t4.5\n")]
    [TestCase("# y [m]   u [m/s]\n  5.0D-01  1.5D+00\n  2.0D+00  4.5D+00\n")]
    [TestCase("VARIABLES = \"y\", \"u\"\nZONE I=2\n0.5 1.5\n2 4.5\n")]
    [TestCase("Y,y,U,u\n9,0.5,9,1.5\n8,2,8,4.5\n")]
    public void AFileIsReadAsPeopleSaveIt(string text)
    {
        Encoding[] encodings = [new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.Latin1];
        foreach (var encoding in encodings)
        {
            using var folder = new TempFolder();
            File.WriteAllText(folder["profile.csv"], text, encoding);
            var read = Read(folder, Named);
            Assert.That(read.Defined("a"), Is.EqualTo(2.5));
            Assert.That(read.Warnings, Is.Empty);
        }
    }

    [TestCase("0.5 1.5\n2 4.5", """{"file": "profile.csv"}""", null)]
    [TestCase("1.5 7 0.5\n4.5 7 2", """{"file": "profile.csv", "from": 3, "to": 1}""", null)]
    [TestCase("", """{"from": [0, 2, 3], "to": [0.5, 4.5, 6.5], "interpolation": "cubic"}""", null)]
    [TestCase("y,u\n0.5,1.5\n0.7,\n2,4.5", Named, "left out: 1, the first in line 3")]
    [TestCase("y,u\n0.5,1.5\n3,0\n2,4.5", Named, "sorted")]
    public void OtherFormsAreRead(string text, string table, string? warning)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["profile.csv"], text);
        var read = Read(folder, table);
        Assert.That(read.Defined("a"), Is.EqualTo(2.5).Within(1e-15));
        Assert.That(read.Warnings.SingleOrDefault(), warning is null ? Is.Null : Does.Contain(warning));
    }

    [TestCase("y,v\n0,1\n1,2", Named, "no column \"u\". The columns are \"y\", \"v\"")]
    [TestCase("0,1\n1,2", Named, "names no columns")]
    [TestCase("y,u,u\n0,1,2\n1,2,3", Named, "Several columns")]
    [TestCase("y,u,T\n0,1,2\n1,2,3", """{"file": "profile.csv"}""", "more than two columns")]
    [TestCase("u,y\n0,1\n1,2", """{"file": "profile.csv", "from": "y"}""", "Give both")]
    [TestCase("y,u\n0,1\n1,n/a", Named, "line 3: \"n/a\" is not a number")]
    [TestCase("y,u\nO.1,1\n1,2\n2,3", Named, "line 2: \"O.1\" is not a number")]
    [TestCase("y,u\n0,1\n1,1e999", Named, "Line 3")]
    [TestCase("y,u\n0.5,\"999\"\n1.5,\"1,234\"", Named, "thousands")]
    [TestCase("y T u\n0 1 2\n1   3\n2 1 4", Named, "line 3: Expected 3 values")]
    [TestCase("y,u\n0,1\n0,2\n1,3", Named, "two values, 1 and 2")]
    [TestCase("y,u\n0,1", Named, "this has 1")]
    [TestCase("", """{"file": "absent.csv"}""", "No such file")]
    [TestCase("", """{"from": [0, 1], "to": [1]}""", "a list of 2")]
    [TestCase("", """{"from": "y", "to": "u"}""", "or else a file")]
    public void AFaultIsRefusedByItsCause(string text, string table, string cause)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["profile.csv"], text);
        Assert.That(
            Assert.Throws<SetupException>(() => Read(folder, table))!.Message,
            Does.Contain(cause).And.Contain("tables.U_in"));
    }

    [Test]
    public void ANameMayNotHideAFunction() => Assert.That(
        SampleCase.Refusal("""tables.cp={"from": [0, 1], "to": [0, 1]}"""), Does.Contain("a function already"));

    [Test]
    public void TheRecordedCaseHoldsATableOrElseFindsIt([Values] bool isHuge)
    {
        using var folder = new TempFolder();
        var rows = Enumerable.Range(0, TableReader.MostRecordedRows + (isHuge ? 1 : 0))
            .Select(k => -Math.PI * 1e-9 * k);
        File.WriteAllLines(folder["profile.csv"], rows.Select(y => $"{y:R},{y / 7:R}").Prepend("y,u"));
        var read = Read(folder, Named, "define.b=U_in(-1e-5)", "initial.density=1 + b");
        if (!isHuge)
        {
            File.Delete(folder["profile.csv"]);
        }

        using var elsewhere = new TempFolder();
        File.WriteAllText(elsewhere["case.json"], read.Json);
        var again = CaseFile.Load(elsewhere["case.json"], []);
        Assert.That(again.Defined("b"), Is.EqualTo(read.Defined("b")).And.EqualTo(-1e-5 / 7).Within(1e-20));
        Assert.That(again.Json, Is.EqualTo(read.Json));
    }

    [Test]
    public void ARestartSeesOtherNumbersAndKeepsThoseOfItsInitialState()
    {
        static CaseText Case(double value, params string[] uses) => CaseText.Parse(
            SampleCase.With([$$"""tables.f={"from": [0, 1], "to": [{{value}}, 1]}""", .. uses]).Json)!;
        const string Start = "initial.density=f(0)";
        const string Heat = "sources.heating=f(x)";
        Assert.That(Case(2).ChangesFrom(Case(3)).Single(), Is.EqualTo("tables.f.to: other numbers"));
        Assert.That(Case(2, Start).HasEquationsOf(Case(3, Start)));
        Assert.That(Case(2, Heat).HasEquationsOf(Case(3, Heat)), Is.False);

        var recorded = CaseFile.Parse($"{Case(2, Start, "define.a=f(0)").WithInitialOf(Case(3, Start))}", "case.json");
        Assert.That((recorded.Problem.Initial.Density!.Value, recorded.Defined("a")), Is.EqualTo((3.0, 2.0)));
    }

    // dT/dt = −1000 (T − 300) is far faster than sound crosses a cell, so the step must follow the table's slope.
    [Test]
    public void AnAdaptiveStepFollowsASourceFromATable()
    {
        using var flow = new Flow(SampleCase.With(
            """tables.loss={"from": [200, 300, 400], "to": [0, 0, 1e5]}""",
            "fluid.eos=ideal-gas", "grid.max=[400, 200]",
            """initial={"density": 1, "temperature": 350}""", "sources.heating=-cv(rho, T) * loss(T)",
            """time={"end": 1e-3, "cfl": 0.5}""")).Finish();
        Assert.That(flow["temperature"], Is.All.EqualTo(300 + 50 / Math.E).Within(1e-3));
    }

    private static Case Read(TempFolder folder, string table, params string[] overrides) => CaseFile.Parse(
        SampleCase.Text.Replace("\"Ma\": 0.1,", "\"Ma\": 0.1, \"a\": \"U_in(1)\","),
        folder["case.json"],
        [$"tables.U_in={table}", .. overrides]);
}
