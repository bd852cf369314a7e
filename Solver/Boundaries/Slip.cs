namespace ClusterFlow.Solver.Boundaries;

/// <summary>
/// A plane of symmetry: no mass, shear or heat passes. The halo is the mirror image with its normal velocity reversed,
/// so the scheme keeps its order, its stability and its entropy balance.
/// </summary>
internal sealed record Slip : Boundary
{
    public override EdgeRule Halo => EdgeRule.Mirror;

    public override bool IsSymmetryPlane => true;
}
