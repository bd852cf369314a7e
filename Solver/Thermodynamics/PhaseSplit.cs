using ClusterFlow.Solver.Kernels.Cpu;

namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// Whether a mixture would split into phases of different composition: Michelsen's tangent-plane test (Fluid Phase
/// Equilibria 9, 1, 1982), by successive substitution from each pure species. Not for two threads at once.
/// </summary>
internal sealed class PhaseSplit
{
    /// <summary>The distance falls at each turn. A split that shows only later is near a critical point.</summary>
    private const int Turns = 25;

    /// <summary>Over RT. A phase no further below the tangent plane is the state's own, or saturated.</summary>
    private const double Tolerance = 1e-6;

    private const int Batch = RootSearch.Batch;

    private readonly Mixture mixture;
    private readonly Inversions inversions;
    private readonly CompiledFunction function;

    public PhaseSplit(Properties fluid)
    {
        mixture = fluid.Mixture!;
        inversions = new(fluid);
        Expr[] slopes = [.. fluid.Slopes.Select(slope => slope.Potential), 0];
        var last = fluid.GibbsEnergy - Dot(fluid.Fractions, slopes);

        // μᵢ/RT − ln xᵢ, which stays finite for a species that is absent.
        var activities = mixture.Species.Select((one, i) =>
            (last + slopes[i]) / (one.Substance.GasConstant * Symbols.Temperature)
            - MixingEntropy.Logarithm(mixture.MoleFractions[i]));
        function = new(
            [Symbols.Density, Symbols.Temperature, .. fluid.Fractions],
            [.. activities, .. mixture.MoleFractions, fluid.Pressure]);
    }

    private int Count => mixture.Species.Count;

    /// <summary>Those of some states that would split. Each is ρ, T and the composition.</summary>
    public IEnumerable<double[]> Among(IEnumerable<double[]> states) =>
        states.Where(state => MaySplit(mixture, state[1])).Chunk(Batch / Count).SelectMany(In);

    /// <summary>Above the critical points of all species, only gases at hundreds of megapascals would.</summary>
    public static bool MaySplit(Mixture mixture, double T) =>
        !mixture.IsIdeal && T < mixture.Substance.CriticalTemperature;

    private static double[][] Buffers(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[Batch])];

    /// <summary>Each state has as many trial phases as there are species.</summary>
    private IEnumerable<double[]> In(double[][] states)
    {
        int points = states.Length * Count;
        var (trial, own, found) = (Buffers(Count + 1), Buffers(2 * Count + 1), Buffers(2 * Count + 1));
        for (int point = 0; point < points; point++)
        {
            for (int k = 0; k <= Count; k++)
            {
                trial[k][point] = states[point / Count][k];
            }
        }

        function.Evaluate(trial, own, points);
        var moles = Enumerable.Range(0, points)
            .Select(point => Enumerable.Range(0, Count).Select(i => i == point % Count ? 1.0 : 0).ToArray())
            .ToArray();
        var splits = new bool[states.Length];
        for (int turn = 0; turn < Turns; turn++)
        {
            Compose(moles, trial[2..]);
            inversions.Compose(trial[2..], points);
            inversions.Density(own[^1].AsSpan(0, points), trial[1].AsSpan(0, points), trial[0].AsSpan(0, points));
            function.Evaluate(trial, found, points);
            for (int point = 0; point < points; point++)
            {
                splits[point / Count] |= Substitute(moles[point], own, found, point) < -Tolerance;
            }
        }

        return states.Where((_, index) => splits[index]);
    }

    /// <summary>Returns a trial phase's distance from the tangent plane, and replaces it by a better one.</summary>
    private double Substitute(double[] moles, double[][] own, double[][] found, int point)
    {
        double distance = 0;
        for (int i = 0; i < Count; i++)
        {
            double fraction = found[Count + i][point];
            bool isPresent = own[Count + i][point] > MixingEntropy.Trace;
            moles[i] = isPresent ? own[Count + i][point] * Math.Exp(own[i][point] - found[i][point]) : 0;
            distance += fraction > MixingEntropy.Trace ? fraction * Math.Log(fraction / moles[i]) : 0;
        }

        return distance;
    }

    private void Compose(double[][] moles, double[][] fractions)
    {
        foreach (var (point, amounts) in moles.Index())
        {
            double[] masses = [.. amounts.Zip(mixture.Species, (amount, one) => amount * one.Substance.MolarMass)];
            double total = masses.Sum();
            for (int k = 0; k < fractions.Length; k++)
            {
                fractions[k][point] = masses[k] / total;
            }
        }
    }
}
