using ClusterFlow.IO.Fluids;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Tests.Support;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.IO.Fluids;

internal sealed class FluidIdentityTests
{
    private static readonly Fluid Original = Named("kunz-wagner").WithTransport("laesecke-muzny", "huber");
    private static readonly double[] Sample = FluidIdentity.Sample(Original, 1, 600);

    [TestCaseSource(typeof(TestFluids), nameof(All))]
    public void AFluidIsItselfHoweverItIsWritten(string name)
    {
        var fluid = Named(name);
        var (rho, T) = (Symbols.Density, Symbols.Temperature);
        var rewritten = fluid.Equation.Helmholtz(rho, T) + (rho + 1) * T - T - rho * T;
        var same = new Fluid(new Properties(new HelmholtzFormula(fluid.Substance, rewritten)));
        double[] sample = FluidIdentity.Sample(new Fluid(fluid), 100, 700);
        Assert.That(FluidIdentity.Difference(sample, same, withTransport: true), Is.Null);
    }

    [Test]
    public void AChangeInAnyCoefficientIsNoticedEvenInAThinGas()
    {
        var coefficients = KunzWagnerCoefficients.CarbonDioxide;
        for (int changed = 0; changed < coefficients.Terms.Count; changed++)
        {
            var terms = coefficients.Terms.ToArray();
            terms[changed].N *= 1 + 1e-7;
            var equation = new KunzWagner(Substance.CarbonDioxide, coefficients with { Terms = terms });
            Assert.That(Difference(Original with { Properties = new(equation) }), Is.Not.Null);
        }
    }

    [Test]
    public void TheDifferenceNamesTheProperty()
    {
        Assert.That(Difference(Original), Is.Null);
        Assert.That(Difference(Original with { Viscosity = 1e-5 }), Does.Contain("viscosity"));
        Assert.That(Difference(Original with { BulkViscosity = 1e-20 }), Does.Contain("bulk"));
        Assert.That(Difference(new Fluid(Named("soave"))), Does.Contain("pressure"));
    }

    [Test]
    public void AChangedFluidFileIsNoticedOnResume()
    {
        using var folder = new TempFolder();
        string original = File.ReadAllText(Repository.External("coolprop/CarbonDioxide.json"));
        folder.Write("fluid.json", original);
        string path = folder.Write(
            "case.json", SampleCase.Text.Replace("\"van-der-waals\"", "{\"coolprop\": \"fluid.json\"}"));
        Executable.Alone.Run(path, "--output", folder["out"], "--stop-after", "1").Expect(75);

        // A term that acts only near the critical point, which this flow stays away from.
        folder.Write("fluid.json", original.Replace("0.0550686686128", "0.0551"));
        Executable.Alone.Run(path, "--output", folder["out"], "--resume").ExpectRefusal("fluid");
        folder.Write("fluid.json", original + "\n");
        Executable.Alone.Run(path, "--output", folder["out"], "--resume").Expect(0);
    }

    private static string? Difference(Fluid fluid) => FluidIdentity.Difference(Sample, fluid, withTransport: true);
}
