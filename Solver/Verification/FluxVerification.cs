using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Structures;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Verification;

/// <summary>A property of a flux or fluid, with the worst value that was seen.</summary>
internal sealed record Finding(string Property, bool Holds, double Value, string Measure);

/// <summary>Tries the propositions of Klein et al. (arXiv:2603.15112) on a flux and a fluid.</summary>
internal static class FluxVerification
{
    /// <summary>The largest residual that counts as round-off. Reference equations sum terms that cancel.</summary>
    public const double RoundOff = 1e-12;

    public static IReadOnlyList<Finding> Run(
        Properties fluid, ITwoPointFlux twoPointFlux, IReadOnlyList<(double[] Left, double[] Right)> pairs)
    {
        var euler = new EulerEquations(fluid);
        var flux = euler.Compile(twoPointFlux);
        var (entropy, kinetic) = (new TadmorCondition(euler.Entropy), new TadmorCondition(euler.KineticEnergy));

        // At unit velocity the mass flux is the density mean, whatever the flux's form.
        double leastMean = pairs
            .Select(pair => flux.Between(AtUnitVelocity(pair.Left), AtUnitVelocity(pair.Right))[0]
                / Math.Min(pair.Left[0], pair.Right[0]))
            .Aggregate(Math.Min);
        return
        [
            Worst("consistency", (left, _) => flux.Consistency(left)),
            Worst("symmetry", flux.Symmetry),
            new("positive density mean", leastMean > 0, leastMean, "least mean over the smaller density"),
            Worst("entropy conservation", (left, right) => entropy.Check(flux.Between(left, right), left, right)),
            Worst("kinetic-energy consistency", (left, right) => kinetic.Check(flux.Between(left, right), left, right)),
            .. new PressureEquilibrium(fluid, flux).Findings(pairs.Select(pair => pair.Left)),
            Worst("thermodynamic compatibility", (left, _) => euler.Entropy.PrimalCompatibility(left)),
        ];

        Finding Worst(string property, Func<double[], double[], double> residual)
        {
            double worst = Residual.Worst(pairs.Select(pair => residual(pair.Left, pair.Right)));
            return new(property, worst <= RoundOff, worst, "largest relative residual");
        }
    }

    private static double[] AtUnitVelocity(double[] state) => [state[0], 1, 0, 0, .. state[4..]];
}
