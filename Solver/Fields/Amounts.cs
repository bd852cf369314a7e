using System.Collections.Immutable;

namespace ClusterFlow.Solver.Fields;

/// <summary>A value for each field: a state, a flux or a rate. A field that it does not name has 0.</summary>
internal sealed class Amounts
{
    private readonly ImmutableDictionary<Field, Expr> values;

    private Amounts(ImmutableDictionary<Field, Expr> values) => this.values = values;

    public static Amounts None { get; } = new(ImmutableDictionary<Field, Expr>.Empty);

    public Expr Mass => this[Field.Density];

    /// <summary>Along all three axes.</summary>
    public IEnumerable<Expr> Momentum => Field.Momentum.Select(momentum => this[momentum]);

    public Expr Energy => this[Field.Energy];

    public Expr this[Field field] => values.GetValueOrDefault(field, 0);

    public static Amounts Of(Field field, Expr value) => None.With(field, value);

    public static Amounts Of(IEnumerable<Field> fields, Func<Field, Expr> value) =>
        new(fields.ToImmutableDictionary(field => field, value));

    public static Amounts Of(IEnumerable<Field> fields, IEnumerable<Expr> values) =>
        new(fields.Zip(values).ToImmutableDictionary(pair => pair.First, pair => pair.Second));

    public static Amounts OfFlow(Expr mass, IEnumerable<Expr> momentum, Expr energy) =>
        Of(Field.Density, mass).With(Field.Energy, energy).WithMomentum(momentum);

    /// <summary>In their order, which fixes the rounding.</summary>
    public static Amounts Total(IEnumerable<Amounts> parts) => parts.Aggregate(None, (sum, part) => sum + part);

    public static Amounts operator +(Amounts a, Amounts b) => a.Zip(b, (x, y) => x + y);

    public static Amounts operator -(Amounts a, Amounts b) => a + b.Map(value => -value);

    public static Amounts operator *(Expr factor, Amounts a) => a.Map(value => factor * value);

    /// <summary>Each value made from the two that the field has here and in another.</summary>
    public Amounts Zip(Amounts other, Func<Expr, Expr, Expr> combine) =>
        Of(values.Keys.Union(other.values.Keys), field => combine(this[field], other[field]));

    public Amounts With(Field field, Expr value) => new(values.SetItem(field, value));

    /// <summary>With a vector of up to three parts in place of the momentum.</summary>
    public Amounts WithMomentum(IEnumerable<Expr> momentum) =>
        Field.Momentum.Zip(momentum).Aggregate(this, (all, part) => all.With(part.First, part.Second));

    /// <summary>A linear operation on each value.</summary>
    public Amounts Map(Func<Expr, Expr> operation) => Of(values.Keys, field => operation(values[field]));
}
