using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Terms;

/// <summary>Convection and diffusion of species, without shocks or open ends.</summary>
internal sealed class MixtureFlowTests
{
    private const double R = Substance.MolarGasConstant;

    private static readonly string[] Stirred =
    [
        "initial.pressure=1.5e7 * (1 + 0.05 * cos(2 * pi * x + 1))", "initial.temperature=340 + 15 * sin(4 * pi * x)",
        """initial.velocity=["40 + 20 * sin(2 * pi * x + 2)"]""",
    ];

    [TestCase("ideal-gas", 2)]
    [TestCase("redlich-kwong", 6)]
    [TestCase("peng-robinson", 8)]
    [TestCase("kunz-wagner", 4)]
    public void MassesAndEntropyAreConserved(string equation, int order)
    {
        using var flow = MixtureCase.Start(
        [
            .. Stirred, $"fluid.eos={equation}", $"scheme.order={order}", """fluid.species=["CO2", "CH4", "N2"]""",
            "initial.mass_fractions.CH4=0.05 + 0.04 * cos(6 * pi * x)",
        ]);
        AssertConserved(flow, "mass_CO2", "mass_CH4", "mass_N2");
    }

    [Test]
    public void PureStreamsMeetInAPlaneBetweenWalls()
    {
        using var flow = MixtureCase.Start(
            """grid={"cells": [12, 16], "min": [0, 0], "max": [1, 1]}""",
            "grid.stretching.y=s - 0.05 * sin(2 * pi * s)",
            "boundaries.y=slip",
            "initial.mass_fractions.CO2=max(0, min(1, 0.5 + 3 * (y - 0.5) + 0.2 * sin(2 * pi * x)))",
            """initial.velocity=["60 * (y - 0.5)", "10 * sin(pi * y) * cos(2 * pi * x)"]""");
        Assert.That(flow["mass_fraction_CO2"], Does.Contain(0).And.Contain(1));
        AssertConserved(flow, "mass_CO2", "mass_N2");
    }

    [Test]
    public void ACurvedGridConservesThemToo()
    {
        using var flow = MixtureCase.Start(
            """grid={"cells": [12, 12], "mapping": ["s1 + 0.04 * sin(2*pi*s2)", "s2 + 0.05 * sin(2*pi*s1)"]}""",
            "boundaries.y=slip", """initial.velocity=["40 + 20 * y", "10 * cos(2 * pi * x)"]""", "time.end=3e-4");
        AssertConserved(flow, "mass_CO2", "mass_N2");
    }

    [TestCase(0.3, "none", 1e-15)]
    [TestCase(0.3, "shock", 1e-15)]
    [TestCase(1, "none", 0)]
    [TestCase(0, "none", 0)]
    public void AUniformCompositionStaysUniform(double Y, string dissipation, double tolerance)
    {
        using var flow = MixtureCase.Start(
            [.. Stirred, $"initial.mass_fractions.CO2={Y}", $"scheme.dissipation={dissipation}"]).Finish();
        Assert.That(flow["mass_fraction_CO2"], Is.All.EqualTo(Y).Within(tolerance));
    }

    /// <summary>
    /// The entropy of mixing moves the mean density at the scheme's order, so where the composition varies the two
    /// flows agree to that order, and else to round-off.
    /// </summary>
    [Test]
    public void IdenticalSpeciesFlowAsOneSubstance()
    {
        double Difference(int cells, params string[] overrides)
        {
            string[] common = [.. Stirred, $"grid.cells=[{cells}]", """time={"end": 5e-4, "steps": 40}"""];
            using var twins = MixtureCase.Start(
                [.. common, """fluid.species=["CO2", "carbon-dioxide"]""", .. overrides]);
            using var pure = MixtureCase.Start(
                [.. common, "fluid.species=null", "fluid.substance=CO2", "initial.mass_fractions=null"]);
            return twins.Finish()["density"].Zip(pure.Finish()["density"], (a, b) => Math.Abs(a / b - 1)).Max();
        }

        Assert.That(Difference(32, "initial.mass_fractions.CO2=0.3"), Is.LessThan(1e-11));
        Assert.That(Math.Log2(Difference(48) / Difference(96)), Is.GreaterThan(3.5));
    }

