namespace ClusterFlow.Solver.Geometry;

/// <summary>∂vᵢ/∂xⱼ at the cell centre, by central differences. It is zero along an axis that the grid lacks.</summary>
internal sealed class VelocityGradient(IReadOnlyList<Expr> velocity, Mesh mesh, int order)
{
    private static readonly int[] Axes = [0, 1, 2];

    public Expr Divergence => Sum(Axes.Select(i => this[i, i]));

    public Expr[] Vorticity => [this[2, 1] - this[1, 2], this[0, 2] - this[2, 0], this[1, 0] - this[0, 1]];

    public Expr VorticitySquared => Dot(Vorticity, Vorticity);

    public Expr NormSquared => Sum(Axes.SelectMany(i => Axes.Select(j => Square(this[i, j]))));

    /// <summary>Half of |rotation rate|² − |strain rate|².</summary>
    public Expr QCriterion => -0.5 * Sum(Axes.SelectMany(i => Axes.Select(j => this[i, j] * this[j, i])));

    public Expr this[int i, int j] => Math.Max(i, j) < velocity.Count
        ? mesh.Gradient(axis => axis.InverseStep * PerCell(i, axis.Number))[j]
        : 0;

    /// <summary>The change of vᵢ from cell to cell along an axis.</summary>
    public Expr PerCell(int i, int axis) =>
        Math.Max(i, axis) < velocity.Count ? Differences.Central(velocity[i], axis, order) : 0;
}
