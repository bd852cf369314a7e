using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.Thermodynamics;

/// <summary>Dense sweeps: states are drawn, their pressure and energy computed, and the states found again.</summary>
internal sealed class InversionTests
{
    private const int Batch = RootSearch.Batch;

    private static IEnumerable<string> Fluids => [.. All, "peng-robinson H2", "van-der-waals water"];

    [TestCaseSource(nameof(Fluids))]
    public void DensityAndTemperatureAreFoundFromPressure(string name) => Sweep(Named(name), 40);

    [TestCaseSource(nameof(Fluids))]
    public void TemperatureIsFoundFromEnergy(string name)
    {
        var fluid = Named(name);
        var (energy, guess) = (Expr.Variable("e"), Expr.Variable("guess"));
        var forward = Compile(fluid.InternalEnergy, fluid.Cv);
        var backward = new CompiledFunction(
            [Symbols.Density, energy, guess],
            [new TemperatureSearch(fluid).FromEnergy(Symbols.Density, energy, guess)]);
        var states = new StableStates(fluid);
        var (e, cv, found) = (new double[Batch], new double[Batch], new double[Batch]);
        foreach (double offset in new[] { 0, 1e-9, -1e-7, 9e-7, -1e-5, 1e-4, -1e-3, 1e-2, 0.3 })
        {
            for (int repeat = 0; repeat < 6; repeat++)
            {
                var (rho, T) = states.Next();
                forward.Evaluate([rho, T], [e, cv], Batch);
                backward.Evaluate([rho, e, [.. T.Select(value => value * (1 + offset))]], [found], Batch);
                var wrong = Enumerable.Range(0, Batch).Where(k => !(Math.Abs(found[k] / T[k] - 1) < 1e-12));
                Assert.That(wrong.Select(k => $"{rho[k]}, {T[k]}: {found[k]}").Take(5), Is.Empty, $"off by {offset}");
            }
        }
    }

    [Test]
    public void AResultDoesNotDependOnItsBatch()
    {
        var fluid = Named("kunz-wagner");
        var inversions = new Inversions(fluid);
        var (rho, T) = new StableStates(fluid).Next();
        var (p, densities, temperatures) = (new double[Batch], new double[Batch], new double[Batch]);
        Compile(fluid.Pressure).Evaluate([rho, T], [p], Batch);
        inversions.Density(p, T, densities);
        inversions.Temperature(p, rho, temperatures);
        Assert.That(p.Zip(T, inversions.Density), Is.EqualTo(densities));
        Assert.That(p.Zip(rho, inversions.Temperature), Is.EqualTo(temperatures));
    }

    [TestCase("kunz-wagner")]
    [TestCase("CarbonDioxide.json")]
    public void SpuriousRootsInsideTheDomeAreNeverTaken(string name)
    {
        var fluid = Named(name);
        var inversions = new Inversions(fluid);
        var function = Compile(fluid.Pressure, fluid.PressureByDensity);
        int spurious = 0;
        for (double T = 220; T < 290; T += 0.25)
        {
            var dome = Saturation.At(inversions, T)!;
            for (double rho = 400; rho < 600; rho += 0.5)
            {
                if (function.Evaluate(rho, T) is [> 0 and < 7e6 and var p, > 0])
                {
                    spurious++;
                    Assert.That(inversions.Density(p, T), Is.Not.InRange(dome.VapourDensity, dome.LiquidDensity));
                    Assert.That(inversions.PhaseOf(rho, T), Is.EqualTo(Phase.Unphysical));
                    Assert.That(inversions.Temperature(p, rho), Is.NaN.Or.GreaterThan(300));
                }
            }
        }

        Assert.That(spurious, Is.GreaterThan(50), "The sweep must meet stable-looking states.");
    }

    [Test]
    public void WhatHasNoRootIsNaN()
    {
        var inversions = new Inversions(Named("van-der-waals"));
        double[] results =
        [
            inversions.Density(-1, 300), inversions.Density(double.NaN, 300), inversions.Density(1e5, -300),
            inversions.Density(double.PositiveInfinity, 400), inversions.Temperature(1e7, 1100),
            inversions.Temperature(1e6, 340), inversions.Temperature(1e5, 0),
        ];
        Assert.That(results, Is.All.NaN);
    }

    [Test]
    public void AnIdealGasMayHaveAnyScale([Values(1e-8, 1, 1e9)] double p, [Values(1e-4, 1, 1e6)] double T)
    {
        var inversions = new Inversions(Named("ideal-gas"));
        double rho = p / (Substance.CarbonDioxide.GasConstant * T);
        AssertClose(inversions.Density(p, T), rho, 1e-14);
        AssertClose(inversions.Temperature(p, rho), T, 1e-14);
    }

    /// <summary>
    /// A root may be off by round-off in the pressure times its condition number. Of the densities with the right
    /// pressure, only the stable one has the right Gibbs energy too.
    /// </summary>
    public static void Sweep(Properties fluid, int batches)
    {
        var inversions = new Inversions(fluid);
        var states = new StableStates(fluid);
        var forward = Compile(fluid.Pressure, fluid.GibbsEnergy, fluid.PressureByDensity, fluid.PressureByTemperature);
        var (foundRho, foundT) = (new double[Batch], new double[Batch]);
        for (int repeat = 0; repeat < batches; repeat++)
        {
            var (rho, T) = states.Next();
            var (p, g, byRho, byT) = Evaluate(rho, T);
            inversions.Density(p, T, foundRho);
            inversions.Temperature(p, rho, foundT);
            var found = Evaluate(foundRho, T);
            var wrong = Enumerable.Range(0, Batch).Where(k =>
            {
                double noise = 1e-11 * (p[k] + rho[k] * (byRho[k] + fluid.Substance.GasConstant * T[k]));
                bool isRight = Math.Abs(found.P[k] - p[k]) < noise && rho[k] * Math.Abs(found.G[k] - g[k]) < noise;
                return !(isRight && (byT[k] <= 0 || Math.Abs(foundT[k] - T[k]) * byT[k] < noise));
            });
            Assert.That(wrong.Select(k => $"{rho[k]}, {T[k]}, {p[k]}: {foundRho[k]}, {foundT[k]}").Take(5), Is.Empty);
        }

        (double[] P, double[] G, double[] ByRho, double[] ByT) Evaluate(double[] rho, double[] T)
        {
            double[][] values = [new double[Batch], new double[Batch], new double[Batch], new double[Batch]];
            forward.Evaluate([rho, T], values, Batch);
            return (values[0], values[1], values[2], values[3]);
        }
    }
}
