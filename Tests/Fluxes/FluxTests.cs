using System.Text.Json;
using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Structures;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Verification;
using ClusterFlow.Tests.Support;
using static ClusterFlow.Solver.Symbolic.Functions;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.Fluxes;

internal sealed class FluxTests
{
    private const string Entropy = "entropy conservation";
    private const string Kinetic = "kinetic-energy consistency";

    [Test]
    public void KeepDgMatchesTheReferenceFluxes(
        [Values("ideal-gas", "van-der-waals", "peng-robinson", "kunz-wagner")] string equation)
    {
        var fluid = Named(equation);
        var euler = new EulerEquations(fluid);
        var keepDg = new KeepDg(new ItohAbe());
        var (density, energy) = keepDg.Means(fluid, euler.Left, euler.Right);
        var means = new CompiledFunction([.. euler.Law.Left, .. euler.Law.Right], [density, energy]);
        var (flux, condition) = (euler.Compile(keepDg), new TadmorCondition(euler.Entropy));
        foreach (var pair in Reference("keep_dg_fluxes.json", equation))
        {
            var (left, right) = (State(pair.GetProperty("left")), State(pair.GetProperty("right")));
            double[] values = means.Evaluate([.. left, .. right]);
            double RT = fluid.Substance.GasConstant * left[4];
            AssertClose(values[0], pair.Number("density_mean"), 2e-8, $"{pair}");
            Assert.That(values[1], Is.EqualTo(pair.Number("energy_mean")).Within(2e-8 * RT), $"{pair}");

            var found = flux.Between(left, right);
            double[] expected = pair.GetProperty("flux_x").Deserialize<double[]>()!;
            double[] floors = [0, 0, 0, 0, Math.Abs(expected[0]) * RT];
            for (int k = 0; k < 5; k++)
            {
                Assert.That(found[k], Is.EqualTo(expected[k]).Within(2e-8 * (Math.Abs(expected[k]) + floors[k])));
            }

            Assert.That(condition.Check(found, left, right), Is.LessThan(1e-14), $"{pair}");
        }
    }

    [TestCaseSource(typeof(TestFluids), nameof(All))]
    public void KeepDgHasThePapersProperties(string name) => Assert.That(Lacks(Named(name), "keep-dg"), Is.Empty);

    [Test]
    public void KeepDgServesAFormulaThatDoesNotSeparate()
    {
        var (CO2, rho, T) = (Substance.CarbonDioxide, Symbols.Density, Symbols.Temperature);
        var coupling = 0.1 * CO2.GasConstant * T * Log(1 + Square(rho / 400) * Exp(-T / 300) + rho / T);
        var fluid = new Properties(new HelmholtzFormula(CO2, new VanDerWaals(CO2).Helmholtz(rho, T) + coupling));
        Assert.That(Lacks(fluid, "keep-dg"), Is.Empty);
    }

    [Test]
    public void OtherGradientsAndSwitchesConserveEntropy(
        [Values("ideal-gas", "peng-robinson", "kunz-wagner")] string name,
        [Values("gonzalez cube-root", "itoh-abe paper")] string setting)
    {
        string[] words = setting.Split(' ');
        Assert.That(Lacks(Named(name), "keep-dg", words[0], words[1]), Is.Empty);
    }

    [Test]
    public void TheMeanValueGradientConservesEntropyToItsQuadraturesOrder()
    {
        var euler = new EulerEquations(Named("kunz-wagner"));
        var flux = euler.Compile(new KeepDg(new ReducedGradient(new MeanValueGradient(Points: 2))));
        var condition = new TadmorCondition(euler.Entropy);
        double Residual(double jump)
        {
            double[] left = [500 * (1 - jump), 50, 0, 0, 350 * (1 - jump)];
            double[] right = [500 * (1 + jump), 50, 0, 0, 350 * (1 + jump)];
            return condition.Check(flux.Between(left, right), left, right);
        }

        Assert.That(Math.Log2(Residual(0.01) / Residual(0.005)), Is.EqualTo(5).Within(0.1));
        Assert.That(Lacks(Named("kunz-wagner"), "keep-dg", "mean-value"), Is.SubsetOf([Entropy]));
    }

