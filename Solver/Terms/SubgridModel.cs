using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Terms;

/// <summary>An eddy viscosity from the velocity gradient g and the cell's size. Each is 0 in plain shear.</summary>
/// <param name="Name">In a case file.</param>
/// <param name="Constant">Its authors' value, unless the case gives another.</param>
/// <param name="LeastDimensions">In a flow of fewer, it is 0.</param>
/// <param name="Formula">In the constant, g and the mesh.</param>
internal sealed record SubgridModel(
    string Name, double Constant, int LeastDimensions, Func<double, VelocityGradient, Mesh, Expr> Formula)
{
    private static readonly int[] Axes = [0, 1, 2];

    public static IReadOnlyList<SubgridModel> All { get; } =
        [new("vreman", 0.07, 2, Vreman), new("wale", 0.5, 1, Wale), new("sigma", 1.35, 3, Sigma)];

    /// <summary>In m²/s. Where the fluid is at rest each formula is 0/0, which is taken as 0.</summary>
    public Expr KinematicViscosity(VelocityGradient gradient, Mesh mesh)
    {
        var nu = Formula(Constant, gradient, mesh);
        return If(nu > 0, If(nu < double.PositiveInfinity, nu, 0), 0);
    }

    /// <summary>Vreman (2004), Phys. Fluids 16, 3670: c √(B/|g|²), with the second invariant B of g Δ² gᵀ.</summary>
    private static Expr Vreman(double c, VelocityGradient g, Mesh mesh)
    {
        // B is the sum of the squared minors of g Δ, which unlike its usual form cannot cancel.
        return c * Sqrt(NormSquared(Cofactors(Matrix(g.PerCell))) / g.NormSquared);
    }

    /// <summary>
    /// Nicoud and Ducros (1999), Flow Turbul. Combust. 62, 183: (CΔ)² |D|³ / (|S|⁵ + |D|^(5/2)), with the strain S and
    /// the traceless symmetric part D of g².
    /// </summary>
    private static Expr Wale(double c, VelocityGradient g, Mesh mesh)
    {
        var square = Matrix((i, j) => Sum(Axes.Select(k => g[i, k] * g[k, j])));
        var trace = Sum(Axes.Select(k => square[k][k]));
        var d = NormSquared(Matrix((i, j) => Mean(square[i][j], square[j][i]) - (i == j ? trace / 3 : 0)));
        var s = NormSquared(Matrix((i, j) => Mean(g[i, j], g[j, i])));
        return c * c * WidthSquared(mesh) * Pow(d, 1.5) / (Pow(s, 2.5) + Pow(d, 1.25));
    }

    /// <summary>
    /// Nicoud, Baya Toda, Cabrit, Bose and Lee (2011), Phys. Fluids 23, 085106: (CΔ)² σ₃ (σ₁ − σ₂) (σ₂ − σ₃) / σ₁²,
    /// with the singular values σ₁ ≥ σ₂ ≥ σ₃ of g.
    /// </summary>
    private static Expr Sigma(double c, VelocityGradient gradient, Mesh mesh)
    {
        var g = Matrix((i, j) => gradient[i, j]);
        var cofactors = Cofactors(g);
        var (first, second, determinant) = (NormSquared(g), NormSquared(cofactors), Dot(g[0], cofactors[0]));

        // σ₁² is the largest root of the characteristic cubic of gᵀg, by Viète's formula.
        var (mean, third) = (first / 3, Square(determinant));
        var radius = Sqrt(Max(Square(mean) - second / 3, 0));
        var cosine = (Pow(mean, 3) - mean * second / 2 + third / 2) / Pow(radius, 3);
        var largest = mean + 2 * radius * Cos(FurtherFunctions.Acos(Clamp(cosine, -1, 1)) / 3);

        // The others follow from their sum and product, which keeps them accurate in the shear at a wall.
        var product = third / largest;
        var half = 0.5 * (second - product) / largest;
        var (s1, s2) = (Sqrt(largest), Sqrt(half + Sqrt(Max(Square(half) - product, 0))));
        var s3 = Abs(determinant) / (s1 * s2);
        return c * c * WidthSquared(mesh) * s3 * (s1 - s2) * (s2 - s3) / largest;
    }

    /// <summary>Δ², where Δ is the geometric mean of the cell's widths.</summary>
    private static Expr WidthSquared(Mesh mesh)
    {
        double power = 2.0 / mesh.Grid.Dimensions;
        var ofBlock = mesh.Grid.Mapping is null
            ? 1
            : mesh.BlockTable("filter width squared", (block, cell) => Math.Pow(block.Volume(cell), power));
        return mesh.ActiveAxes.Aggregate(ofBlock, (product, axis) => product * (axis.Step.Value is { } width
            ? Math.Pow(width, power)
            : axis.Table(i => Math.Pow(axis.Metrics.Width(i), power))));
    }

    private static Expr[][] Matrix(Func<int, int, Expr> entry) =>
        [.. Axes.Select(i => Axes.Select(j => entry(i, j)).ToArray())];

    private static Expr[][] Cofactors(Expr[][] a) => Matrix((i, j) =>
        a[(i + 1) % 3][(j + 1) % 3] * a[(i + 2) % 3][(j + 2) % 3]
        - a[(i + 1) % 3][(j + 2) % 3] * a[(i + 2) % 3][(j + 1) % 3]);

    private static Expr NormSquared(Expr[][] a) => Sum(a.Select(row => Dot(row, row)));
}
