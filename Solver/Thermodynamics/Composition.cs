namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// The variables of a mixture beyond density and temperature: the mass fractions of all its species but the last, which
/// is the rest. A composition is a list of values for them, and is empty for a single substance.
/// </summary>
internal static class Composition
{
    /// <summary>Fractions that were rounded may miss a sum of 1 by so much. They are then scaled to it.</summary>
    public const double SumTolerance = 1e-4;

    private const string Prefix = "mass fraction ";

    public static IReadOnlyList<Expr> Variables(int count) =>
        [.. Enumerable.Range(1, count).Select(k => Expr.Variable(FormattableString.Invariant($"{Prefix}{k}")))];

    public static bool IsVariable(Expr node) =>
        node.Payload is string name && name.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>The fractions of all species.</summary>
    public static Expr[] WithRest(IReadOnlyList<Expr> composition) => [.. composition, 1 - Sum(composition)];

    /// <summary>A property at a composition.</summary>
    public static Expr With(this Expr property, IReadOnlyList<Expr> composition) =>
        composition.Count == 0 ? property : property.Substitute(Variables(composition.Count), composition);

    /// <summary>A property at a whole state.</summary>
    public static Expr Of(this Expr property, Expr rho, Expr T, IReadOnlyList<Expr> composition) => property.Substitute(
        [Symbols.Density, Symbols.Temperature, .. Variables(composition.Count)], [rho, T, .. composition]);
}
