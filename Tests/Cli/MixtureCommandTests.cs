using System.Globalization;
using System.Text.Json;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli;

/// <summary>The commands on a mixture.</summary>
internal sealed class MixtureCommandTests
{
    /// <summary>The mass fraction is that of equal moles of methane and nitrogen. The values are NIST's.</summary>
    [TestCase("--mole-fractions", "0.5,0.5")]
    [TestCase("--mass-fractions", "16.04246 / (16.04246 + 28.0134)")]
    public void PropertiesAreThoseOfTheComposition(string option, string fractions)
    {
        string[] lines = Run(
            "properties", "--set", """fluid={"species": ["CH4", "N2"], "eos": "gerg-2008"}""", option, fractions,
            "--density", "16.04246 + 28.0134", "--temperature", "146.37").Expect(0).Output.Split('\n');
        var row = lines[0].Split(',')
            .Zip(lines[1].Split(',').Select(v => double.Parse(v, CultureInfo.InvariantCulture)))
            .ToDictionary();

        Assert.That(row["pressure"], Is.EqualTo(1.8663844e6).Within(1e-4).Percent);
        Assert.That(row["sound_speed"], Is.EqualTo(238.18508).Within(1e-4).Percent);
    }

    [TestCase("--combine", "needs one of --mole-fractions and --mass-fractions")]
    [TestCase("--mole-fractions=0.2,0.3,0.5", "one fraction for each of CO2, N2")]
    [TestCase("--mass-fractions=0.2,0.3", "add up to 0.5")]
    public void PropertiesRefuseAnUnclearComposition(string option, string message) =>
        Run("properties", "--density", "1", "--temperature", "300", option).ExpectRefusal(message);

    [TestCase("kunz-wagner", "keep-dg", true, Category = "Long")]
    [TestCase("soave", "keep-dg", true)]
    [TestCase("soave", "keep-q", false, Category = "Long")]
    [TestCase("soave", "apec", false)]
    public void VerifyTellsWhichFluxConservesEntropy(string equation, string flux, bool conserves)
    {
        var findings = JsonElement.Parse(Run(
            "verify", "--json", "--set", """fluid.species=["CO2", "H2", "N2"]""", "--set", $"fluid.eos={equation}",
            "--set", "initial.mass_fractions.H2=0", "--set", $"scheme.flux={flux}").Expect(0).Output);
        bool Holds(string name) => findings.TryGetProperty(name, out var one) && one.GetProperty("holds").GetBoolean();

        Assert.That(findings.GetProperty("pairs").GetInt32(), Is.GreaterThan(1000));
        Assert.That(Holds("entropy_conservation"), Is.EqualTo(conserves));
        Assert.That(Holds("near_pressure_equilibrium"), Is.EqualTo(flux == "apec"));
        Assert.That(Holds("consistency") && Holds("symmetry") && Holds("kinetic_energy_consistency"));
    }

    private static Outcome Run(string command, params string[] options)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["case.json"], MixtureCase.Text);
        return Executable.Alone.Run([command, folder["case.json"], .. options]);
    }
}
