using ClusterFlow.Solver.Kernels.Cpu;

namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>The Widom line: where cp peaks on a supercritical isobar.</summary>
internal static class PseudoCritical
{
    private const int Samples = RootSearch.Batch;

    /// <summary>Each narrows the interval 255 times, so these leave 1e-7 Tc; finer, round-off hides the peak.</summary>
    private const int Passes = 3;

    // In units of Tc. The search starts below it, since a model's own critical point may lie there.
    private const double Coldest = 0.95;
    private const double Hottest = 3;

    /// <summary>In K, or null if the pressure is not supercritical or cp has no peak below 3 Tc.</summary>
    public static double? Temperature(Inversions inversions, double pressure)
    {
        var substance = inversions.Fluid.Substance;
        if (!(pressure > substance.CriticalPressure) || inversions.Isotherms.MonotoneAbove == 0)
        {
            return null;
        }

        var heatCapacity = new CompiledFunction([Symbols.Density, Symbols.Temperature], [inversions.Fluid.Cp]);
        var (low, high) = (Coldest * substance.CriticalTemperature, Hottest * substance.CriticalTemperature);
        var (rho, cp) = (new double[Samples], new double[Samples]);

        // Each pass narrows the interval to the neighbours of the highest peak.
        for (int pass = 0; pass < Passes; pass++)
        {
            double[] T = [.. Enumerable.Range(0, Samples).Select(k => low + (high - low) * k / (Samples - 1))];
            inversions.Density([.. Enumerable.Repeat(pressure, Samples)], T, rho);
            heatCapacity.Evaluate([rho, T], [cp], Samples);
            var peaks = Enumerable.Range(1, Samples - 2).Where(k => cp[k] > cp[k - 1] && cp[k] >= cp[k + 1]).ToList();
            if (peaks.Count == 0)
            {
                return null;
            }

            int peak = peaks.MaxBy(k => cp[k]);
            (low, high) = (T[peak - 1], T[peak + 1]);
        }

        return (low + high) / 2;
    }
}
