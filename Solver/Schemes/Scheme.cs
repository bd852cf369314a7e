using ClusterFlow.Solver.Fluxes;

namespace ClusterFlow.Solver.Schemes;

/// <summary>How the equations are discretised.</summary>
internal sealed record Scheme
{
    public static IReadOnlyList<int> Orders { get; } = [2, 4, 6, 8];

    public ITwoPointFlux Flux { get; init; } = new KeepDg(new ItohAbe());

    public Integrator Integrator { get; init; } = Integrator.Wray3;

    public int Order { get; init; } = 2;

    public Dissipation Dissipation { get; init; }

    /// <summary>Whether the temperature at an interface follows from a carried pressure, not from the energy.</summary>
    public bool CarriesPressure { get; init; }

    /// <summary>Whether each step is rescaled, so that entropy changes by just what the stages' rates make.</summary>
    public bool IsRelaxed { get; init; }

    public bool CapturesShocks => Dissipation != Dissipation.None;

    /// <summary>The copies of the state.</summary>
    public int Registers => Integrator.Registers;
}

/// <summary>What acts where the flow is not smooth.</summary>
internal enum Dissipation
{
    None,
    Shock,
    LaxFriedrichs,
}
