namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>The limits of a single substance, found by probing its equation.</summary>
internal sealed class StateLimits : IStateLimits
{
    /// <summary>Over Tc. Below it a cubic equation's liquid loses its stiffness, and real ones freeze.</summary>
    private const double ColdestLiquid = 0.4;

    /// <summary>The floor is at most this share of the triple point, and of an equation's coldest state.</summary>
    private const double BelowRange = 0.9;

    /// <summary>Over Tc: the steps in which the spinodal is looked for.</summary>
    private const double Step = 0.005;

    /// <summary>
    /// The share of the way from the spinodal to Tc that is given up too, since a fit starts to swing before it turns
    /// unstable. The saturated states lie more than half of that way up.
    /// </summary>
    private const double Margin = 0.15;

    /// <summary>Over ρc: where the spinodal is looked for.</summary>
    private static readonly double[] Knots = [0, 0.02, 0.05, .. Enumerable.Range(1, 34).Select(k => k / 10.0)];

    private static readonly double[] FewKnots = [0, 0.15, 1, 1.7, 2.3, 3.4];

    private readonly Substance substance;
    private readonly Interpreter probe;
    private readonly double coldest;
    private readonly Lazy<Expr> floor;

    public StateLimits(Properties fluid)
    {
        substance = fluid.Substance;
        probe = new([Symbols.Density, Symbols.Temperature], [fluid.PressureByDensity, fluid.Cv, fluid.Entropy]);
        MaxDensity = FindMaxDensity();
        double[] ends = [substance.TripleTemperature, fluid.Equation.Range?.MinTemperature ?? 0];
        coldest = ends.Where(T => T > 0).Select(T => BelowRange * T)
            .Append(ColdestLiquid * substance.CriticalTemperature).Min();
        RoughSpinodal = Polygon(FewKnots) ?? 0;

        // A fluid without a dome needs no floor, and nor does a dilute one. A cubic equation stays smooth inside its
        // spinodal, but a fitted one swings by gigapascals there.
        var plain = coldest * Min(1, Symbols.Density / substance.CriticalDensity);
        floor = new(() => RoughSpinodal.Value == 0 ? 0
            : fluid.Equation.Range is null ? plain
            : Max(plain, Polygon(Knots)!));
    }

    public double MaxDensity { get; }

    public Expr TemperatureFloor => floor.Value;

    public Expr RoughSpinodal { get; }

    /// <summary>One instruction. A NaN would be in both values, so it needs no care.</summary>
    private static Expr FastMin(Expr a, Expr b) => Simplifier.Make(Op.Min, [a, b]);

    /// <summary>
    /// The upper hull of the spinodal's points, as the lowest of its edges. They lie inside the dome, which is convex,
    /// so no stable state is below it.
    /// </summary>
    private Expr? Polygon(double[] knots)
    {
        var points = knots.Select(delta => delta * substance.CriticalDensity)
            .Select(rho => (Density: rho, T: rho > 0 && rho < MaxDensity ? Spinodal(rho) : 0)).ToList();
        int last = Math.Min(points.FindLastIndex(point => point.T > 0) + 1, points.Count - 1);
        var edges = new List<Expr>();
        for (int from = 0; from < last;)
        {
            var (rho, T) = points[from];
            double SlopeTo(int k) => (points[k].T - T) / (points[k].Density - rho);
            from = Enumerable.Range(from + 1, last - from).MaxBy(SlopeTo);
            edges.Add(SlopeTo(from) * Symbols.Density + (T - SlopeTo(from) * rho));
        }

        return edges.Count > 0 ? edges.Aggregate(FastMin) : null;
    }

    /// <summary>Just above the warmest temperature at which a density is not stable; 0 if there is none.</summary>
    private double Spinodal(double rho)
    {
        double Tc = substance.CriticalTemperature;
        double T = Tc - Step * Tc;
        while (T > coldest && probe.Evaluate(rho, T) is [> 0, > 0, _])
        {
            T -= Step * Tc;
        }

        return T > coldest ? T + Margin * (Tc - T) : 0;
    }

    private double FindMaxDensity()
    {
        bool HasValue(double rho) => double.IsFinite(probe.Evaluate(rho, 2 * substance.CriticalTemperature)[2]);
        var (low, high) = (1e-3 * substance.CriticalDensity, 1e6 * substance.CriticalDensity);
        if (!HasValue(low) || HasValue(high))
        {
            return double.PositiveInfinity;
        }

        while (high - low > 1e-12 * high)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = HasValue(middle) ? (middle, high) : (low, middle);
        }

        return low;
    }
}
