using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Equations;

/// <summary>Turns the <see cref="Rates"/> of all cells into the limits of a step.</summary>
internal sealed class RateReductions(Rates rates, Scheme scheme)
{
    private readonly Reduction waves = Reduction.Largest(rates.Waves);
    private readonly Reduction diagonalWaves = Reduction.Largest(rates.DiagonalWaves);
    private readonly Reduction diffusion = Reduction.Largest(
        new[] { rates.CarriedDiffusion, rates.SpeciesDiffusion }.Where(rate => rate.Value != 0)
            .Aggregate(rates.Diffusion, Max));

    private readonly Reduction stiffness = Reduction.Largest(rates.SourceStiffness);
    private readonly Reduction pace = Reduction.Largest(rates.SourcePace);

    public IReadOnlyList<Reduction> Needs => [waves, diagonalWaves, diffusion, stiffness, pace];

    public StepLimits Read(IReductions results) => new(scheme)
    {
        WaveRate = results[waves],
        DiagonalWaveRate = results[diagonalWaves],
        DiffusionRate = results[diffusion],
        SourceStiffness = results[stiffness],
        SourceRate = Math.Max(results[stiffness], results[pace]),
    };
}
