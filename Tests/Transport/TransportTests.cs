using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Transport;
using ClusterFlow.Tests.Support;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.Transport;

internal sealed class TransportTests
{
    [TestCase("kunz-wagner", "laesecke-muzny")]
    [TestCase("CarbonDioxide.json", "coolprop")]
    public void CarbonDioxideHasThePublishedViscosities(string name, string model)
    {
        var viscosity = Compile(TransportModels.Viscosities[model](new Fluid(Named(name))).Viscosity);
        foreach (var row in ExternalRows("co2-tables/co2_viscosity_laesecke2017_check.csv"))
        {
            row.AssertPrinted("eta_mPa_s", 1e3 * viscosity.Evaluate(row.Number("rho_kg_m3"), row.Number("T_K"))[0]);
        }
    }

    [TestCase("laesecke-muzny", "huber")]
    [TestCase("coolprop", "coolprop")]
    public void SpanWagnerHasThePublishedConductivities(string viscosity, string model)
    {
        var conductivity = Compile(Named("CarbonDioxide.json").WithTransport(viscosity, model).Conductivity);
        foreach (var row in ExternalRows("co2-tables/co2_conductivity_huber2016_check.csv"))
        {
            double value = conductivity.Evaluate(row.Number("rho_kg_m3"), row.Number("T_K"))[0];
            row.AssertPrinted("lambda_mW_mK", 1e3 * value);
        }
    }

    // Huber et al. (2016), table 7: the rows that do not depend on the equation of state.
    [TestCase(0, 250, 12.99)]
    [TestCase(2, 250, 13.05)]
    public void KunzWagnerHasHubersConductivity(double rho, double T, double expected)
    {
        var fluid = TransportModels.Conductivities["huber"](new Fluid(Named("kunz-wagner")));
        Assert.That(1e3 * fluid.Conductivity.At(rho, T), Is.EqualTo(expected).Within(0.005));
    }

    // The table's 73.04 for this state assumes Span-Wagner, so the value is that of Tests/Reference/generator.
    [Test]
    public void CriticalEnhancementFollowsTheEquationOfState()
    {
        var state = Reference("states.json", "kunz-wagner")
            .Single(row => row.Number("density") == 400 && row.Number("temperature") == 310);
        var fluid = TransportModels.Conductivities["huber"](new Fluid(Named("kunz-wagner")));
        AssertClose(fluid.Conductivity.At(400, 310), state.Number("conductivity"), 1e-11);
    }

    // Lemmon and Jacobsen, Int. J. Thermophys. 25 (2004).
    [TestCase(100, 0, 6.90349, 9.27749)]
    [TestCase(100, 25000, 79.7418, 103.834)]
    [TestCase(200, 10000, 21.0810, 36.0099)]
    [TestCase(300, 5000, 20.7430, 32.7694)]
    [TestCase(126.195, 11180, 18.2978, 675.800)]
    public void NitrogenHasThePublishedValues(double T, double moles, double viscosity, double conductivity)
    {
        var fluid = Named("Nitrogen.json").WithTransport("coolprop", "coolprop");
        double rho = moles * fluid.Properties.Substance.MolarMass;
        AssertClose(1e6 * fluid.Viscosity.At(rho, T), viscosity, 1e-5);
        AssertClose(1e3 * fluid.Conductivity.At(rho, T), conductivity, 1e-5);
    }

    // Against the reference correlations. Chung's is an estimate from critical constants.
    [TestCase(100, 0, 6.90349, 9.27749)]
    [TestCase(200, 10000, 21.0810, 36.0099)]
    [TestCase(300, 5000, 20.7430, 32.7694)]
    public void ChungIsNearTheTruthForGaseousNitrogen(double T, double moles, double viscosity, double conductivity)
    {
        var fluid = Named("kunz-wagner N2").WithTransport("chung", "chung");
        double rho = moles * Substances.Nitrogen.MolarMass;
        AssertClose(1e6 * fluid.Viscosity.At(rho, T), viscosity, 0.1);
        AssertClose(1e3 * fluid.Conductivity.At(rho, T), conductivity, 0.1);
    }

    // The published formulas, evaluated apart in Python with CoolProp's and chemicals' tables of coefficients.
    [TestCase("N2", 100, 25000, 6.971545959941323e-5, 0.0877642968585328)]
    [TestCase("water", 700, 20000, 4.8326089958093e-5, 0.47337525125335883)]
    public void ChungFollowsItsFormulas(string name, double T, double moles, double viscosity, double conductivity)
    {
        var fluid = Named($"soave {name}").WithTransport("chung", "chung");
        double rho = moles * fluid.Properties.Substance.MolarMass;
        AssertClose(fluid.Viscosity.At(rho, T), viscosity, 1e-12);
        AssertClose(fluid.Conductivity.At(rho, T), conductivity, 1e-12);
    }

    // The example of the Python package chemicals, which is given a dilute viscosity rounded to three digits.
    [Test]
    public void ChungsConductivityIsThatOfAnotherImplementation()
    {
        var propylene = new Substance("C3H6", 0.042081, 364.9, 4.6e6, 0.042081 / 184.6e-6, 0.142, 2 * 82.67 / 8.314);
        var gas = new Properties(EquationsOfState.ByName["ideal-gas"](propylene with { DipoleMoment = 0.4 }));
        AssertClose(Chung.Conductivity(gas).At(0.042081 / 172.1e-6, 473), 0.0616057, 0.5 / 134);
    }

    [Test]
    public void SutherlandIsNearTheDiluteGas([Values(250, 400, 800)] double T)
    {
        var CO2 = Named("ideal-gas").WithTransport("sutherland", "sutherland");
        AssertClose(CO2.Viscosity.At(1, T), LaeseckeMuzny.Dilute(Symbols.Temperature).At(1, T), 0.05);
        AssertClose(CO2.Conductivity.At(1, T), Huber.Dilute(Symbols.Temperature).At(1, T), 0.1);
    }

    [TestCase("soave N2", "laesecke-muzny", "chung", "laesecke-muzny is a model for CO2 only")]
    [TestCase("soave N2", "chung", "huber", "huber is a model for CO2 only")]
    [TestCase("soave He", "sutherland", "chung", "not for He")]
    [TestCase("soave", "coolprop", "chung", "needs a fluid file")]
    [TestCase("MM.json", "coolprop", "chung", "no viscosity model")]
    public void AModelThatCannotServeIsRefused(string name, string viscosity, string conductivity, string phrase)
    {
        var fluid = Named(name);
        Assert.That(
            () => fluid.WithTransport(viscosity, conductivity),
            Throws.TypeOf<SetupException>().With.Message.Contains(phrase));
    }
}
