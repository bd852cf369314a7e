using System.Globalization;

namespace ClusterFlow.Solver.Symbolic;

/// <summary>The variables in which a case's formulas and a fluid's properties are written.</summary>
internal static class Symbols
{
    private const string RandomPrefix = "random ";

    public static Expr Density { get; } = Expr.Variable("rho");

    public static Expr Temperature { get; } = Expr.Variable("T");

    public static Expr Time { get; } = Expr.Variable("t");

    public static IReadOnlyList<Expr> Position { get; } = [Expr.Variable("x"), Expr.Variable("y"), Expr.Variable("z")];

    public static IReadOnlyList<Expr> Velocity { get; } =
        [Expr.Variable("velocity_x"), Expr.Variable("velocity_y"), Expr.Variable("velocity_z")];

    /// <summary>The uniform coordinate, from 0 to 1, that a stretching formula maps.</summary>
    public static Expr GridFraction { get; } = Expr.Variable("s");

    /// <summary>The variable of a spectrum, in rad/m.</summary>
    public static Expr Wavenumber { get; } = Expr.Variable("k");

    /// <summary>A number between −1 and 1 that depends on the seed and the cell alone. For initial fields.</summary>
    public static Expr Random(long seed) => Expr.Variable(FormattableString.Invariant($"{RandomPrefix}{seed}"));

    /// <summary>The seed of a node that <see cref="Random"/> made, or null for any other node.</summary>
    public static long? SeedOf(Expr node) =>
        node.Payload is string name && name.StartsWith(RandomPrefix, StringComparison.Ordinal)
            ? long.Parse(name[RandomPrefix.Length..], CultureInfo.InvariantCulture)
            : null;

    /// <summary>A property, written in <see cref="Density"/> and <see cref="Temperature"/>, at a given state.</summary>
    public static Expr Of(this Expr property, Expr rho, Expr T) =>
        property.Substitute([Density, Temperature], [rho, T]);
}
