using ClusterFlow.Solver.Input;

namespace ClusterFlow.Solver.Setup;

/// <summary>
/// A flow as formulas in <see cref="Symbols.Position"/>, <see cref="Symbols.Time"/> and <see cref="Symbols.Random"/>:
/// one velocity per axis of the grid, and exactly two of density, pressure and temperature.
/// </summary>
internal sealed record FlowFormulas(IReadOnlyList<Expr> Velocity, Expr? Density, Expr? Pressure, Expr? Temperature)
{
    /// <summary>The HDF5 file that gives what the formulas of a first state leave open.</summary>
    public string? File { get; init; }

    public GivenComposition Composition { get; init; } = GivenComposition.None;

    /// <summary>What is to be added to the velocity of a first state.</summary>
    public InitialTurbulence? Turbulence { get; init; }

    /// <summary>They give the formulas' other variables.</summary>
    public IReadOnlyList<ICellSource> Sources { get; init; } = [];
}
