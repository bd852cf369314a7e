using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Structures;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Verification;
using static ClusterFlow.Solver.Symbolic.Functions;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.Structures;

internal sealed class TadmorFrameworkTests
{
    private const double RoundOff = 1e-13;
    private const double Gravity = 9.81;

    private static readonly Expr H = Expr.Variable("h");
    private static readonly Expr V = Expr.Variable("v");
    private static readonly double[] Left = [420, 30, -10, 5, 330];
    private static readonly double[] Right = [480, 45, 20, -15, 320];

    private static IEnumerable<IDiscreteGradient> Gradients =>
        [new ItohAbeGradient(), new GonzalezGradient(), new MeanValueGradient(Points: 12)];

    [TestCaseSource(nameof(Gradients))]
    public void AGradientIsDiscreteSymmetricAndConsistent(IDiscreteGradient gradient)
    {
        Expr[] z = [H, V, Symbols.Time];
        var f = Exp(H * V) * Sin(Symbols.Time + H);
        double[] Between(Expr[] a, Expr[] b) => [.. gradient.Between(f, z, a, b).Select(slope => slope.Value!.Value)];
        double[] slopes = Between([0.5, 1, 2], [0.8, 1, 1.5]);
        double jump = Math.Exp(0.8) * Math.Sin(2.3) - Math.Exp(0.5) * Math.Sin(2.5);
        Assert.That(0.3 * slopes[0] - 0.5 * slopes[2], Is.EqualTo(jump).Within(RoundOff));
        Assert.That(Between([0.8, 1, 1.5], [0.5, 1, 2]), Is.EqualTo(slopes).Within(RoundOff));
        Assert.That(Between([0, 2, 0], [0, 2, 0]), Is.EqualTo(new[] { 1, 0, 1.0 }).Within(RoundOff));
    }

    [TestCaseSource(nameof(Gradients))]
    public void BurgersEnergyGivesItsKnownFlux(IDiscreteGradient gradient)
    {
        var law = new ConservationLaw([V], [V], [V * V / 2]);
        var expansion = new JumpExpansion(new SecondaryStructure(law, V * V / 2, V * V * V / 3), gradient);
        foreach (var (a, b) in new[] { (1.0, 2.0), (-3, 0.5), (0, 0), (4, 4), (-1, 1) })
        {
            var fluxes = expansion.Solve([a], [b])!;
            Assert.That(fluxes.FreeDirections, Is.Empty);
            Assert.That(fluxes.Particular[0], Is.EqualTo((a * a + a * b + b * b) / 6).Within(RoundOff));
        }
    }

    // Fjordholm, Mishra and Tadmor, J. Comput. Phys. 230 (2011): h̄ v̄, and h̄ v̄² + g/2 times the mean of h².
    [Test]
    public void ShallowWaterGivesItsKnownFlux()
    {
        var energy = ShallowWaterEnergy(Gravity);
        var fluxes = new JumpExpansion(energy, new ItohAbeGradient()).Solve([1, 0.5], [2, -1.5])!;
        double[] expected = [1.5 * -0.5, 1.5 * 0.25 + Gravity / 2 * 2.5];
        Assert.That(fluxes.FreeDirections, Is.Empty);
        Assert.That(fluxes.Particular, Is.EqualTo(expected).Within(RoundOff));
        Assert.That(new TadmorCondition(energy).Check(expected, [1, 0.5], [2, -1.5]), Is.LessThan(RoundOff));
    }

    [TestCaseSource(nameof(Gradients))]
    public void EverySolutionMeetsTheCondition(IDiscreteGradient gradient)
    {
        var energy = ShallowWaterEnergy(Gravity);
        var flux = new JumpExpansion(energy, gradient).Solve([1, 0.5], [3, 2])!.Particular;
        Assert.That(new TadmorCondition(energy).Check(flux, [1, 0.5], [3, 2]), Is.LessThan(RoundOff));
    }

