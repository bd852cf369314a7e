namespace ClusterFlow.Solver.Boundaries;

/// <summary>
/// An open end whose halo repeats the last cell. Shocks and supersonic flow leave through it. It holds no pressure, and
/// reflects sound.
/// </summary>
internal sealed record Outflow : Boundary
{
    public override EdgeRule Halo => EdgeRule.Repeat;
}
