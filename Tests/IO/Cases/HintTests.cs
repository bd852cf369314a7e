using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Cases;

/// <summary>What users plainly mean is accepted, and no hint leads to other physics.</summary>
internal sealed class HintTests
{
    [TestCase("no-slip", "wall")]
    [TestCase("noSlip", "wall")]
    [TestCase("No Slip Wall", "wall")]
    [TestCase("free_slip", "slip")]
    [TestCase("symmetry", "slip")]
    [TestCase("outlet", "outflow")]
    public void SynonymIsReadAndRecordedAsItsName(string word, string name)
    {
        string Ends(string type) =>
            $$$"""boundaries={"x": "{{{type}}}", "y": {"min": "{{{type}}}", "max": {"type": "{{{type}}}"} } }""";
        Assert.That(SampleCase.With(Ends(word)).Json, Is.EqualTo(SampleCase.With(Ends(name)).Json));
        Assert.That(SampleCase.With(Ends(word)).Problem.Grid.Ends<Boundary>().Last().End.Type, Is.EqualTo(name));
    }

    [TestCase("Air", "air")]
    [TestCase("steam", "H2O")]
    [TestCase("CO₂", "CO2")]
    public void SubstanceIsTheOneMeant(string word, string name) => Assert.That(
        SampleCase.With($"fluid.substance={word}").Problem.Fluid.Properties.Substance.Name, Is.EqualTo(name));

    [TestCase("boundaries.y", "partial-slip anti-periodic nonperiodic fall slit")]
    [TestCase("fluid.substance", "methanol nitrogen-dioxide N2O D2O CO3 Kr Ne helium-3")]
    [TestCase("fluid.eos", "span-wagner peng-robinson-stryjek-vera real-gas ideal-liquid stiffened-gas")]
    [TestCase("scheme.integrator", "rk2 rk3 rk45 ssp2 ssp4 wray4")]
    [TestCase("scheme.flux", "keep keep-pe keep-p roe")]
    [TestCase("define.a", "L k r S q T_1 rho_1 rho_l velocity_r x0 phi")]
    [TestCase("define.a", "sinc(1) cot(1) coth(1) sqr(1) cbrt(1) exp2(1) expm1(1) log1p(1) sind(1) mid(1) enthalpy(1)")]
    public void OtherMeaningIsNotSuggested(string key, string words) => Assert.That(
        words.Split(' ').Select(word => SampleCase.Refusal($"{key}={word}")), Has.None.Contain("Did you mean"));

    [TestCase("boundaries.y=no-slp", "Did you mean \"wall\"?")]
    [TestCase("boundaries.y=wlal", "Did you mean \"wall\"?")]
    [TestCase("boundaries.y=isothermal", "\"temperature\": 300")]
    [TestCase("fluid.eos=span-wagner", "CarbonDioxide.json")]
    [TestCase("fluid.kinematic_viscosity=1", "rho * nu")]
    [TestCase("initial.rho=1", "Did you mean \"density\"?")]
    [TestCase("initial.temp=1", "Did you mean \"temperature\"?")]
    [TestCase("time.end_time=1", "Did you mean \"end\"?")]
    [TestCase("sources.heating=-u", "Did you mean \"velocity_x\"?")]
    [TestCase("sources.heating=p", "pressure(rho, T)")]
    public void HintLeadsToWhatWasMeant(string assignment, string phrase) =>
        Assert.That(SampleCase.Refusal(assignment), Does.Contain(phrase));

    [Test]
    public void HeatFluxNeedsConductivity()
    {
        string[] Wall(double flux) =>
            ["boundaries.y.max=wall", $$"""boundaries.y.min={"type": "wall", "heat_flux": {{flux}}}"""];
        Assert.That(SampleCase.Refusal(Wall(4000)), Does.Contain("y.min.heat_flux: The fluid has no conductivity"));
        Assert.That(SampleCase.With(Wall(0)).Problem.Grid.Ends<Wall>().First().End.HeatFlux, Is.Null);
    }

    [TestCase("\"velocity\": [3, 0]", "velocity", "viscosity")]
    [TestCase("\"temperature\": 300", "temperature", "conductivity")]
    public void WallValueWithoutEffectWarns(string value, string key, string coefficient)
    {
        string[] wall = ["boundaries.y.max=slip", $$"""boundaries.y.min={"type": "wall", {{value}}}"""];
        Assert.That(SampleCase.With(wall).Warnings, Has.One.Contain($"y.min.{key}: This has no effect"));
        Assert.That(SampleCase.With([.. wall, $"fluid.{coefficient}=1"]).Warnings, Has.None.Contain($"y.min.{key}"));
    }
}
