using ClusterFlow.Solver.Fields;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>A <see cref="Tendency"/> as waves across an end. Here vₙ is the velocity outward.</summary>
/// <param name="Incoming">ṗ − ρc v̇ₙ, the sound that enters unless the flow leaves faster.</param>
/// <param name="Outgoing">ṗ + ρc v̇ₙ, the sound that leaves unless the flow enters faster.</param>
/// <param name="Heat">ρT ṡ, which moves with the fluid.</param>
/// <param name="Passive">So does v̇ along the end. Any part of it along the normal is ignored.</param>
internal sealed record Waves(Expr Incoming, Expr Outgoing, Expr Heat, Amounts Passive)
{
    /// <summary>These waves where a condition holds, and else others.</summary>
    public Waves Where(Condition condition, IEnumerable<Field> passive, Waves otherwise) => new(
        If(condition, Incoming, otherwise.Incoming),
        If(condition, Outgoing, otherwise.Outgoing),
        If(condition, Heat, otherwise.Heat),
        Amounts.Of(passive, field => If(condition, Passive[field], otherwise.Passive[field])));
}
