namespace ClusterFlow.Solver.Setup;

/// <summary>A random velocity without divergence, which is added to that of the first state.</summary>
/// <param name="Spectrum">E in m³/s², as a formula in <see cref="Symbols.Wavenumber"/>.</param>
/// <param name="RmsVelocity">Of one component, in m/s, if the spectrum is to be rescaled to that.</param>
/// <param name="Seed">Chooses the phases and directions.</param>
internal sealed record InitialTurbulence(Expr Spectrum, double? RmsVelocity, int Seed);
