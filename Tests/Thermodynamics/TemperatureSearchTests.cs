using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.Thermodynamics;

[Parallelizable(ParallelScope.All)]
internal sealed class TemperatureSearchTests
{
    private const int Batch = RootSearch.Batch;

    private static readonly double[] Useless = [0, -300, 1e-300, 1e300, double.NaN, double.PositiveInfinity];

    private static IEnumerable<string> Fluids => [.. All, "peng-robinson N2", "soave H2O"];

    /// <summary>The floor must lie below every valid state, so it may change nothing.</summary>
    [TestCaseSource(nameof(Fluids))]
    public void EveryValidStateIsFoundFromAnyGuess(string name)
    {
        var fluid = Named(name);
        var (forward, backward, states) = (Compile(fluid.InternalEnergy), Search(fluid), new StableStates(fluid));
        var (random, Tc) = (new Random(16), fluid.Substance.CriticalTemperature);
        double Guess() => random.Next(8) switch
        {
            0 => Useless[random.Next(Useless.Length)],
            1 or 2 => Tc * Math.Pow(10, 8 * random.NextDouble() - 4),
            _ => Tc * 1.5 * random.NextDouble(),
        };
        var (e, plain, floored) = (new double[Batch], new double[Batch], new double[Batch]);
        for (int repeat = 0; repeat < 200; repeat++)
        {
            var (rho, T) = states.Next();
            double[] guess = [.. T.Select(_ => Guess())];
            forward.Evaluate([rho, T], [e], Batch);
            backward.Evaluate([rho, e, guess], [plain, floored], Batch);
            bool IsFound(int k) => Math.Abs(plain[k] / T[k] - 1) < 1e-11 && Math.Abs(floored[k] / T[k] - 1) < 1e-11;
            var wrong = Enumerable.Range(0, Batch).Where(k => !IsFound(k))
                .Select(k => $"{rho[k]:G6}, {T[k]:G6} from {guess[k]:G6}: {plain[k]:G6}, {floored[k]:G6}");
            Assert.That(wrong.Take(5), Is.Empty);
        }
    }

    [TestCase(18.6717, 414060, 561.5)]
    [TestCase(99.202, 67538.1, 124.6)]
    public void NitrogenThatATubeMeetsIsFound(double rho, double energy, double expected)
    {
        var search = Search(Named("peng-robinson N2"));
        var found = Useless.Concat([1, 20, 80, 5000]).Select(guess => search.Evaluate(rho, energy, guess)[0]);
        Assert.That(found, Is.All.EqualTo(expected).Within(0.05));
    }

    [Test]
    public void ACubicIsNoDenserThanItsCovolumeAllows()
    {
        var fluid = Named("van-der-waals");
        var (R, Tc, pc) = (fluid.Substance.GasConstant, fluid.Substance.CriticalTemperature, 7.3773e6);
        AssertClose(new StateLimits(fluid).MaxDensity, 8 * pc / (R * Tc), 1e-10);
        Assert.That(new StateLimits(Named("ideal-gas")) is { MaxDensity: > 1e300, TemperatureFloor.Value: 0 });
    }

    private static CompiledFunction Search(Properties fluid)
    {
        var (rho, energy, guess) = (Symbols.Density, Expr.Variable("e"), Expr.Variable("guess"));
        var search = new TemperatureSearch(fluid);
        var floor = new StateLimits(fluid).TemperatureFloor;
        return new(
            [rho, energy, guess],
            [search.FromEnergy(rho, energy, guess), search.FromEnergy(rho, energy, guess, floor)]);
    }
}
