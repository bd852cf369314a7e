using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fields;

/// <summary>How a field comes by its rate.</summary>
internal enum FieldRole
{
    /// <summary>Mass, momentum, energy, or the mass of a species.</summary>
    Flow,

    /// <summary>An amount ρφ that the mass carries along. Snapshots hold φ, and a column holds ∫ρφ.</summary>
    Carried,

    /// <summary>Its term gives its whole rate.</summary>
    Own,

    /// <summary>Not advanced in time: each stage stores in it what its term gives as its rate.</summary>
    Noted,
}

/// <summary>A quantity per unit volume that each cell stores and each step advances.</summary>
/// <param name="Name">That of its dataset in a checkpoint.</param>
/// <param name="Role">How it comes by its rate.</param>
internal sealed record Field(string Name, FieldRole Role)
{
    public static Field Density { get; } = new("density", FieldRole.Flow);

    public static IReadOnlyList<Field> Momentum { get; } =
        [.. "xyz".Select((name, axis) => new Field($"momentum_{name}", FieldRole.Flow) { OddAlong = axis })];

    public static Field Energy { get; } = new("total_energy", FieldRole.Flow);

    /// <summary>The axis along which a mirror image reverses its sign, if any.</summary>
    public int? OddAlong { get; init; }

    /// <summary>
    /// For a field beyond those of the flow, its first value, in position and the flow's state. It also serves when a
    /// checkpoint lacks the field.
    /// </summary>
    public Expr Initial { get; init; } = 0;

    /// <summary>Mass, each momentum and energy, in the order of a two-point flux.</summary>
    public static IReadOnlyList<Field> OfFlow(int dimensions) => [Density, .. Momentum.Take(dimensions), Energy];

    /// <summary>The ρY of each species of a mixture but the last, which is the rest of the mass.</summary>
    public static IReadOnlyList<Field> OfSpecies(Properties fluid) =>
    [
        .. (fluid.Mixture?.Species ?? []).SkipLast(1)
            .Select(one => new Field($"partial_density_{one.Name}", FieldRole.Flow)),
    ];
}
