using MathNet.Numerics.LinearAlgebra;

namespace ClusterFlow.Solver.Structures;

/// <summary>
/// The linear system ∇ξ f = ∇ψ − c ∇G in the flux f, with true or with discrete gradients in z. It is scaled to one
/// unit throughout, so that its rank does not depend on the units of z and u.
/// </summary>
internal sealed class DualSystem
{
    /// <summary>Relative singular values and residuals below this are the round-off of difference quotients.</summary>
    public const double Tolerance = 1e-9;

    private readonly Vector<double> variableSizes;
    private readonly Vector<double> conservedSizes;
    private readonly Vector<double> rightSide;
    private readonly double rightSideSize;
    private readonly Matrix<double> pseudoInverse;
    private readonly Vector<double>[] kernel;
    private readonly Vector<double>[] cokernel;

    /// <param name="law">Gives the sizes.</param>
    /// <param name="state">Where the sizes are taken.</param>
    /// <param name="entries">The values of <see cref="Entries"/>.</param>
    public DualSystem(ConservationLaw law, IReadOnlyList<double> state, double[] entries)
    {
        if (!entries.All(double.IsFinite))
        {
            throw new ArgumentException("The structure's gradients are not finite in this state.", nameof(state));
        }

        int n = law.Count;
        var (variables, conserved) = law.SizesAt(state);
        (variableSizes, conservedSizes) = (CreateVector.Dense(variables), CreateVector.Dense(conserved));
        var columns = entries.Chunk(n).Select(CreateVector.Dense).Select(variableSizes.PointwiseMultiply).ToArray();
        rightSide = columns[n] - columns[n + 1];
        rightSideSize = columns[n].L2Norm() + columns[n + 1].L2Norm();

        var svd = CreateMatrix.DenseOfColumnVectors(columns[..n].Select((column, i) => conserved[i] * column)).Svd();
        int rank = svd.S.Count(value => value > Tolerance * svd.S[0]);
        var inverses = CreateMatrix.DenseDiagonal(n, n, i => i < rank ? 1 / svd.S[i] : 0);
        pseudoInverse = svd.VT.TransposeThisAndMultiply(inverses).TransposeAndMultiply(svd.U);
        kernel = [.. svd.VT.EnumerateRows().Skip(rank)];
        cokernel = [.. svd.U.EnumerateColumns().Skip(rank)];
    }

    /// <summary>How far the right side is outside the matrix's range: the residual of null-consistency.</summary>
    public double Inconsistency => Residual.Worst(
        cokernel.Select(direction => Residual.Relative(direction * rightSide, rightSideSize)));

    /// <summary>The gradients of each ξᵢ and of ψ, and c times that of G, one after the other.</summary>
    public static Expr[] Entries(SecondaryStructure structure, Func<Expr, IReadOnlyList<Expr>> gradient, Expr c) =>
    [
        .. structure.Gradient.SelectMany(gradient),
        .. gradient(structure.Potential),
        .. gradient(structure.WorkFlux).Select(slope => c * slope),
    ];

    /// <summary>The solutions in the sense of least squares.</summary>
    public FluxSet Solve() => new(pseudoInverse * rightSide, kernel, conservedSizes);

    /// <summary>The shortest change of z that changes ξ by the given amount, to first order.</summary>
    public Vector<double> StepFor(Vector<double> change) => variableSizes.PointwiseMultiply(
        pseudoInverse.TransposeThisAndMultiply(conservedSizes.PointwiseMultiply(change)));
}
