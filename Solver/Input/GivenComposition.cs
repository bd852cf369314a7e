namespace ClusterFlow.Solver.Input;

/// <summary>A mixture's composition as a case gives it. That of a single substance is empty.</summary>
/// <param name="Fractions">The mass fractions of all species but the last.</param>
/// <param name="Checks">What must have a valid value for those to have one.</param>
internal sealed record GivenComposition(IReadOnlyList<Expr> Fractions, IReadOnlyList<Formula> Checks)
{
    public static IReadOnlyList<string> Keys { get; } = ["mass_fractions", "mole_fractions"];

    public static GivenComposition None { get; } = new([], []);

    /// <summary>With the same substitution in each formula.</summary>
    public GivenComposition Map(Func<Expr, Expr> change) =>
        new([.. Fractions.Select(change)], [.. Checks.Select(check => check with { Value = change(check.Value) })]);
}
