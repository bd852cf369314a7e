namespace ClusterFlow.Solver.Shocks;

/// <summary>A switch that rises linearly from 0 to 1. Being continuous, it does not blow round-off up.</summary>
internal sealed record Ramp(double OffBelow, double OnAbove)
{
    public Expr At(Expr x) => Clamp((x - OffBelow) / (OnAbove - OffBelow), 0, 1);
}
