using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Initial;

/// <summary>
/// Looks for cells of a mixture that would split into two phases. The test is dear, so cells are sorted into small bins
/// of temperature, pressure and composition, and one of each bin is tried.
/// </summary>
internal sealed class SplitSurvey(FlowBatch batch)
{
    // The widths of a bin: in ln T, in ln p, and in the logarithm of each mass fraction.
    private const double TemperatureBin = 0.005;
    private const double PressureBin = 0.03;
    private const double FractionBin = 0.05;

    /// <summary>Less of a species than this cannot make a phase that matters.</summary>
    private const double Trace = 1e-6;

    /// <summary>So many take about a second.</summary>
    private const int MostTrials = 4000;

    /// <summary>Bounds the memory that a noisy field takes.</summary>
    private const int MostBins = 100_000;

    private readonly Properties fluid = batch.Inversions.Fluid;
    private readonly Dictionary<long, (double[] State, string Description)> bins = [];

    /// <summary>Sorts the batch's cells.</summary>
    public void Take(Func<int, string> describe)
    {
        for (int k = 0; k < batch.Count && fluid.Fractions.Count > 0 && bins.Count < MostBins; k++)
        {
            if (PhaseSplit.MaySplit(fluid.Mixture!, batch.Temperature[k])
                && BinOf(k) is var bin && !bins.ContainsKey(bin))
            {
                double[] state = [batch.Density[k], batch.Temperature[k], .. batch.Fractions.Select(Y => Y[k])];
                bins[bin] = (state, describe(k));
            }
        }
    }

    /// <summary>Of the cells that were taken since the last call, or null if none would split.</summary>
    public string? Warning()
    {
        int stride = 1 + bins.Count * (fluid.Fractions.Count + 1) / MostTrials;
        var tried = bins.Values.Where((_, index) => index % stride == 0).ToDictionary();
        bins.Clear();
        return tried.Count > 0 && new PhaseSplit(fluid).Among(tried.Keys).FirstOrDefault() is { } state
            ? $"The initial state {tried[state]} would split into two phases. The solver is single-phase: nothing " +
                "will boil or condense, and the flux need not conserve entropy there."
            : null;
    }

    private long BinOf(int k)
    {
        static long Next(long bin, double value, double width) =>
            bin * 1_000_003 + (long)Math.Round(Math.Log(value) / width);
        long bin = Next(Next(0, batch.Temperature[k], TemperatureBin), batch.Pressure[k], PressureBin);
        double rest = 1;
        foreach (double[] fractions in batch.Fractions)
        {
            bin = Next(bin, fractions[k] + Trace, FractionBin);
            rest -= fractions[k];
        }

        return Next(bin, rest + Trace, FractionBin);
    }
}
