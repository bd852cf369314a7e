using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>The kinds of end that a case may name.</summary>
internal static class BoundaryCatalogue
{
    public static IReadOnlyList<BoundaryKind> Kinds { get; } =
    [
        new("wall", Wall.Read, Wall.Keys),
        new("slip", _ => new Slip()),
        new("outflow", _ => new Outflow()),
    ];
}

/// <summary>A <c>type</c> of end, how to read one, and the other keys that it takes.</summary>
internal sealed record BoundaryKind(string Type, Func<EndInput, Boundary> Read, params IReadOnlyList<string> Keys);

/// <summary>An end in a case, the face that it closes, and the fluid.</summary>
internal sealed record EndInput(ISetting End, Face Face, Fluid Fluid);
