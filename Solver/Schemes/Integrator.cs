namespace ClusterFlow.Solver.Schemes;

/// <summary>
/// An explicit Runge-Kutta method in a few registers. Register 0 holds the solution before a step, and is left as it
/// is. A stage never writes the register whose rate it takes, since neighbouring cells still read that.
/// </summary>
/// <param name="Name">The name in case files.</param>
/// <param name="Stages">The first and the last write register 1 alone.</param>
/// <param name="Registers">How many copies of the state it needs.</param>
/// <param name="ImaginaryLimit">The largest stable |λ Δt| for waves.</param>
/// <param name="RealLimit">The largest stable |λ Δt| for diffusion.</param>
internal sealed record Integrator(
    string Name, IReadOnlyList<Stage> Stages, int Registers, double ImaginaryLimit, double RealLimit)
{
    /// <summary>
    /// Wray's method (Spalart, Moser and Rogers 1991, doi:10.1016/0021-9991(91)90238-G). Its u + Δt k₁/4 is a blend
    /// of u and the first stage.
    /// </summary>
    public static Integrator Wray3 { get; } = new(
        "wray3",
        [
            new(0, 0, 0.25, [new(1, [1], 8.0 / 15)]),
            new(1, 8.0 / 15, 0, [new(2, [17.0 / 32, 15.0 / 32], 5.0 / 12)]),
            new(2, 2.0 / 3, 0.75, [new(1, [17.0 / 32, 15.0 / 32], 3.0 / 4)]),
        ],
        3,
        1.73,
        2.51);

    /// <summary>The classical method, with u + Δt (k₁ + 2k₂ + 2k₃)/6 recovered from the stages.</summary>
    public static Integrator Rk4 { get; } = new(
        "rk4",
        [
            new(0, 0, 1.0 / 6, [new(1, [1], 0.5)]),
            new(1, 0.5, 1.0 / 3, [new(2, [1], 0.5)]),
            new(2, 0.5, 1.0 / 3, [new(3, [1], 1), new(1, [0, 1.0 / 3, 2.0 / 3], 1.0 / 3)]),
            new(3, 1, 1.0 / 6, [new(1, [0, 1], 1.0 / 6)]),
        ],
        4,
        2.82,
        2.78);

    /// <summary>Strong-stability-preserving: Shu and Osher (1988), doi:10.1016/0021-9991(88)90177-5.</summary>
    public static Integrator Ssp3 { get; } = new(
        "ssp3",
        [
            new(0, 0, 1.0 / 6, [new(1, [1], 1)]),
            new(1, 1, 1.0 / 6, [new(2, [0.75, 0.25], 0.25)]),
            new(2, 0.5, 2.0 / 3, [new(1, [1.0 / 3, 0, 2.0 / 3], 2.0 / 3)]),
        ],
        3,
        1.73,
        2.51);

    public static IReadOnlyList<Integrator> All { get; } = [Wray3, Rk4, Ssp3];
}

/// <summary>
/// Takes the rate of register <paramref name="Source"/>, at a fraction of the step. Through its updates, that rate
/// comes to have the <paramref name="Weight"/> of the Butcher tableau in the whole step.
/// </summary>
internal sealed record Stage(int Source, double Time, double Weight, IReadOnlyList<StageUpdate> Updates);

/// <summary>Sets a register to a blend of registers, whose weights sum to 1, plus Δt times a weighted rate.</summary>
internal sealed record StageUpdate(int Target, IReadOnlyList<double> Blend, double RateWeight);
