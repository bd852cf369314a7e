using System.Runtime.CompilerServices;
using ClusterFlow.Solver.Kernels.Cpu;

namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>Which rising stretch of a curve a search keeps to.</summary>
internal enum Branch
{
    /// <summary>The curve rises throughout.</summary>
    Only,

    /// <summary>The one at small values. The search starts on it, and fails where it ends.</summary>
    Lowest,

    /// <summary>The one at large values. The search starts on it or above it, and fails where it ends.</summary>
    Highest,
}

/// <summary>
/// Solves p(x, given) = target for positive x, for many points at once, by Newton's method inside a shrinking bracket.
/// Each point takes its own steps, so its result does not depend on the others. Not for two threads at once.
/// </summary>
internal sealed class RootSearch
{
    /// <summary>The most points in one call; so many stay in the cache.</summary>
    public const int Batch = 512;

    /// <summary>Enough to walk a whole isotherm in short steps, and then bisect to round-off.</summary>
    private const int MostIterations = 200;

    /// <summary>The most by which one step may multiply x, where the curve is nearly flat.</summary>
    private const double LargestGrowth = 2;

    /// <summary>Far above the end of a branch, a step down may be this share of x, or the walk would be long.</summary>
    private const double LongestRelativeStep = 0.05;

    /// <summary>After a Newton step of this relative size, the error is below round-off.</summary>
    private const double StepTolerance = 1e-9;

    /// <summary>At the critical point the slope vanishes, and only the residual can tell.</summary>
    private const double ResidualTolerance = 2e-14;

    private readonly CompiledFunction function;
    private readonly double longestStep;
    private readonly double[] scales;
    private readonly double[][] fractions;
    private readonly double[][] inputs;
    private readonly double[][] outputs = [new double[Batch], new double[Batch], new double[Batch]];
    private readonly Bracket[] brackets = new Bracket[Batch];

    /// <param name="function">
    /// From x, the given value, the target and the fractions to p, ∂p/∂x and a potential, which is NaN where the model
    /// has no state.
    /// </param>
    /// <param name="longestStep">
    /// Towards the end of a branch, over a point's scale: too short to leap the gap to the next one.
    /// </param>
    /// <param name="scales">Of x, for each point.</param>
    /// <param name="fractions">The composition of each point.</param>
    public RootSearch(CompiledFunction function, double longestStep, double[] scales, double[][] fractions)
    {
        this.function = function;
        this.longestStep = longestStep;
        this.scales = scales;
        this.fractions = fractions;
        inputs = [.. Enumerable.Range(0, 3 + fractions.Length).Select(_ => new double[Batch])];
    }

    /// <summary>The potential at each root of the last call.</summary>
    public double[] Potentials { get; } = new double[Batch];

    /// <summary>Replaces each first guess by the root, or by NaN if there is none. A guess of NaN is skipped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Branch branch, ReadOnlySpan<double> targets, ReadOnlySpan<double> given, Span<double> roots)
    {
        var (x, p, slopes, potentials) = (inputs[0], outputs[0], outputs[1], outputs[2]);
        int active = 0;
        for (int point = 0; point < roots.Length; point++)
        {
            if (roots[point] > 0 && targets[point] > 0)
            {
                (x[active], inputs[1][active], inputs[2][active]) = (roots[point], given[point], targets[point]);
                brackets[active++] = new Bracket { Point = point, High = double.PositiveInfinity };
            }

            roots[point] = double.NaN;
        }

        for (int iteration = 0; iteration < MostIterations && active > 0; iteration++)
        {
            GatherFractions(active);
            function.Evaluate(inputs, outputs, active);
            int kept = 0;
            for (int k = 0; k < active; k++)
            {
                var bracket = brackets[k];
                double target = targets[bracket.Point];
                double miss = double.IsFinite(potentials[k]) ? p[k] - target : double.NaN;
                double step = slopes[k] > 0 ? -miss / slopes[k] : double.NaN;
                bool settled = Math.Abs(step) <= StepTolerance * x[k];
                if (settled || Math.Abs(miss) <= ResidualTolerance * target)
                {
                    roots[bracket.Point] = settled ? x[k] + step : x[k];
                    Potentials[bracket.Point] = potentials[k];
                }
                else if (Next(branch, ref bracket, x[k], miss, step) is > 0 and var next)
                {
                    (x[kept], inputs[1][kept], inputs[2][kept]) = (next, given[bracket.Point], target);
                    brackets[kept++] = bracket;
                }
            }

            active = kept;
        }
    }

    /// <summary>Where to look next, or NaN to give up. The step is NaN where the curve does not rise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Next(Branch branch, ref Bracket bracket, double x, double miss, double step)
    {
        bool rises = !double.IsNaN(step);
        if (rises)
        {
            bracket.LastRising = x;
        }
        else if (branch == Branch.Lowest || (branch == Branch.Highest && x < bracket.LastRising))
        {
            return double.NaN;
        }

        if (miss < 0 && (rises || branch == Branch.Only))
        {
            bracket.Low = x;
        }
        else
        {
            bracket.High = x;
        }

        double next = x + step;
        if (!(next > bracket.Low && next < bracket.High))
        {
            next = 0.5 * (bracket.Low + bracket.High);
        }

        next = double.MinNative(next, LargestGrowth * x);
        double longest = longestStep * scales[bracket.Point];
        return branch switch
        {
            Branch.Lowest => double.MinNative(next, x + longest),
            Branch.Highest => double.MaxNative(next, x - double.MaxNative(longest, LongestRelativeStep * x)),
            _ => next,
        };
    }

    private void GatherFractions(int active)
    {
        for (int species = 0; species < fractions.Length; species++)
        {
            for (int k = 0; k < active; k++)
            {
                inputs[3 + species][k] = fractions[species][brackets[k].Point];
            }
        }
    }

    private struct Bracket
    {
        public int Point;
        public double Low;
        public double High;
        public double LastRising;
    }
}
