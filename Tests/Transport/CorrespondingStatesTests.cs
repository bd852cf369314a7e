using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Thermodynamics.Reference;
using ClusterFlow.Solver.Transport;
using ClusterFlow.Tests.Support;
using static ClusterFlow.Solver.Symbolic.Functions;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.Transport;

internal sealed class CorrespondingStatesTests
{
    private static readonly Expr Rho = Symbols.Density;
    private static readonly Expr T = Symbols.Temperature;

    /// <summary>Over the critical values: vapour, dense gas, the critical region and liquids.</summary>
    private static readonly (double Delta, double Tr)[] States =
        [(0.01, 0.85), (0.3, 1.3), (1, 1.05), (1.7, 1.1), (2.2, 0.9), (2.9, 0.6)];

    [Test]
    public void TheConformalStateHasTheSameResidualEnergyAndCompressibility()
    {
        var (fluid, reference) = (Equation("MM.json"), Equation("R134a.json"));
        var (logPhi, logTheta) = ShapeFactors.Of(fluid, reference);
        var rho0 = reference.Reducing.Density / fluid.Reducing.Density * Rho * Exp(logPhi);
        var T0 = reference.Reducing.Temperature / fluid.Reducing.Temperature * T / Exp(logTheta);
        var (own, other) = (ResidualEnergy.Of(fluid), ResidualEnergy.Of(reference));
        var ratios = Compile(
            other.Of(rho0, T0) / own, other.ScaledDerivative(Rho).Of(rho0, T0) / own.ScaledDerivative(Rho), logPhi);
        foreach (var (delta, Tr) in States)
        {
            double[] values = ratios.Evaluate(delta * fluid.Reducing.Density, Tr * fluid.Reducing.Temperature);
            Assert.That(values[..2], Is.All.EqualTo(1).Within(1e-4), $"{delta}, {Tr}");
            Assert.That(values[2], Is.Not.Zero);
        }
    }

    [Test]
    public void TheShapeFactorsAreBoundedAndContinuousEvenWhereNoConformalStateExists()
    {
        var fluid = Equation("MM.json");
        var (logPhi, logTheta) = ShapeFactors.Of(fluid, Equation("R134a.json"));
        var factors = Compile(logPhi, logTheta);
        var random = new Random(3);
        for (int trial = 0; trial < 2000; trial++)
        {
            double rho = fluid.Reducing.Density * 6 * Math.Pow(random.NextDouble(), 3);
            double temperature = fluid.Reducing.Temperature / (0.1 + 4 * random.NextDouble());
            double[] here = factors.Evaluate(rho, temperature);
            Assert.That(here, Is.All.InRange(-3.0, 3.0));
            Assert.That(factors.Evaluate(rho * (1 + 1e-6), temperature * (1 + 1e-6)), Is.EqualTo(here).Within(2e-3));
        }
    }

    /// <summary>With the same reduced equation, dimensions alone fix the ratios to the reference fluid.</summary>
    [Test]
    public void AScaledCopyOfTheReferenceFluidFollowsFromDimensions()
    {
        const double Hotter = 4, Denser = 8, Heavier = 9;
        using var folder = new TempFolder();
        EditedFiles.Read("Nitrogen").Save(folder, "Nitrogen");
        var file = EditedFiles.Read("Nitrogen").Following("Nitrogen");
        var (equation, reducing) = (file["EOS"]![0]!, file["EOS"]![0]!["STATES"]!["reducing"]!);
        equation["molar_mass"] = Heavier * (double)equation["molar_mass"]!;
        equation["Ttriple"] = Hotter * (double)equation["Ttriple"]!;
        reducing["T"] = Hotter * (double)reducing["T"]!;
        reducing["rhomolar"] = Denser * (double)reducing["rhomolar"]!;

        // An infinite viscosity leaves out the critical enhancement.
        static Expr[] Excess(Properties fluid) =>
        [
            .. new[] { FileTransport.Viscosity(fluid), FileTransport.Conductivity(new(fluid) { Viscosity = 1e30 }) }
                .Select(coefficient => coefficient - coefficient.Of(1e-30, T)),
        ];
        var (copy, nitrogen) = (Compile(Excess(file.Load(folder))), Compile(Excess(Named("Nitrogen.json"))));
        foreach (var (rho, temperature) in States.Select(state => (313.3 * state.Delta, 126.192 * state.Tr)))
        {
            double[] scaled = copy.Evaluate(Heavier * Denser * rho, Hotter * temperature);
            double[] original = nitrogen.Evaluate(rho, temperature);
            AssertClose(scaled[0], Math.Sqrt(Hotter * Heavier) * Math.Pow(Denser, 2.0 / 3) * original[0], 1e-7);
            AssertClose(scaled[1], Math.Sqrt(Hotter / Heavier) * Math.Pow(Denser, 2.0 / 3) * original[1], 1e-7);
        }
    }

    // Chapman and Enskog, with the tabulated Ω(2,2) = 1.039 at kT/ε = 3; and Eucken, with two rotations.
    [Test]
    public void TheDiluteGasFollowsKineticTheory()
    {
        using var folder = new TempFolder();
        EditedFiles.Read("R134a").Save(folder, "n-Propane");
        var gas = EditedFiles.Read("Nitrogen").Following("Propane").Load(folder).WithTransport("coolprop", "coolprop");
        const double Temperature = 3 * 98.94, Mass = 0.02801348 / 6.02214076e23, Boltzmann = 1.380649e-23;
        double mu = 5.0 / 16 * Math.Sqrt(Mass * Boltzmann * Temperature / Math.PI) / (3.656e-10 * 3.656e-10 * 1.039);
        AssertClose(gas.Viscosity.At(1e-9, Temperature), mu, 1e-3);
        AssertClose(gas.Conductivity.At(1e-9, Temperature), mu * Boltzmann / Mass * (3.75 + 1.32), 2e-3);
    }

    [TestCase("R134a", "reference fluid, R134a. Copy R134a.json from dev/fluids")]
    [TestCase("Propane", "reference fluid, Propane. Copy n-Propane.json from dev/fluids")]
    [TestCase("../R134a", "must be the name of a fluid")]
    [TestCase("fluid", "a reference fluid needs a model with a dilute and a dense part")]
    public void AReferenceThatCannotServeIsRefusedOnlyWhenItIsNeeded(string reference, string phrase)
    {
        using var folder = new TempFolder();
        var fluid = EditedFiles.Read("MM").Following(reference).Load(folder);
        Assert.That(
            () => fluid.WithTransport("coolprop", "chung"),
            Throws.TypeOf<SetupException>().With.Message.Contains(phrase));
    }

    [Test]
    public void TheTableIsExactForCubicsAndKeepsItsEdges()
    {
        static double Cubic(double x, double y) => (x * x * x - 2 * x + 1) * (y * y * y + y * y - 3);
        var surface = new Surface([.. Enumerable.Range(0, 6 * 5).Select(k => Cubic(k % 6, k / 6))], 6);
        var function = Compile(surface.At(Rho, T));
        foreach (var (x, y) in new[] { (0.3, 0.2), (2.5, 1.7), (4.9, 3.6), (5, 4), (-1, 2.5), (7, 1e300) })
        {
            AssertClose(function.Evaluate(x, y)[0], Cubic(Math.Clamp(x, 0, 5), Math.Clamp(y, 0, 4)), 1e-13);
        }

        Assert.That(function.Evaluate(double.NaN, 1)[0], Is.NaN);
    }

    private static ReferenceEquation Equation(string name) => (ReferenceEquation)Named(name).Equation;
}