    [TestCase("peng-robinson", "keep-q", new[] { Entropy })]
    [TestCase("ideal-gas", "keep-q", new[] { Entropy })]
    [TestCase("ideal-gas", "ranocha", new string[0])]
    [TestCase("ideal-gas", "chandrashekar", new[] { Kinetic })]
    [TestCase("ideal-gas", "ismail-roe", new[] { Kinetic })]
    public void OtherFluxesLackOnlyWhatTheyShould(string name, string flux, string[] lacking) =>
        Assert.That(Lacks(Named(name), flux), Is.EqualTo(lacking));

    [TestCase(0.0009, 1)]
    [TestCase(0.0011, 0)]
    [TestCase(20, 0)]
    public void KeepSConservesEntropyUnlessItIsSwitched(double jump, int switched)
    {
        var euler = new EulerEquations(Named("peng-robinson"));
        double[] left = [300, 40, 10, -20, 400];
        double[] right = [330, 50, -5, 15, 400 + jump];
        var flux = euler.Compile(new KeepS()).Between(left, right);
        var indicator = new KeepS().IsSwitched(euler.Left, euler.Right);
        Expr[] variables = [.. euler.Law.Left, .. euler.Law.Right];
        Assert.That(indicator.Evaluate(variables, [.. left, .. right]), Is.EqualTo(switched));
        Assert.That(
            new TadmorCondition(euler.Entropy).Check(flux, left, right),
            switched == 1 ? Is.GreaterThan(1e-7) : Is.LessThan(1e-14));
        Assert.That(flux.SequenceEqual(euler.Compile(new KeepQ()).Between(left, right)), Is.EqualTo(switched == 1));
    }

    [Test]
    public void KeepDgIsRanochasFluxForAnIdealGas([Range(0, 2)] int axis)
    {
        var gas = Named("ideal-gas");
        var euler = new EulerEquations(gas, axis);
        var (keepDg, ranocha) = (euler.Compile(new KeepDg(new ItohAbe())), euler.Compile(new Ranocha()));
        var condition = new TadmorCondition(euler.Entropy);
        double[] far = [20, 100, -200, 300, 2000];
        foreach (var (left, near) in Pairs(gas))
        {
            // The difference quotients lose digits just above their switch; across large jumps they do not.
            foreach (var (right, tolerance) in new[] { (near, 1e-9), (far, 1e-13) })
            {
                var (ours, his) = (keepDg.Between(left, right), ranocha.Between(left, right));
                double[] scales = [1, 500, 500, 500, 5e5];
                var errors = scales.Select((scale, k) => Math.Abs(ours[k] - his[k]) / (scale * 200 * left[0]));
                Assert.That(errors.Max(), Is.LessThan(tolerance));
                Assert.That(condition.Check(his, left, right), Is.LessThan(1e-14));
            }
        }
    }

    [Test]
    public void FluxesOfIdealGasesAreRefusedForOthers([Values("ranocha", "chandrashekar", "ismail-roe")] string flux) =>
        Assert.That(
            () => Lacks(Named("soave"), flux), Throws.TypeOf<SetupException>().With.Message.Contains("ideal-gas only"));

    [Test]
    public void WithoutASwitchOnlyEqualStatesTakeTheLimit()
    {
        var euler = new EulerEquations(Named("kunz-wagner"));
        var flux = euler.Compile(new KeepDg(new ItohAbe(FluxCatalogue.Switches["none"])));
        double[] left = [500, 1, 0, 0, 320];
        Assert.That(flux.Consistency(left), Is.LessThan(1e-14));
        Assert.That(flux.Between(left, [500 * (1 + 1e-14), 1, 0, 0, 320])[0], Is.Not.EqualTo(500).Within(1e-3));
    }

    private static List<(double[] Left, double[] Right)> Pairs(Properties fluid)
    {
        var pairs = new StatePairs(fluid, seed: 5);
        return pairs.Around(pairs.Transcritical(400));
    }

    private static string[] Lacks(
        Properties fluid, string flux, string gradient = "itoh-abe", string limit = "cube-root")
    {
        var chosen = FluxCatalogue.Gradients[gradient](FluxCatalogue.Switches[limit]);
        var pairs = Pairs(fluid);
        Assert.That(pairs, Has.Count.GreaterThan(200));
        var findings = FluxVerification.Run(fluid, FluxCatalogue.Fluxes[flux](fluid.Equation, chosen), pairs);
        TestContext.Out.WriteLine(string.Join('\n', findings));
        return [.. findings.Where(finding => !finding.Holds).Select(finding => finding.Property)];
    }

    private static double[] State(JsonElement json) =>
        [json.Number("density"), .. json.GetProperty("velocity").Deserialize<double[]>()!, json.Number("temperature")];
}
