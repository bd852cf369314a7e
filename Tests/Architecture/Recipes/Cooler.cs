using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Symbolic;

namespace ClusterFlow.Tests.Architecture.Recipes;

/// <summary>A slip wall that takes the heat h (T − T∞) from the fluid, with h in W/(m² K).</summary>
internal sealed record Cooler(double Transfer, double Ambient) : Boundary
{
    public override EdgeRule Halo => EdgeRule.Mirror;

    public override bool MayDrainEntropy => true;

    public static Cooler Read(EndInput input) => new(input.End["h"].Number(), input.End["ambient"].Number());

    public override Expr TemperatureBehind(DiscreteFlow flow, Face face, Expr copy)
    {
        var biot = Transfer * flow.Mesh.DistanceToImage(face) / flow.Cell.State[flow.Fluid.Conductivity];
        return copy + biot * (Ambient - copy) / (1 + biot / 2);
    }
}
