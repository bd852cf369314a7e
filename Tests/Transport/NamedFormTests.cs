using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Transport;
using ClusterFlow.Tests.Support;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.Transport;

/// <summary>The models that a fluid file only names, against their papers' check values.</summary>
internal sealed class NamedFormTests
{
    // The IAPWS release of 2008. The rows at 647.35 K have the critical enhancement.
    [Test]
    public void WaterHasThePublishedViscosities()
    {
        var viscosity = Compile(1e6 * FileTransport.Viscosity(Named("Water.json")));
        (double T, double Rho, double Expected)[] rows =
        [
            (298.15, 998, 889.735100), (298.15, 1200, 1437.649467), (373.15, 1000, 307.883622), (433.15, 1, 14.538324),
            (873.15, 600, 77.430195), (1173.15, 400, 64.154608), (647.35, 122, 25.520677), (647.35, 222, 31.337589),
            (647.35, 272, 36.228143), (647.35, 322, 42.961579), (647.35, 372, 45.688204), (647.35, 422, 49.436256),
        ];
        Array.ForEach(rows, row => AssertClose(viscosity.Evaluate(row.Rho, row.T)[0], row.Expected, 1e-7, $"{row}"));
    }

    // The IAPWS release of 2011.
    [Test]
    public void WaterHasThePublishedConductivities()
    {
        var conductivity = Compile(1e3 * Named("Water.json").WithTransport("coolprop", "coolprop").Conductivity);
        (double T, double Rho, double Expected)[] rows =
        [
            (298.15, 0, 18.4341883), (298.15, 998, 607.712868), (298.15, 1200, 799.038144), (873.15, 0, 79.1034659),
            (647.35, 1, 51.9298924), (647.35, 122, 130.922885), (647.35, 222, 367.787459), (647.35, 272, 757.959776),
            (647.35, 322, 1443.75556), (647.35, 372, 650.319402), (647.35, 422, 448.883487), (647.35, 750, 600.961346),
        ];
        Array.ForEach(rows, row => AssertClose(conductivity.Evaluate(row.Rho, row.T)[0], row.Expected, 1e-7, $"{row}"));
    }

    // The IAPWS release of 2007, in its reduced units.
    [TestCase(0.5, 3.07, 12.0604912273, 835.786416818)]
    [TestCase(0.9, 2.16, 1.6561616211, 627.777590127)]
    [TestCase(1.2, 0.8, 0.7651099154, 259.605241187)]
    public void HeavyWaterHasThePublishedValues(double T, double rho, double viscosity, double conductivity)
    {
        AssertClose(HeavyWater.Viscosity().At(358 * rho, 643.847 * T), 55.2651e-6 * viscosity, 1e-9);
        AssertClose(HeavyWater.Conductivity().At(358 * rho, 643.847 * T), 0.742128e-3 * conductivity, 1e-9);
    }

    // Shan et al. (2000).
    [TestCase(180, 21097, 353.88, 143.19)]
    [TestCase(420, 7564, 39.459, 50.19)]
    [TestCase(370, 32.62, 18.213, 17.455)]
    public void TrifluoromethaneHasThePublishedValues(double T, double moles, double viscosity, double conductivity)
    {
        AssertClose(1e6 * Trifluoromethane.Viscosity(Symbols.Density).At(moles, T), viscosity, 1e-4);
        AssertClose(1e3 * Trifluoromethane.Conductivity(Symbols.Density).At(moles, T), conductivity, 2e-4);
    }

    // Cao et al. (2016) and Balogun et al. (2015), at 300 K.
    [Test]
    public void TheXylenesHaveThePublishedViscosities()
    {
        AssertClose(CyclicViscosities.OrthoXylene(Symbols.Density).At(8236.9, 300), 738.286e-6, 1e-4);
        AssertClose(CyclicViscosities.MetaXylene(Symbols.Density).At(8084.9, 300), 569.680e-6, 1e-4);
        AssertClose(CyclicViscosities.ParaXylene(Symbols.Density).At(8054.8, 300), 593.272e-6, 1e-4);
    }

    [TestCase(100)]
    [TestCase(110)]
    [TestCase(300)]
    public void HeliumsViscosityHasNoJumpWhereItsLawsChange(double T) =>
        AssertClose(Helium.Viscosity().At(20, T + 1e-9), Helium.Viscosity().At(20, T - 1e-9), 1e-9);

    [Test]
    public void AmmoniasEnhancementIsBoundedOnTheCriticalIsotherm([Values(1, 100, 225.6, 500)] double rho) =>
        Assert.That(EmpiricalEnhancements.Ammonia().At(rho, 405.4), Is.InRange(0, 1));

    [TestCase("{'viscosity': {'hardcoded': 'Lava'}}", "viscosity: the model \"Lava\" is not supported")]
    [TestCase(
        "{'viscosity': {'hardcoded': 'Water'}, 'conductivity': {'hardcoded': 'Lava'}}",
        "conductivity: the model \"Lava\" is not supported")]
    public void AnUnknownFormIsRefusedByName(string transport, string phrase)
    {
        using var folder = new TempFolder();
        var fluid = EditedFiles.Read("MM").With(transport).Load(folder);
        Assert.That(
            () => fluid.WithTransport("coolprop", "coolprop"),
            Throws.TypeOf<SetupException>().With.Message.Contains(phrase));
    }
}
