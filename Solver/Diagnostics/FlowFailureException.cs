namespace ClusterFlow.Solver.Diagnostics;

/// <summary>
/// A cell's state is not valid, or a formula has no value there. The message says where and what; the properties are
/// evidence of why.
/// </summary>
internal sealed class FlowFailureException(string message) : Exception(message)
{
    /// <summary>Whether the message names a formula of the case, which is then the cause.</summary>
    public bool NamesFormula { get; init; }

    /// <summary>Whether the density around the cell jumps or wiggles from one cell to the next.</summary>
    public bool DensityJumps { get; init; }

    /// <summary>Whether the temperature does.</summary>
    public bool TemperatureJumps { get; init; }

    /// <summary>Whether the state is one of those that lie inside the two-phase dome.</summary>
    public bool IsInsideDome { get; init; }
}
