namespace ClusterFlow.Solver.Geometry;

/// <summary>The surface between two states that a flux passes.</summary>
/// <param name="Area">Its normal, times its size. On a straight axis that is 1.</param>
/// <param name="Left">The volume that the left state's velocity carries through it per second.</param>
/// <param name="Right">And the right state's.</param>
internal sealed record Crossing(IReadOnlyList<Expr> Area, Expr Left, Expr Right)
{
    public Expr Mean => Functions.Mean(Left, Right);

    /// <summary>A unit area across a Cartesian axis, between two velocities.</summary>
    public static Crossing Along(int axis, IReadOnlyList<Expr> left, IReadOnlyList<Expr> right) =>
        new([.. left.Select(Expr (_, k) => k == axis ? 1 : 0)], left[axis], right[axis]);
}
