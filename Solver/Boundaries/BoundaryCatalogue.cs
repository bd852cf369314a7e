namespace ClusterFlow.Solver.Boundaries;

/// <summary>The kinds of end that a case may name.</summary>
internal static class BoundaryCatalogue
{
    public static IReadOnlyList<BoundaryKind> Kinds { get; } =
    [
        new("wall", Wall.Read, Wall.Keys),
        new("slip", _ => new Slip()),
        new("outflow", Outflow.Read, Outflow.Keys),
        new("inflow", Inflow.Read, Inflow.Keys),
        new("far-field", FarField.Read, FarField.Keys),
    ];
}

/// <summary>A <c>type</c> of end, how to read one, and the other keys that it takes, or paths through them.</summary>
internal sealed record BoundaryKind(string Type, Func<EndInput, Boundary> Read, params IReadOnlyList<string> Paths)
{
    public IEnumerable<string> Keys => Paths.Select(path => path.Split('.')[0]);
}