    [Test]
    public void TheCentralFluxIsConsistentAndSymmetricButLosesEnergy()
    {
        var energy = ShallowWaterEnergy(Gravity);
        var law = energy.Law;
        var central = new NumericalFlux(law, [.. law.Flux.Select(law.Mean)]);
        Assert.That(central.Consistency([1, 2]), Is.LessThan(RoundOff));
        Assert.That(central.Symmetry([1, 2], [3, 1]), Is.LessThan(RoundOff));
        var flux = central.Between([1, 2], [3, 1]);
        Assert.That(new TadmorCondition(energy).Check(flux, [1, 2], [3, 1]), Is.GreaterThan(0.01));

        var crooked = new NumericalFlux(law, [.. law.Flux.Select(f => 1.1 * law.AtLeft(f))]);
        Assert.That(crooked.Consistency([1, 2]), Is.GreaterThan(0.01));
        Assert.That(crooked.Symmetry([1, 2], [3, 1]), Is.GreaterThan(0.01));
    }

    [Test]
    public void AWrongStructureIsIncompatible()
    {
        var wrong = ShallowWaterEnergy(Gravity / 2);
        Assert.That(wrong.PrimalCompatibility([1, 2]), Is.GreaterThan(0.01));
        Assert.That(wrong.DualCompatibility([1, 2]), Is.GreaterThan(0.01));

        var (law, rho, v) = (new EulerEquations(Named("soave")).Law, Symbols.Density, Symbols.Velocity);
        var withoutWork = new SecondaryStructure(law, rho * Dot(v, v) / 2, rho * Dot(v, v) / 2 * v[0]);
        Assert.That(withoutWork.NullConsistency(Left), Is.GreaterThan(0.01));
    }

    [Test]
    public void EulersStructuresAreCompatible([Values("ideal-gas", "kunz-wagner")] string name, [Range(0, 2)] int axis)
    {
        var euler = new EulerEquations(Named(name), axis);
        foreach (var structure in new[] { euler.Entropy, euler.KineticEnergy })
        {
            foreach (double[] state in new[] { Left, [500, 0, 0, 0, 350] })
            {
                Assert.That(structure.PrimalCompatibility(state), Is.LessThan(RoundOff));
                Assert.That(structure.DualCompatibility(state), Is.LessThan(RoundOff));
                Assert.That(structure.NullConsistency(state), Is.LessThan(RoundOff));
            }
        }
    }

    [Test]
    public void KineticEnergyGivesThePapersCondition()
    {
        var kinetic = KineticEnergy(out _);
        double[] left = [1.2, 30, 1e5];
        double[] right = [0.9, 50, 1.4e5];
        var fluxes = new JumpExpansion(kinetic, new ItohAbeGradient()).Solve(left, right)!;

        // Mass and energy fluxes are free, and the momentum flux is the mass flux times v̄, plus p̄.
        Assert.That(fluxes.FreeDirections, Has.Count.EqualTo(2));
        AssertClose(fluxes.Particular[1], 40 * fluxes.Particular[0] + 1.2e5, RoundOff);
        foreach (var direction in fluxes.FreeDirections)
        {
            Assert.That(direction[1], Is.EqualTo(40 * direction[0]).Within(1e-10));
        }

        Assert.That(fluxes.Distance([7, 40 * 7 + 1.2e5, -3e6]), Is.LessThan(RoundOff));
        Assert.That(fluxes.Distance([7, 40 * 7 + 1.3e5, -3e6]), Is.GreaterThan(1e-3));
        Assert.That(new TadmorCondition(kinetic).WeakNullConsistency(left, right), Is.LessThan(RoundOff));
    }

