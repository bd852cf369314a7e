using ClusterFlow.Solver.Fields;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>The rate of a cell, in the variables that waves are made of.</summary>
/// <param name="Pressure">ṗ.</param>
/// <param name="Heat">ρT ṡ, in W/m³, less what a change of composition at constant p and T makes of it.</param>
/// <param name="PerMass">v̇ under the fields of momentum, and φ̇ under each species and carried field.</param>
internal sealed record Tendency(Expr Pressure, Expr Heat, Amounts PerMass)
{
    public static Tendency None { get; } = new(0, 0, Amounts.None);

    public static Tendency operator +(Tendency a, Tendency b) =>
        new(a.Pressure + b.Pressure, a.Heat + b.Heat, a.PerMass + b.PerMass);

    public static Tendency operator -(Tendency a, Tendency b) => a + b.Map(value => -value);

    /// <summary>A linear operation on each value.</summary>
    public Tendency Map(Func<Expr, Expr> operation) =>
        new(operation(Pressure), operation(Heat), PerMass.Map(operation));
}
