namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>A liquid and its vapour at equal temperature, pressure and Gibbs energy.</summary>
internal sealed record Saturation(double Pressure, double VapourDensity, double LiquidDensity)
{
    /// <summary>Enough densities to find the narrow loop of an isotherm close to the critical point.</summary>
    private const int LoopSamples = 4096;

    /// <summary>The slope of ln(p/pc) in 1 − Tc/T for a typical fluid, which gives the first guess.</summary>
    private const double TypicalSlope = 7;

    // In ln p: a bracket that holds any vapour pressure, and round-off. Bisection alone needs 48 iterations.
    private const double Reach = 100;
    private const double Tolerance = 1e-12;
    private const int MostIterations = 200;

    /// <summary>The model's own saturated states, or null if it has none at this temperature.</summary>
    public static Saturation? At(Inversions inversions, double T)
    {
        var (isotherms, substance) = (inversions.Isotherms, inversions.Fluid.Substance);
        if (!(T < isotherms.MonotoneAbove) || isotherms.UnstableDensity(T, LoopSamples) is not { } inside)
        {
            return null;
        }

        // Newton's method in ln p on the difference in g, whose slope is that in p/ρ. Where one phase has no root, it
        // bisects towards that phase.
        double logP = Math.Log(substance.CriticalPressure) + TypicalSlope * (1 - substance.CriticalTemperature / T);
        var (low, high) = (logP - Reach, logP + Reach);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double p = Math.Exp(logP);
            isotherms.FindBranches([p], [T]);
            var (vapour, liquid, excess) = (isotherms.Vapour[0], isotherms.Liquid[0], isotherms.GibbsDifference[0]);
            bool hasBoth = vapour < inside && liquid > inside;
            double step = hasBoth ? excess * substance.GasConstant * T / (p / vapour - p / liquid) : double.NaN;
            if (Math.Abs(step) < Tolerance || (hasBoth && high - low < Tolerance))
            {
                return new(p, vapour, liquid);
            }

            (low, high) = (hasBoth ? step > 0 : vapour < inside) ? (logP, high) : (low, logP);
            logP = logP + step > low && logP + step < high ? logP + step : (low + high) / 2;
        }

        return null;
    }
}