    [Test]
    public void AWorkTermThatIsNotNullConsistentIsRejected()
    {
        var kinetic = KineticEnergy(out var p);
        var law = kinetic.Law;
        double[] left = [1.2, 30, 1e5];
        double[] right = [0.6, 50, 2e5];

        // Symmetric and consistent, but not the velocity where both states have the same.
        var c = law.Mean(Symbols.Density * V) * law.Mean(1 / Symbols.Density);
        var expansion = new JumpExpansion(kinetic, new ItohAbeGradient(), c);
        var condition = new TadmorCondition(kinetic, c * law.Jump(p));
        Assert.That(condition.WeakNullConsistency(left, right), Is.GreaterThan(1e-3));
        Assert.That(expansion.StrongNullConsistency(left, right), Is.GreaterThan(1e-3));
        Assert.That(expansion.Solve(left, right), Is.Null);
    }

    [Test]
    public void WeakNullConsistencyDoesNotImplyStrong()
    {
        var kinetic = KineticEnergy(out var p);
        var law = kinetic.Law;
        var favre = law.Mean(Symbols.Density * V) / law.Mean(Symbols.Density);
        double[] left = [1.2, 30, 1e5];
        double[] right = [0.6, 50, 2e5];
        var condition = new TadmorCondition(kinetic, favre * law.Jump(p));
        Assert.That(condition.WeakNullConsistency(left, right), Is.LessThan(RoundOff));
        Assert.That(new JumpExpansion(kinetic, new ItohAbeGradient(), favre).Solve(left, right), Is.Null);
    }

    [Test]
    public void ARealGasHasOneEntropyConservingFluxPerGradient()
    {
        var euler = new EulerEquations(Named("kunz-wagner"));
        var condition = new TadmorCondition(euler.Entropy);
        var fluxes = new JumpExpansion(euler.Entropy, new ItohAbeGradient()).Solve(Left, Right)!;
        Assert.That(fluxes.FreeDirections, Is.Empty);
        Assert.That(condition.Check(fluxes.Particular, Left, Right), Is.LessThan(RoundOff));
        Assert.That(condition.WeakNullConsistency(Left, Right), Is.LessThan(RoundOff));
    }

    [Test]
    public void TheSolversItohAbeMeansAreThoseOfTheGeneralGradient()
    {
        var euler = new EulerEquations(Named("kunz-wagner"));
        var general = euler.Compile(new KeepDg(new ReducedGradient(new ItohAbeGradient()))).Between(Left, Right);
        var separable = euler.Compile(new KeepDg(new ItohAbe())).Between(Left, Right);
        Assert.That(separable, Is.EqualTo(general).Within(1e-10).Percent);
    }

    [Test]
    public void MalformedInputIsRefused()
    {
        Assert.That(() => new ConservationLaw([H, V], [H], [H, V]), Throws.ArgumentException);
        Assert.That(() => new SecondaryStructure(new([H, V], [H, 2 * H], [H, V]), H, V), Throws.ArgumentException);
        Assert.That(() => new SecondaryStructure(new([H], [H], [H]), H, H, workFlux: H), Throws.ArgumentException);
        Assert.That(() => ShallowWaterEnergy(Gravity).PrimalCompatibility([1]), Throws.ArgumentException);
    }

    /// <summary>A true structure only if the gravity in its flux is the law's.</summary>
    private static SecondaryStructure ShallowWaterEnergy(double gravityInFlux) => new(
        new ConservationLaw([H, V], [H, H * V], [H * V, H * V * V + Gravity / 2 * H * H]),
        (H * V * V + Gravity * H * H) / 2,
        (H * V * V / 2 + gravityInFlux * H * H) * V);

    /// <summary>Of an ideal gas in one dimension, in the paper's variables ρ, v and p.</summary>
    private static SecondaryStructure KineticEnergy(out Expr p)
    {
        p = Expr.Variable("p");
        var rho = Symbols.Density;
        var k = rho * V * V / 2;
        var energy = p / 0.4 + k;
        var law = new ConservationLaw(
            [rho, V, p], [rho, rho * V, energy], [rho * V, rho * V * V + p, (energy + p) * V]);
        return new SecondaryStructure(law, k, k * V, workFlux: p, workCoefficient: V);
    }
}
