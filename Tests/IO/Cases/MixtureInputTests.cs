using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Initial;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Cases;

/// <summary>How a case gives species and their fractions.</summary>
internal sealed class MixtureInputTests
{
    [TestCase("fluid.substance=CO2", "substance or species, not both")]
    [TestCase("fluid.species=[]", "a list of 1 to 21")]
    [TestCase("fluid.species=CO2", "a list of substances")]
    [TestCase("""fluid.species=["CO2", "co2"]""", "Two species are named co2")]
    [TestCase("""fluid.species=["CO2", {"molar_mass": 0.02}]""", "fluid.species[1].name")]
    [TestCase("""fluid.species=["CO2", {"name": "a<b", "molar_mass": 0.02}]""", "ASCII letters")]
    [TestCase("""fluid.species=["CO2", {"name": "b", "molar_mass": 0.02}]""", "species[1].critical_temperature")]
    [TestCase("""fluid={"species": ["CO2", "air"], "eos": "kunz-wagner"}""", "not for air")]
    [TestCase("""fluid.eos={"helmholtz": "T * log(rho)"}""", "no mixing rule")]
    [TestCase("fluid.viscosity=sutherland", "sutherland has no mixing rule")]
    [TestCase("fluid.diffusivity=-1", "0 or more")]
    [TestCase("""fluid={"substance": "CO2", "eos": "soave", "diffusivity": 1}""", "This is for a mixture")]
    [TestCase("""fluid={"substance": "CO2", "eos": "soave"}""", "This is for a fluid with species")]
    [TestCase("""fluid.interaction={"CO2-O2": 0.1}""", "The species are: CO2, N2")]
    [TestCase("""fluid.interaction={"CO2-N2": 0.1, "nitrogen-CO2": 0.1}""", "given twice")]
    [TestCase("""fluid={"species": ["CO2", "air"], "eos": "soave", "heat_capacity": "gerg-2008"}""", "ideal_cp")]
    [TestCase("initial.mass_fractions=null", "initial.mass_fractions: Missing")]
    [TestCase("""initial.mole_fractions={"N2": 1}""", "not both")]
    [TestCase("""initial.mass_fractions={"O2": 1}""", "Unknown species")]
    [TestCase("""initial.mass_fractions={"CO2": 80}""", "from 0 to 1")]
    [TestCase("""initial.mass_fractions={"CO2": 0.5, "N2": 0.4}""", "add up to 0.9")]
    [TestCase("initial.mass_fractions.CO2=x - 0.5", "mass_fractions.CO2 is negative or not finite at x = 0.015625")]
    [TestCase("initial.mass_fractions.CO2=2 * x", "mass_fractions add up to more than 1 at x = 0.515625")]
    [TestCase("initial.pressure=2 * p_c", "p_c, which a mixture does not have")]
    [TestCase("initial.velocity=[\"sound_speed(300, 330)\"]", "depends on the composition")]
    [TestCase("""boundaries.x={"min": {"type": "wall", "mass_fractions": {"N2": 1}}, "max": "slip"}""", "blows")]
    [TestCase("scheme.flux=keep-s", "keep-s is for a single substance")]
    [TestCase("scheme.flux=ranocha", "ranocha is for a single substance")]
    [TestCase("scheme.discrete_gradient=gonzalez", "only the discrete_gradient itoh-abe")]
    public void IsRefused(string setting, string message) => Assert.That(
        Assert.Throws<SetupException>(() => Survey(MixtureCase.With(setting)))!.Message, Does.Contain(message));

    /// <summary>An ideal gas has p = ρRT/M, with M = Σ x Mₖ.</summary>
    [Test]
    public void MoleFractionsAreNamedInAnyWayAndLeaveTheRest()
    {
        using var flow = MixtureCase.Start(
            """fluid={"species": ["n-butane", "steam", "He"], "eos": "ideal-gas"}""",
            """initial={"pressure": 1e3, "temperature": 400, "mole_fractions": {"helium": 0.5, "butane": 0.2}}""");
        const double M = 0.2 * 0.0581222 + 0.3 * 0.018015268 + 0.5 * 0.004002602;

        Assert.That(flow["density"], Is.All.EqualTo(1e3 * M / (8.31446261815324 * 400)).Within(1e-10).Percent);
        Assert.That(flow["mass_fraction_H2O"], Is.All.EqualTo(0.3 * 0.018015268 / M).Within(1e-14));
        Assert.That(flow.Measure().Keys, Does.Contain("mass_n-butane"));
    }

    [Test]
    public void AFormulaTakesACompositionAsArguments() => Assert.That(
        MixtureCase.With("fluid.eos=ideal-gas", """define={"p": "pressure(2, 300, 0.25)"}""").Defined("p"),
        Is.EqualTo(2 * 300 * 8.31446261815324 * (0.25 / 0.0440098 + 0.75 / 0.0280134)).Within(1e-10).Percent);

    /// <summary>At 250 K, CO2 with nitrogen has two phases from 1.8 MPa to about 15 MPa.</summary>
    [TestCase(1.5e6, false)]
    [TestCase(6e6, true)]
    [TestCase(2.5e7, false)]
    public void AStateThatWouldSplitIsWarnedOf(double pressure, bool splits) => Assert.That(
        Survey(MixtureCase.With("initial.temperature=250", $"initial.pressure={pressure}")).DomeWarning,
        splits ? Does.Contain("would split into two phases").And.Contain("mass fractions CO2 0.") : Is.Null);

    private static FlowSurvey Survey(Case read) =>
        new FlowSampler(read.Problem.Fluid, read.Problem.Grid, read.Problem.Initial)
            .Survey(new Box(default, read.Problem.Grid.Cells));
}
