using System.Text.Json;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli;

internal sealed class VerifyCommandTests
{
    private static readonly string MainJob = Repository.PathOf("jobs/tgv512.json");

    [Test]
    public void TheMainJobHasEveryProperty()
    {
        string[] lines = Executable.Alone.Run("verify", MainJob).Expect(0).Output.Trim().Split('\n')[3..];
        Assert.That(lines, Has.Length.EqualTo(6).And.All.Contain(" yes "));
    }

    [Test]
    public void KeepQFailsEntropyConservationAlone()
    {
        var findings = Findings(MainJob, "--set", "scheme.flux=keep-q");
        Assert.That(findings.Single(finding => !finding.Holds).Name, Is.EqualTo("entropy_conservation"));
        Assert.That(findings.Single(finding => !finding.Holds).Value, Is.GreaterThan(1e-6));
    }

    [Test]
    public void ApecGivesUpEntropyForAnOrderInPressureEquilibrium()
    {
        var findings = Findings(MainJob, "--set", "scheme.flux=apec");
        Assert.That(findings.Single(finding => !finding.Holds).Name, Is.EqualTo("entropy_conservation"));
        Assert.That(findings.Single(f => f.Name == "near_pressure_equilibrium").Value, Is.EqualTo(3).Within(0.05));
    }

    [TestCase("ranocha", true)]
    [TestCase("keep-q", false)]
    public void OfAnIdealGasSomeFluxesKeepThePressureExactly(string flux, bool keeps) => Assert.That(
        Findings(MainJob, "--set", $"scheme.flux={flux}", "--set", "fluid.eos=ideal-gas")
            .Exists(finding => finding.Name.EndsWith("pressure_equilibrium", StringComparison.Ordinal)),
        Is.EqualTo(keeps));

    [TestCaseSource(typeof(TestFluids), nameof(TestFluids.Files))]
    [Category("Long")]
    public void AFluidFileAloneWillDo(string file)
    {
        using var folder = new TempFolder();
        File.Copy(Repository.External($"coolprop/{file}"), folder["fluid.json"]);
        string path = folder.Write("case.json", """{ "fluid": { "eos": { "coolprop": "fluid.json" } } }""");
        Assert.That(Findings(path).Select(finding => finding.Holds), Is.All.True);
    }

    [Test]
    public void AFluidWithNoStableStateIsRefused()
    {
        using var folder = new TempFolder();
        string path = folder.Write(
            "case.json", """{ "fluid": { "substance": "N2", "eos": { "helmholtz": "R * T * log(T / rho)" } } }""");
        Executable.Alone.Run("verify", path).ExpectRefusal("stable");
    }

    private static List<(string Name, bool Holds, double Value)> Findings(params string[] arguments)
    {
        var json = JsonElement.Parse(Executable.Alone.Run(["verify", "--json", .. arguments]).Expect(0).Output);
        Assert.That(json.Number("pairs"), Is.GreaterThan(500));
        return
        [
            .. json.EnumerateObject().Skip(1).Select(finding =>
                (finding.Name, finding.Value.GetProperty("holds").GetBoolean(), finding.Value.Number("value"))),
        ];
    }
}
