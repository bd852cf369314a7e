using ClusterFlow.Solver.Schemes;

namespace ClusterFlow.Solver.Terms;

/// <summary>A cell's rates in 1/s. Their largest values over the grid are the <see cref="StepLimits"/>.</summary>
internal sealed record Rates
{
    /// <inheritdoc cref="StepLimits.WaveRate"/>
    public Expr Waves { get; init; } = 0;

    /// <inheritdoc cref="StepLimits.DiagonalWaveRate"/>
    public Expr DiagonalWaves { get; init; } = 0;

    /// <inheritdoc cref="StepLimits.DiffusionRate"/>
    public Expr Diffusion { get; init; } = 0;

    /// <summary>The same for the species of a mixture.</summary>
    public Expr SpeciesDiffusion { get; init; } = 0;

    /// <summary>The same for the carried fields, which decay apart from the flow.</summary>
    public Expr CarriedDiffusion { get; init; } = 0;

    /// <inheritdoc cref="StepLimits.SourceStiffness"/>
    public Expr SourceStiffness { get; init; } = 0;

    /// <summary>How fast a source changes the state or changes itself, if that is faster than its stiffness.</summary>
    public Expr SourcePace { get; init; } = 0;

    public static Rates operator +(Rates a, Rates b) => new()
    {
        Waves = a.Waves + b.Waves,
        DiagonalWaves = a.DiagonalWaves + b.DiagonalWaves,
        Diffusion = a.Diffusion + b.Diffusion,
        SpeciesDiffusion = a.SpeciesDiffusion + b.SpeciesDiffusion,
        CarriedDiffusion = a.CarriedDiffusion + b.CarriedDiffusion,
        SourceStiffness = a.SourceStiffness + b.SourceStiffness,
        SourcePace = a.SourcePace + b.SourcePace,
    };
}
