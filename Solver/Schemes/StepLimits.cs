using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Schemes;

/// <summary>The fastest rates in a flow, in 1/s, and the time steps that follow from them.</summary>
/// <param name="Scheme">Whose stability is meant.</param>
internal readonly record struct StepLimits(Scheme Scheme)
{
    /// <summary>The share of diffusion's limit that an adaptive step takes. The rest is for sources.</summary>
    private const double DiffusionSafety = 0.8;

    /// <summary>
    /// Sources must be followed, not only kept stable. An adaptive step times their rate is at most this share of the
    /// CFL number: at 0.5, a third-order method then loses 0.1% of a decay in each e-folding.
    /// </summary>
    private const double SourceShare = 0.5;

    /// <summary>
    /// The share of the waves' limit that a safe step takes. Between the axes the stable region of the classical method
    /// narrows to 93% of that limit, and the flow changes within a step.
    /// </summary>
    private const double WaveSafety = 0.9;

    /// <summary>Shocks stay sharp at this CFL number, and along one axis the limiter's proof holds up to 0.5.</summary>
    private const double ShockCfl = 0.4;

    /// <summary>The largest (|vᵢ| + c)/Δxᵢ, so that the CFL number is Δt times this.</summary>
    public double WaveRate { get; init; }

    /// <summary>The largest Σ |vᵢ|/Δxᵢ + c √(Σ 1/Δxᵢ²): the rate of sound that runs along a cell's diagonal.</summary>
    public double DiagonalWaveRate { get; init; }

    /// <summary>A bound on the rate at which diffusion damps the shortest waves.</summary>
    public double DiffusionRate { get; init; }

    /// <summary>A bound on the eigenvalues of the sources' derivative by the state.</summary>
    public double SourceStiffness { get; init; }

    /// <summary>At least that, and how fast the sources change the state or change themselves.</summary>
    public double SourceRate { get; init; }

    /// <summary>A longer step is unstable, as far as linear theory with frozen coefficients goes.</summary>
    public double StableTimeStep => Math.Min(
        Scheme.Integrator.ImaginaryLimit / (HighestFrequency + SourceStiffness),
        Scheme.Integrator.RealLimit / (DiffusionRate + SourceStiffness));

    public double StableCfl => StableTimeStep * WaveRate;

    /// <summary>What sets <see cref="StableTimeStep"/>, for messages.</summary>
    public string Limiter => SourceStiffness > Math.Max(HighestFrequency, DiffusionRate) ? "the sources"
        : DiffusionRate / Scheme.Integrator.RealLimit > HighestFrequency / Scheme.Integrator.ImaginaryLimit
            ? "diffusive terms"
        : "sound waves";

    /// <summary>
    /// A step that keeps waves and diffusion together within an ellipse that lies in the integrator's stable region,
    /// and that follows sources and shocks.
    /// </summary>
    public double SafeTimeStep => Math.Min(
        1 / Norm(
            (HighestFrequency + SourceStiffness) / (WaveSafety * Scheme.Integrator.ImaginaryLimit),
            (DiffusionRate + SourceStiffness) / (DiffusionSafety * Scheme.Integrator.RealLimit)),
        Scheme.CapturesShocks ? TimeStep(ShockCfl) : SourceShare / SourceRate);

    private double HighestFrequency => DiagonalWaveRate * Differences.LargestWavenumber(Scheme.Order);

    /// <summary>The step at a CFL number, or shorter where diffusion or a source demands.</summary>
    public double TimeStep(double cfl) => Math.Min(
        Math.Min(cfl / WaveRate, DiffusionSafety * Scheme.Integrator.RealLimit / DiffusionRate),
        SourceShare * Math.Min(cfl, 1) / SourceRate);

    private static double Norm(double a, double b) => Math.Sqrt(a * a + b * b);
}
