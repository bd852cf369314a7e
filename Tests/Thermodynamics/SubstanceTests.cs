using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Transport;
using ClusterFlow.Tests.Support;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.Thermodynamics;

/// <summary>The built-in constants, against publications.</summary>
internal sealed class SubstanceTests
{
    // From the reference equations, as in CoolProp's files: kg/mol, K, MPa, mol/L, the acentric factor and K.
    private static readonly Dictionary<string, double[]> Published = new()
    {
        ["CO2"] = [0.0440098, 304.1282, 7.3773, 10.6249063, 0.22394, 216.592], // Span and Wagner 1996
        ["N2"] = [0.02801348, 126.192, 3.3958, 11.1839015, 0.0372, 63.151], // Span et al. 2000
        ["O2"] = [0.0319988, 154.581, 5.043, 13.63, 0.0222, 54.361], // Schmidt and Wagner 1985
        ["H2"] = [0.00201588, 33.145, 1.2964, 15.508, -0.219, 13.957], // Leachman et al. 2009
        ["CH4"] = [0.0160428, 190.564, 4.5992, 10.139128, 0.01142, 90.6941], // Setzmann and Wagner 1991
        ["H2O"] = [0.018015268, 647.096, 22.064, 17.873728, 0.3442921, 273.16], // Wagner and Pruss 2002
        ["Ar"] = [0.039948, 150.687, 4.863, 13.4074297, -0.00219, 83.806], // Tegeler et al. 1999
        ["He"] = [0.004002602, 5.1953, 0.2283228, 17.3837, -0.38354, 2.1768], // Ortiz Vega et al. 2019
        ["CO"] = [0.0280101, 132.86, 3.494, 10.85, 0.0497, 68.16], // Lemmon and Span 2006
        ["air"] = [0.02896546, 132.5306, 3.786, 11.8308, 0.0335, 59.75], // Lemmon et al. 2000
    };

    private static IEnumerable<string> Names => Published.Keys;

    private static IEnumerable<string> Others =>
        Substances.ByName.Values.Select(substance => substance.Name).Distinct().Except(Names);

    /// <summary>The pressures and acentric factors come from other equations, so they agree only so far.</summary>
    [Test]
    public void ConstantsAreThoseOfGergsEquation([ValueSource(nameof(Others))] string name)
    {
        var (s, fluid) = (Substances.ByName[name], Named($"kunz-wagner {name}"));
        double vapourPressure = Saturation.At(new Inversions(fluid), 0.7 * s.CriticalTemperature)!.Pressure;
        AssertClose(s.CriticalPressure, fluid.Pressure.At(s.CriticalDensity, s.CriticalTemperature), 0.015);
        Assert.That(s.AcentricFactor, Is.EqualTo(-1 - Math.Log10(vapourPressure / s.CriticalPressure)).Within(0.006));
        AssertClose(s.DegreesOfFreedom, 2 * fluid.Cv.At(1e-9, name == "H2S" ? 200 : 298.15) / s.GasConstant, 0.01);
    }

    [Test]
    public void ConstantsAreThePublishedOnes([ValueSource(nameof(Names))] string name)
    {
        var s = Substances.ByName[name];
        double[] constants =
        [
            s.MolarMass, s.CriticalTemperature, s.CriticalPressure / 1e6, s.CriticalDensity / s.MolarMass / 1e3,
            s.AcentricFactor, s.TripleTemperature,
        ];
        Assert.That(constants, Is.EqualTo(Published[name]).Within(0.011).Percent);
    }

    /// <summary>Near the triple point vibration is frozen. Hydrogen rotates fully only when it is warm.</summary>
    [TestCase("N2", "Nitrogen.json")]
    [TestCase("H2O", "Water.json")]
    public void DegreesOfFreedomAreThoseOfTheColdGas(string name, string file)
    {
        var (fluid, substance) = (Named(file), Substances.ByName[name]);
        double cv = fluid.Cv.At(1e-9, substance.TripleTemperature);
        AssertClose(substance.DegreesOfFreedom, 2 * cv / substance.GasConstant, 0.01);
    }

    [TestCase("Ar He", 0)]
    [TestCase("CO2 N2 O2 H2 CO air", 2)]
    [TestCase("CH4 H2O", 3)]
    public void DegreesOfFreedomAreThoseOfTheRigidMolecule(string names, int rotations) => Assert.That(
        names.Split(' ').Select(name => Substances.ByName[name].DegreesOfFreedom), Is.All.EqualTo(3 + rotations));

    // Dilute gases in µPa s and mW/(m K). CO2: Laesecke and Muzny 2017, Huber et al. 2016. N2, O2, Ar and air: Lemmon
    // and Jacobsen 2004. H2: Muzny et al. 2013, Assael et al. 2011. H2O: Huber et al. 2009 and 2012. CO: Perry's
    // Chemical Engineers' Handbook, 8th edition, tables 2-312 and 2-314.
    [TestCase("CO2", 300, 14.994, 16.719, 0.01)]
    [TestCase("CO2", 500, 23.910, 32.837, 0.03)]
    [TestCase("N2", 300, 17.877, 25.936, 0.015)]
    [TestCase("N2", 500, 26.056, 39.024, 0.015)]
    [TestCase("O2", 300, 20.631, 26.440, 0.015)]
    [TestCase("O2", 500, 30.470, 41.019, 0.03)]
    [TestCase("Ar", 300, 22.724, 17.804, 0.015)]
    [TestCase("Ar", 500, 34.068, 26.705, 0.01)]
    [TestCase("air", 300, 18.523, 26.353, 0.01)]
    [TestCase("air", 500, 27.080, 39.927, 0.015)]
    [TestCase("H2", 300, 8.9379, 186.56, 0.03)]
    [TestCase("H2", 500, 12.738, 270.94, 0.03)]
    [TestCase("H2O", 500, 17.326, 35.780, 0.01)]
    [TestCase("H2O", 800, 29.655, 69.833, 0.06)]
    [TestCase("CO", 300, 17.763, 25.096, 0.01)]
    [TestCase("CO", 500, 25.808, 38.180, 0.03)]
    public void SutherlandIsNearTheReferenceCorrelation(string name, double T, double mu, double kappa, double within)
    {
        AssertClose(1e6 * Sutherland.Viscosity(Substances.ByName[name]).At(1, T), mu, within);
        AssertClose(1e3 * Sutherland.Conductivity(Substances.ByName[name]).At(1, T), kappa, within);
    }

    // Chung's models are all that use the critical density, the dipole moment and the association factor together.
    [TestCase("H2O", 500, 17.326)]
    [TestCase("air", 300, 18.523)]
    [TestCase("CO", 300, 17.763)]
    public void ChungIsNearTheDiluteViscosity(string name, double T, double mu) =>
        AssertClose(1e6 * Chung.Viscosity(Substances.ByName[name]).At(1e-6, T), mu, 0.1);
}
