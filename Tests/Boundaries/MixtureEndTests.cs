using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Boundaries;

/// <summary>Species that enter and leave.</summary>
internal sealed class MixtureEndTests
{
    private const string Entering = "\"mass_fractions\": {\"CO2\": 0.8}";

    private static readonly string[] Duct =
    [
        "grid.cells=[16]", "initial.mass_fractions.CO2=0.2", "initial.velocity=[100]", "time.end=0.15",
        "fluid.diffusivity=1", "fluid.viscosity=200", "fluid.conductivity=3e5",
        """boundaries.x={"max": {"type": "outflow", "pressure": 1.5e7}}""",
    ];

    [TestCase("inflow", "\"velocity\": [100], \"temperature\": 350")]
    [TestCase("inflow", "\"mass_flux\": 30000, \"density\": 260")]
    [TestCase("far-field", "\"velocity\": [100], \"temperature\": 350, \"pressure\": 1.5e7")]
    [TestCase("far-field", "\"velocity\": [100], \"density\": 260, \"pressure\": 1.5e7")]
    [TestCase("wall", "\"velocity\": [100], \"temperature\": 350")]
    public void ADuctFillsWithWhatEnters(string type, string keys)
    {
        using var flow = MixtureCase.Start(
            [.. Duct, $$"""boundaries.x.min={"type": "{{type}}", {{keys}}, {{Entering}}}"""]);
        var (name, value) = keys.Contains("density") ? ("density", 260) : ("temperature", 350);

        Assert.That(flow.Finish()["mass_fraction_CO2"], Is.All.EqualTo(0.8).Within(1e-4));
        Assert.That(flow[name], Is.All.EqualTo(value).Within(0.02).Percent);
        Assert.That(flow["pressure"], Is.All.EqualTo(1.5e7).Within(0.02).Percent);
    }

    /// <summary>An ideal gas from a vessel has T/T₀ = (p/p₀)^(R/cp), and these two have the same R/cp.</summary>
    [Test]
    public void AVesselFeedsItsOwnGas()
    {
        using var flow = MixtureCase.Start(
        [
            .. Duct, "fluid.eos=ideal-gas", "time.end=0.6",
            $$"""boundaries.x.min={"type": "inflow", "total_pressure": 1.7e7, {{Entering}}}""",
            "boundaries.x.min.total_temperature=350",
        ]).Finish();

        Assert.That(flow["mass_fraction_CO2"], Is.All.EqualTo(0.8).Within(1e-4));
        Assert.That(flow["temperature"], Is.All.EqualTo(350 * Math.Pow(1.5 / 1.7, 2.0 / 7)).Within(0.02).Percent);
    }

    [Test]
    public void AWaveOfCompositionLeavesWithoutSound()
    {
        using var flow = MixtureCase.Start(
            "grid.cells=[96]", "initial.velocity=[100]", "time.end=0.01",
            "initial.mass_fractions.CO2=0.2 + 0.6 * exp(-((x - 0.5) / 0.12)^2)",
            """boundaries.x={"min": {"type": "inflow", "velocity": [100], "temperature": 330}, "max": "outflow"}""");
        for (int part = 1; part <= 10; part++)
        {
            Assert.That(flow.StepUntil(part * 1e-3)["pressure"], Is.All.EqualTo(1.5e7).Within(0.05).Percent);
        }

        Assert.That(flow["mass_fraction_CO2"], Is.All.EqualTo(0.2).Within(5e-3));
    }

    [Test]
    public void ASpongeDrawsTowardsItsComposition()
    {
        using var flow = MixtureCase.Start(
            $$$"""sponges=[{"rate": 3e4, "target": {"pressure": 1e7, "temperature": 350, {{{Entering}}} }}]""")
            .Finish();

        Assert.That(flow["mass_fraction_CO2"], Is.All.EqualTo(0.8).Within(1e-9));
        Assert.That(flow["pressure"], Is.All.EqualTo(1e7).Within(1e-6).Percent);
    }

    [TestCase("none")]
    [TestCase("shock", Category = "Long")]
    public void EachSpeciesGainsWhatPassesTheEnds(string dissipation)
    {
        const double Step = 1e-10;

        // The flux goes with the logarithm of a trace, so it would jump as soon as an absent species arrives.
        using var flow = new Flow(CaseFile.Load(
            MixtureCase.Everything,
            ["sponges=null", "initial.mass_fractions.methane=0.05 + 5 * x", $"scheme.dissipation={dissipation}"]));
        var before = flow.Measure();
        flow.Step(Step);
        var after = flow.Measure();
        foreach (string name in (string[])["mass_CO2", "mass_N2", "mass_methane"])
        {
            var flows = before.Keys.Where(key => key.StartsWith($"{name}_flow_", StringComparison.Ordinal)).ToList();
            double passed = flows.Sum(key => (before[key] + after[key]) / 2);
            Assert.That(flows, Has.Count.EqualTo(4));
            Assert.That((after[name] - before[name]) / Step, Is.EqualTo(passed).Within(1e-3).Percent, name);
        }
    }
}
