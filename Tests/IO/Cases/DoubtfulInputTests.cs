using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Cases;

/// <summary>Values that are allowed but hardly meant draw a warning, and their right neighbours none.</summary>
internal sealed class DoubtfulInputTests
{
    private static readonly string[] Gas =
    [
        """fluid={"substance": "air", "eos": "ideal-gas", "gamma": 1.4, "viscosity": 1, "conductivity": 1}""",
        "define.rho_0=1", "define.T_0=300", "boundaries.y.max=wall", "boundaries.y.min.type=wall",
    ];

    [TestCase("fluid.substance.molar_mass", "28.97", "0.02897", "For 28.97 g/mol, write 0.02897.")]
    [TestCase("fluid.substance.molar_mass", "2.016", "0.574", "For 2.016 g/mol")]
    [TestCase("fluid.substance.molar_mass", "4", "8.3145", "kg/mol")]
    [TestCase("initial.temperature", "20", "50", "20 K is far below the triple point of air, 59.75 K")]
    [TestCase("initial.temperature", "if(x < 2, 300, 25) + random(1)", "20 + 100 * (y + 1.1)", "25 K is far below")]
    [TestCase("boundaries.y.min.temperature", "300 + 270 * y", "300 - 140 * y", "30 K is far below")]
    [TestCase("sources.heating", "-rho * e", "e^-x + e ** t", "internal_energy(rho, T)")]
    public void ValueWarns(string key, string doubtful, string sound, string phrase)
    {
        Assert.That(Warnings($"{key}={doubtful}"), Has.One.Contain($"{key}: ").And.One.Contain(phrase));
        Assert.That(Warnings($"{key}={sound}"), Is.Empty);
    }

    [TestCase(48.7, 206, true)]
    [TestCase(4.87e6, 6.86, true)]
    [TestCase(4.87e6, 206, false)]
    public void CriticalConstantsMustFitTogether(double pressure, double density, bool warns) => Assert.That(
        Warnings(
            """fluid.substance={"molar_mass": 0.03007, "critical_temperature": 305.3}""",
            $"fluid.substance.critical_pressure={pressure}",
            $"fluid.substance.critical_density={density}"),
        Has.Exactly(warns ? 1 : 0).Contain("Are they in Pa"));

    [Test]
    public void VeryLongSourceWarns()
    {
        static string Source(int terms) =>
            $"sources.heating={string.Join('+', Enumerable.Range(1, terms).Select(k => $"sin({k}*x+t)"))}";
        Assert.That(Warnings(Source(2000)), Has.One.Contain("sources.heating: ").And.One.Contain("Compiling"));
        Assert.That(Warnings(Source(500)), Is.Empty);
    }

    [Test]
    public void PropertiesOfAFrozenStateWarn() => Assert.That(
        Executable.Alone.Run("properties", Repository.PathOf("jobs/sod.json"), "--density", "1", "--temperature", "25")
            .Expect(0).Error,
        Does.Contain("far below the triple point"));

    private static IReadOnlyList<string> Warnings(params string[] overrides) =>
        SampleCase.With([.. Gas, .. overrides]).Warnings;
}
