using ClusterFlow.Solver.Geometry;
using MathNet.Numerics.Distributions;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>
/// Frozen eddies that pass a face, as a sum of random waves (Kraichnan 1970, doi:10.1063/1.1692799). Their correlation
/// along the stream is exp(−π r²/4ℓ²), whose integral is ℓ. They are stretched as the stresses are, which keeps them
/// free of divergence (Smirnov, Shi and Celik 2001). It is a plain formula in position and time, so it has no state and
/// is the same on any number of ranks.
/// </summary>
internal sealed class RandomModes
{
    /// <summary>Each costs some 25 operations. More would fill the spectrum better, at a higher cost.</summary>
    private const int Count = 48;

    /// <summary>One of so many draws is kept, evenly by frequency, so that no two beat slowly.</summary>
    private const int DrawsPerMode = 64;

    /// <summary>The share of the energy that each direction counts as having on top, so no eddy is a sheet.</summary>
    private const double LeastShare = 0.02;

    /// <summary>Turns that make the waves free of divergence as well as of equal variance.</summary>
    private const int Balancings = 12;

    /// <summary>The mean square of <see cref="Wave"/>.</summary>
    private const double WaveVariance = 48.0 * 48 * 5 / 16632;

    private readonly Grid grid;
    private readonly Face face;
    private readonly Random random;

    /// <summary>The Cholesky factor of the stresses, scaled so that it keeps lengths along the stream.</summary>
    private readonly Matrix stretch;

    /// <param name="grid">Whose periodic axes the waves must fit.</param>
    /// <param name="face">Through which they come.</param>
    /// <param name="stress">The typical Reynolds stresses, up to a factor.</param>
    /// <param name="seed">Chooses the waves.</param>
    public RandomModes(Grid grid, Face face, Func<int, int, double> stress, int seed)
    {
        (this.grid, this.face, random) = (grid, face, new Random(seed));
        var stresses = Matrix.Build.Dense(grid.Dimensions, grid.Dimensions, stress);
        var isotropic = Matrix.Build.DenseIdentity(grid.Dimensions);
        var shape = stresses.Trace() > 0 ? stresses + LeastShare * stresses.Trace() * isotropic : isotropic;
        stretch = shape.Cholesky().Factor * Math.Sqrt(shape.Inverse()[face.Axis, face.Axis]);
    }

    /// <summary>For each axis a signal. Over time, at any point, they have variance 1 and no correlation.</summary>
    public Expr[] Signals(double length, double speed)
    {
        var fromIsotropic = stretch.Transpose().Inverse();
        var wavevectors = Enumerable.Range(0, Count * DrawsPerMode).Select(_ => fromIsotropic * Draw(length))
            .OrderBy(k => Math.Abs(k[face.Axis]))
            .Where((_, rank) => rank % DrawsPerMode == DrawsPerMode / 2)
            .Select(k => k.MapIndexed(Fitted))
            .ToList();
        var amplitudes = Amplitudes(wavevectors.ConvertAll(k => (stretch.Transpose() * k).Normalize(2)));
        Expr Place(int axis) => axis == face.Axis ? -face.Inward * speed * Symbols.Time : Symbols.Position[axis];
        var waves = wavevectors.ConvertAll(k => Wave(random.NextDouble() + Sum(k.Select((ki, i) => ki * Place(i)))));
        return [.. amplitudes.EnumerateRows().Select(row => Sum(row.Zip(waves, (size, wave) => size * wave)))];
    }

    /// <summary>
    /// Bernoulli's polynomial B₅, repeated. All but 0.1% of its energy is a sine's, and with its derivative it costs
    /// half as much.
    /// </summary>
    private static Expr Wave(Expr turns)
    {
        var s = turns - FurtherFunctions.Floor(turns) - 0.5;
        return s * Polynomial(s * s, 7, -40, 48);
    }

    /// <summary>In turns per metre, from E(k) ∝ kⁿ⁺¹ exp(−k²ℓ²/π) in n dimensions; in one, without the power.</summary>
    private Vector Draw(double length)
    {
        var gaussian = Gaussians(grid.Dimensions == 1 ? 1 : grid.Dimensions + 2);
        double size = gaussian.L2Norm() * Math.Sqrt(Math.PI / 2) / (2 * Math.PI * length);
        return size * gaussian.SubVector(0, grid.Dimensions).Normalize(2);
    }

    /// <summary>Along a periodic axis, a whole number of waves must fit.</summary>
    private double Fitted(int axis, double wavenumber) => !grid[axis].IsPeriodic ? wavenumber
        : grid[axis].CarriesWaves ? Math.Round(wavenumber * grid[axis].Length) / grid[axis].Length
        : 0;

    /// <summary>
    /// A column for each wave, across its direction. So few are not quite isotropic, so their covariance is divided
    /// out, in turns with taking away what that adds along them. If all point one way, only sound can do both.
    /// </summary>
    private Matrix Amplitudes(List<Vector> directions)
    {
        var amplitudes = Matrix.Build.DenseOfColumnVectors(directions.Select(_ => Gaussians(grid.Dimensions)));
        bool isSound = directions.TrueForAll(direction => Math.Abs(direction * directions[0]) > 1 - 1e-9);
        for (int turn = 0; turn < Balancings; turn++)
        {
            amplitudes = Matrix.Build.DenseOfColumnVectors(amplitudes.EnumerateColumns().Zip(
                directions, (a, along) => (isSound ? a : a - a * along * along).Normalize(2)));
            amplitudes = (WaveVariance * amplitudes * amplitudes.Transpose()).Cholesky().Factor.Solve(amplitudes);
        }

        return amplitudes;
    }

    private Vector Gaussians(int count) => Vector.Build.Dense(count, _ => Normal.Sample(random, 0, 1));
}