    [TestCase("peng-robinson", "none", 1e-4)]
    [TestCase("ideal-gas", "shock", 4e-3)]
    public void AWaveOfCompositionDecaysAtItsRate(string equation, string dissipation, double tolerance)
    {
        const double D = 1;
        const double End = 0.02;
        using var flow = MixtureCase.Start(
            $"fluid.eos={equation}", $"fluid.diffusivity={D}", $"time.end={End}", $"scheme.dissipation={dissipation}",
            "initial.mass_fractions.CO2=0.5 + 1e-4 * sin(2 * pi * x)");
        double Amplitude() =>
            flow["mass_fraction_CO2"].Zip(flow.Grid[0].Centres(), (Y, x) => Y * Math.Sin(2 * Math.PI * x)).Sum();
        double first = Amplitude();
        flow.Finish();
        double rate = Math.Log(first / Amplitude()) / End;
        Assert.That(rate / (4 * Math.PI * Math.PI * D), Is.EqualTo(1).Within(tolerance));
    }

    /// <summary>Ideal gases make ρD R M ∣∇Y∣² / (M₁ M₂ Y (1 − Y)) of entropy, and mix without heat.</summary>
    [Test]
    public void IdealGasesMixAtOneTemperatureAndMakeEntropy()
    {
        const double D = 0.05;
        using var flow = MixtureCase.Start(
            """fluid={"species": ["CO2", "He"], "eos": "ideal-gas", "heat_capacity": "gerg-2008"}""",
            $"fluid.diffusivity={D}", "grid.cells=[96]", "time.end=0.01");
        var (first, second) = (Substance.CarbonDioxide.MolarMass, Substances.Helium.MolarMass);
        double Production(double x, double rho, double Y) => rho * D * R / (Y * second + (1 - Y) * first)
            * Math.Pow(0.8 * Math.PI * Math.Cos(2 * Math.PI * x), 2) / (Y * (1 - Y));
        double expected = flow.Grid[0].Centres().Zip(flow["density"], flow["mass_fraction_CO2"])
            .Average(cell => Production(cell.First, cell.Second, cell.Third));
        var start = flow.Measure();

        Assert.That(start["entropy_rate"], Is.EqualTo(expected).Within(0.01).Percent);
        Assert.That(flow.Finish().Measure()["entropy"], Is.GreaterThan(start["entropy"] + 0.9 * 0.01 * expected));

        // Without the enthalpy of the species it would be off by kelvins. This much is the sound of the start.
        Assert.That(flow["temperature"], Is.All.EqualTo(330).Within(0.1));
    }

    [Test]
    public void RelaxedStepsKeepTheEntropy()
    {
        using var flow = MixtureCase.Start([.. Stirred, "scheme.relaxation=true"]);
        double first = flow.Measure()["entropy"];
        Assert.That(flow.Finish().Measure()["entropy"], Is.EqualTo(first).Within(1e-12).Percent);
    }

    /// <summary>In an isothermal ideal gas, p falls as exp(−gx/RT).</summary>
    [Test]
    public void AColumnOfOneCompositionRests()
    {
        double gasConstant = R * (0.7 / Substance.CarbonDioxide.MolarMass + 0.3 / Substances.Nitrogen.MolarMass);
        using var flow = MixtureCase.Start(
            "fluid.eos=ideal-gas", "boundaries.x=slip", "sources.gravity=[-1e5]", "initial.mass_fractions.CO2=0.7",
            $"initial.pressure=1e6 * exp(-1e5 * x / (330 * {gasConstant}))").Finish();
        Assert.That(flow["velocity_x"], Is.All.EqualTo(0).Within(1e-9));
    }

    /// <summary>The scale of the entropy rate is that of the entropy which sound carries through a cell.</summary>
    private static void AssertConserved(Flow flow, params string[] masses)
    {
        var first = flow.Measure();
        var last = flow.Finish().Measure();
        double scale = Math.Abs(first["mass"]) * 200 * 400 * flow.Grid.Cells.X;
        Assert.That(new[] { first["entropy_rate"], last["entropy_rate"] }, Is.All.EqualTo(0).Within(1e-14 * scale));
        Assert.That(masses.Select(name => last[name] / first[name]), Is.All.EqualTo(1).Within(1e-14));
        Assert.That(last["kinetic_energy"], Is.Not.EqualTo(first["kinetic_energy"]).Within(0.01).Percent);
    }
}
