using System.Text.Json;
using ClusterFlow.IO.Fluids;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Tests.Support;
using ClusterFlow.Tests.Thermodynamics;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.IO.Fluids;

/// <summary>Every fluid file of the checkout that CLUSTERFLOW_COOLPROP names, against its check values.</summary>
[Explicit]
[Category("CoolProp")]
internal sealed class AllCoolPropFilesTests
{
    private static readonly string? Checkout = Environment.GetEnvironmentVariable("CLUSTERFLOW_COOLPROP");

    private static IEnumerable<TestCaseData> Paths =>
        (Checkout is null ? [] : Directory.GetFiles(Path.Combine(Checkout, "dev/fluids"), "*.json"))
            .Order()
            .Select(path => new TestCaseData(path).SetArgDisplayNames(Path.GetFileName(path)));

    [TestCaseSource(nameof(Paths))]
    public void TheAnchorStateMatches(string path)
    {
        var fluid = new Properties(CoolPropFile.Load(path));
        var anchor = Equation(path).GetProperty("STATES").GetProperty("hs_anchor");
        double M = fluid.Substance.MolarMass;

        // This file's anchor is 3e-7 from its own equation, here evaluated apart with a complex-step derivative.
        double expected = fluid.Substance.Name == "Chlorine" ? 12007157.114053484 : anchor.Number("p");
        AssertClose(fluid.Pressure.At(M * anchor.Number("rhomolar"), anchor.Number("T")), expected, 1e-9);
    }

    [TestCaseSource(nameof(Paths))]
    public void TheSaturationCheckPointsMatch(string path)
    {
        Assume.That(Equation(path).TryGetProperty("SUPERANCILLARY", out var curve), "A mixture has no such curve.");
        var inversions = new Inversions(new Properties(CoolPropFile.Load(path)));
        double M = inversions.Fluid.Substance.MolarMass;
        foreach (var point in curve.GetProperty("check_points").EnumerateArray())
        {
            var dome = Saturation.At(inversions, point.Number("T / K"))!;

            // The listed pressure carries the round-off of the liquid's, a small difference of terms like ρRT.
            double noise = 1e-13 * dome.LiquidDensity * inversions.Fluid.Substance.GasConstant * point.Number("T / K");
            Assert.That(dome.Pressure, Is.EqualTo(point.Number("p(mp) / Pa")).Within(1e-9 * dome.Pressure + noise));
            AssertClose(dome.LiquidDensity, M * point.Number("rho'(mp) / mol/m^3"), 1e-9);
            AssertClose(dome.VapourDensity, M * point.Number("rho''(mp) / mol/m^3"), 1e-9);
        }
    }

    [TestCaseSource(nameof(Paths))]
    public void StatesAreFoundFromPressure(string path) => InversionTests.Sweep(new(CoolPropFile.Load(path)), 4);

    private static JsonElement Equation(string path) => JsonElement.Parse(File.ReadAllText(path)).GetProperty("EOS")[0];
}
