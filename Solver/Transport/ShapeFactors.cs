using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Thermodynamics.Reference;

namespace ClusterFlow.Solver.Transport;

/// <summary>
/// The shape factors φ and θ of a fluid: at the reduced state (φ δ, θ τ) a reference fluid has the residual energy and
/// the compressibility factor that the fluid has at (δ, τ).
/// </summary>
/// <remarks>
/// In parts of the thin gas and most of the dome no such state exists, so a search in every cell would fail or jump.
/// Kernels read a table instead. It depends on the two equations alone, and is computed with the kernels'
/// arithmetic, so every rank has the same one.
/// </remarks>
internal static class ShapeFactors
{
    // The table's nodes: evenly spaced in √δ, which resolves the vapour, and in τ.
    private const int Columns = 128;
    private const int Rows = 256;
    private const double LargestRootOfDelta = 2.2;
    private const double SmallestTau = 0.2;

    /// <summary>The coldest row, over the triple point's temperature.</summary>
    private const double Coldest = 0.9;

    /// <summary>Over Tc: the coldest row of an equation that states a still lower triple point, or none.</summary>
    private const double ColdestOfAll = 0.15;

    /// <summary>In a vacuum the two conditions are one, so the first column is solved at this δ.</summary>
    private const double ThinnestGas = 1e-5;

    // Newton's method on ln φ and ln θ, from 0. A factor beyond e² maps a gas onto a liquid, or onto nothing.
    private const int MostSteps = 30;
    private const double LongestStep = 0.15;
    private const double Tolerance = 1e-8;
    private const double LargestLogarithm = 2;

    /// <summary>The share of its neighbours' logarithms that a node without a solution takes.</summary>
    private const double Fading = 0.9;

    private static readonly Expr Rho = Symbols.Density;
    private static readonly Expr T = Symbols.Temperature;

    /// <summary>ln φ and ln θ, as properties. Beyond the table they keep their last values.</summary>
    public static (Expr Density, Expr Temperature) Of(ReferenceEquation fluid, ReferenceEquation reference)
    {
        var (rhoC, Tc, _) = fluid.Reducing;
        double largestTau = 1 / Math.Max(Coldest * fluid.Substance.TripleTemperature / Tc, ColdestOfAll);
        var (rootStep, tauStep) = (LargestRootOfDelta / (Columns - 1), (largestTau - SmallestTau) / (Rows - 1));
        var nodes = Enumerable.Range(0, Rows * Columns);
        double[] delta = [.. nodes.Select(k => k % Columns * rootStep).Select(s => Math.Max(s * s, ThinnestGas))];
        double[] tau = [.. nodes.Select(k => SmallestTau + k / Columns * tauStep)];

        var (column, row) = (Sqrt(Rho / rhoC) / rootStep, (Tc / T - SmallestTau) / tauStep);
        Expr Interpolated(double[] values) => new Surface(Filled(values), Columns).At(column, row);
        var (logPhi, logTheta) = Solve(fluid, reference, delta, tau);
        return (Interpolated(logPhi), Interpolated(logTheta));
    }

    /// <summary>NaN at the nodes without a solution, and at those inside the spinodal.</summary>
    private static (double[], double[]) Solve(
        ReferenceEquation fluid, ReferenceEquation reference, double[] delta, double[] tau)
    {
        var (alpha, Z) = Targets(fluid, delta, tau);
        var newton = NewtonStep(reference);
        var (logPhi, logTheta) = (new double[delta.Length], new double[delta.Length]);
        int[] open = [.. Enumerable.Range(0, delta.Length)];
        double[][] inputs = [delta, tau, alpha, Z, logPhi, logTheta];
        for (int turn = 0; turn < MostSteps; turn++)
        {
            double[][] steps = [new double[open.Length], new double[open.Length]];
            newton.Evaluate([.. inputs.Select(input => Array.ConvertAll(open, k => input[k]))], steps, open.Length);
            foreach (var (place, k) in open.Index())
            {
                var (x, y) = (logPhi[k] + steps[0][place], logTheta[k] + steps[1][place]);
                bool isNear = Math.Max(Math.Abs(x), Math.Abs(y)) < LargestLogarithm;
                (logPhi[k], logTheta[k]) = isNear ? (x, y) : (double.NaN, double.NaN);
            }

            open = [.. open.Where((k, place) =>
                !double.IsNaN(logPhi[k]) && steps.Any(step => Math.Abs(step[place]) > Tolerance))];
        }

        Array.ForEach(open, k => logPhi[k] = logTheta[k] = double.NaN);
        return (logPhi, logTheta);
    }

