namespace ClusterFlow.Solver.Geometry;

/// <summary>Parts of a vector along and across a unit normal. For a Cartesian normal they cost nothing.</summary>
internal static class Vectors
{
    /// <summary>The vector with its part along the normal replaced by a function of that.</summary>
    public static Expr[] WithNormalPart(IReadOnlyList<Expr> vector, IReadOnlyList<Expr> normal, Func<Expr, Expr> change)
    {
        var part = Dot(vector, normal);
        return [.. vector.Zip(normal, (v, n) => n.Value == 1 ? change(v) : v + (change(part) - part) * n)];
    }

    public static Expr[] Reflected(IReadOnlyList<Expr> vector, IReadOnlyList<Expr> normal) =>
        WithNormalPart(vector, normal, part => -part);

    public static Expr[] Tangential(IReadOnlyList<Expr> vector, IReadOnlyList<Expr> normal) =>
        WithNormalPart(vector, normal, _ => 0);
}
