using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fluxes;

/// <summary>The primitive variables at a point.</summary>
internal sealed record FlowState(Expr Density, IReadOnlyList<Expr> Velocity, Expr Temperature)
{
    /// <summary>The mass fractions of a mixture's species but the last.</summary>
    public IReadOnlyList<Expr> Composition { get; init; } = [];

    /// <summary>A property of the fluid in this state.</summary>
    public Expr this[Expr property] => property.Of(Density, Temperature, Composition);

    /// <summary>Per unit mass.</summary>
    public Expr KineticEnergy => 0.5 * Dot(Velocity, Velocity);
}
