using System.Collections.Concurrent;

namespace ClusterFlow.Solver.Kernels;

/// <summary>
/// Replaces a dear function of one variable by its Chebyshev series in x^(−1/4), a root that equations of state take
/// anyway. The series depends on the function and its scale alone, never on the flow.
/// </summary>
internal static class PolynomialFit
{
    // The range, over the scale. For a critical temperature it spans most liquids and the transcritical gas.
    private const double Lowest = 0.65;
    private const double Highest = 2.5;

    /// <summary>So many samples average their own rounding errors down to below that of one value.</summary>
    private const int Samples = 256;

    /// <summary>A longer series would cost as much as the exponentials and logarithms that it saves.</summary>
    private const int MostTerms = 32;

    /// <summary>The series ends where its terms fall below this share of the function's largest value.</summary>
    private const double RoundOff = 1.5e-16;

    private static readonly Expr X = Expr.Variable("<fitted>");
    private static readonly ConcurrentDictionary<(Expr, double), double[]?> Known = new();

    /// <summary>The series where x is in range; the function elsewhere, or if no short series matches.</summary>
    public static Expr InPlaceOf(Expr function, Expr x, double scale)
    {
        var (low, high) = (Math.Pow(Highest * scale, -0.25), Math.Pow(Lowest * scale, -0.25));
        var (middle, half) = ((low + high) / 2, (high - low) / 2);
        var alone = Graph.Replace(function, new Dictionary<Expr, Expr> { [x] = X });
        if (Known.GetOrAdd((alone, scale), _ => Series(alone, middle, half)) is not { } coefficients)
        {
            return function;
        }

        // The difference is exact, so the argument is as accurate as the root.
        var offset = Pow(x, -0.25) - middle;
        var series = coefficients.Reverse().Select(c => (Expr)c).Aggregate((sum, c) => Fma(sum, offset, c));
        return Seldom(If(Abs(offset) <= half, 0, 1), function, series);
    }

    /// <summary>The coefficients of the powers of x^(−1/4) less its middle value, or null.</summary>
    private static double[]? Series(Expr function, double middle, double half)
    {
        if (Graph.Nodes([function]).Exists(node => node != X && node.Op is Op.Variable or Op.Load or Op.Iterate))
        {
            return null;
        }

        static double Cosine(int order, int sample) => double.CosPi(order * (2 * sample + 1) / (2.0 * Samples));
        var interpreter = new Interpreter([X], [function]);
        double[] values = [.. Enumerable.Range(0, Samples)
            .Select(k => interpreter.Evaluate(Math.Pow(middle + half * Cosine(1, k), -4))[0])];

        // Each term is taken from what the earlier ones leave, so that the sums' own rounding errors shrink with it.
        double size = values.Max(Math.Abs);
        var chebyshev = new double[2 * MostTerms];
        for (int turn = 0; turn < 2 * chebyshev.Length; turn++)
        {
            int order = turn % chebyshev.Length;
            double term = values.Select((value, k) => value * Cosine(order, k)).Sum() * (order == 0 ? 1 : 2) / Samples;
            values = [.. values.Select((value, k) => Math.FusedMultiplyAdd(-term, Cosine(order, k), value))];
            chebyshev[order] += term;
        }

        int count = 1 + Array.FindLastIndex(chebyshev, term => !(Math.Abs(term) <= RoundOff * size));
        return count is > 0 and <= MostTerms
            ? [.. InPowers(chebyshev[..count]).Select((c, n) => c / Math.Pow(half, n))]
            : null;
    }

    /// <summary>Σ cₙ Tₙ(u) in powers of u, by Tₙ₊₁ = 2u Tₙ − Tₙ₋₁.</summary>
    private static double[] InPowers(double[] chebyshev)
    {
        var sum = new double[chebyshev.Length];
        double[] before = [0, 1];
        double[] now = [1];
        foreach (double term in chebyshev)
        {
            sum = [.. sum.Select((c, n) => c + term * now.ElementAtOrDefault(n))];
            (before, now) = (now, [.. now.Prepend(0).Select((c, n) => 2 * c - before.ElementAtOrDefault(n))]);
        }

        return sum;
    }
}
