namespace ClusterFlow.Solver.Symbolic;

/// <summary>The payload of a choice that <see cref="Functions.Seldom"/> made. It changes no value.</summary>
internal enum Rarity
{
    Seldom,
}
