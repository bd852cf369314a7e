using ClusterFlow.Solver.Input;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>The kinds of end that a case may name.</summary>
internal static class BoundaryCatalogue
{
    /// <summary>The key of <see cref="Boundary.Carried"/>, which is read alike for every kind that lists it.</summary>
    public const string Scalars = "scalars";

    /// <summary>What fluid that enters is made of.</summary>
    private static readonly string[] Contents = [.. GivenComposition.Keys, Scalars];

    public static IReadOnlyList<BoundaryKind> Kinds { get; } =
    [
        new("wall", Wall.Read, [.. Wall.Keys, .. Contents]),
        new("slip", _ => new Slip()),
        new("outflow", Outflow.Read, [.. Outflow.Keys, .. Contents]),
        new("inflow", Inflow.Read, [.. Inflow.Keys, .. Contents]),
        new("far-field", FarField.Read, [.. FarField.Keys, .. Contents]),
    ];
}

/// <summary>A <c>type</c> of end, how to read one, and the other keys that it takes, or paths through them.</summary>
internal sealed record BoundaryKind(string Type, Func<EndInput, Boundary> Read, params IReadOnlyList<string> Paths)
{
    public IEnumerable<string> Keys => Paths.Select(path => path.Split('.')[0]);
}