    /// <summary>αʳ and Z − 1 at the nodes. In each column αʳ is NaN from the warmest unstable state down.</summary>
    private static (double[], double[]) Targets(ReferenceEquation fluid, double[] delta, double[] tau)
    {
        var alpha = ResidualEnergy.Of(fluid);
        var z = alpha.ScaledDerivative(Rho);
        double[] densities = Array.ConvertAll(delta, x => x * fluid.Reducing.Density);
        double[] temperatures = Array.ConvertAll(tau, x => fluid.Reducing.Temperature / x);
        double[][] values = [new double[delta.Length], new double[delta.Length]];
        new CompiledFunction([Rho, T], [If(1 + z + z.ScaledDerivative(Rho) > 0, alpha, double.NaN), z])
            .Evaluate([densities, temperatures], values, delta.Length);
        for (int k = Columns; k < delta.Length; k++)
        {
            bool isBelowUnstable = tau[k - Columns] > 1 && double.IsNaN(values[0][k - Columns]);
            values[0][k] = isBelowUnstable ? double.NaN : values[0][k];
        }

        return (values[0], values[1]);
    }

    /// <summary>From δ, τ, the two targets, ln φ and ln θ, to the corrections of the last two.</summary>
    private static CompiledFunction NewtonStep(ReferenceEquation reference)
    {
        var (delta, tau) = (Expr.Variable("<delta>"), Expr.Variable("<tau>"));
        var (targetAlpha, targetZ) = (Expr.Variable("<alpha>"), Expr.Variable("<Z>"));
        var (logPhi, logTheta) = (Expr.Variable("<phi>"), Expr.Variable("<theta>"));

        // Slopes in ln ρ and ln T; that of αʳ in ln ρ is z itself. A rise of ln θ is a fall of ln T.
        var alpha = ResidualEnergy.Of(reference);
        var (z, alphaByT) = (alpha.ScaledDerivative(Rho), alpha.ScaledDerivative(T));
        var (zByRho, zByT) = (z.ScaledDerivative(Rho), z.ScaledDerivative(T));
        var determinant = z * zByT - alphaByT * zByRho;
        var x = ((targetAlpha - alpha) * zByT - (targetZ - z) * alphaByT) / determinant;
        var y = ((targetAlpha - alpha) * zByRho - (targetZ - z) * z) / determinant;
        var damping = Min(1, LongestStep / Max(Abs(x), Abs(y)));

        var (rhoC, Tc, _) = reference.Reducing;
        Expr AtGuess(Expr step) => (damping * step).Of(rhoC * delta * Exp(logPhi), Tc / (tau * Exp(logTheta)));
        return new([delta, tau, targetAlpha, targetZ, logPhi, logTheta], [AtGuess(x), AtGuess(y)]);
    }

    /// <summary>Fills the gaps from their rims inwards, fading to plain corresponding states.</summary>
    private static double[] Filled(double[] values)
    {
        static IEnumerable<int> Neighbours(int k) => new[] { k - 1, k + 1 }.Where(n => n / Columns == k / Columns)
            .Concat([k - Columns, k + Columns]).Where(n => n is >= 0 and < Rows * Columns);
        bool IsKnown(int k) => !double.IsNaN(values[k]);
        int[] rim = [.. Enumerable.Range(0, values.Length).Where(k => !IsKnown(k) && Neighbours(k).Any(IsKnown))];
        while (rim.Length > 0)
        {
            double[] means = Array.ConvertAll(rim, k => Neighbours(k).Where(IsKnown).Average(n => values[n]));
            foreach (var (k, mean) in rim.Zip(means))
            {
                values[k] = Fading * mean;
            }

            rim = [.. rim.SelectMany(Neighbours).Where(k => !IsKnown(k)).Distinct()];
        }

        return values;
    }
}
