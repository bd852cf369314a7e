namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// How dense and how cold an equation of state may be taken. Mixing a liquid-like and a gas-like cell gives states
/// inside the two-phase dome for a few steps, and a scheme that mixes cells must get through them.
/// </summary>
internal sealed class StateLimits
{
    /// <summary>Over Tc. Below it a cubic equation's liquid loses its stiffness, and real ones freeze.</summary>
    private const double ColdestLiquid = 0.4;

    /// <summary>A fitted equation's floor is this share of its spinodal, below all valid states.</summary>
    private const double BelowSpinodal = 0.97;

    /// <summary>The floor is at most this share of the triple point, and of an equation's coldest state.</summary>
    private const double BelowRange = 0.9;

    private const double TemperatureStep = 0.01;

    /// <summary>Over ρc: where the spinodal is looked for, closest where it bends most.</summary>
    private static readonly double[] Knots = [0, 0.01, 0.04, 0.1, 0.25, 0.5, 1, 1.5, 1.9, 2.2, 2.5, 2.8, 3.1, 3.4];

    private static readonly double[] FewKnots = [0, 0.15, 1, 1.7, 2.3, 3.4];

    private readonly Substance substance;
    private readonly Interpreter probe;
    private readonly double coldest;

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
        TemperatureFloor = RoughSpinodal.Value == 0 ? 0
            : fluid.Equation.Range is null ? plain
            : Max(plain, Polygon(Knots)!);
    }

    /// <summary>The least density at which the equation has no value, as at a cubic's covolume; or infinity.</summary>
    public double MaxDensity { get; }

    /// <summary>In <see cref="Symbols.Density"/>.</summary>
    public Expr TemperatureFloor { get; }

    /// <summary>A temperature below which a density is not stable, in few operations; 0 if there is none.</summary>
    public Expr RoughSpinodal { get; }

    /// <summary>One instruction. A NaN would be in both values, so it needs no care.</summary>
    private static Expr FastMin(Expr a, Expr b) => Simplifier.Make(Op.Min, [a, b]);

    /// <summary>
    /// The spinodal is concave, so its chords lie below it, and the lowest is that between the nearest knots. A chord
    /// that bends the other way comes from a fit's extrapolation, and is left out.
    /// </summary>
    private Expr? Polygon(double[] knots)
    {
        var points = knots.Select(delta => delta * substance.CriticalDensity)
            .Select(rho => (Density: rho, T: rho > 0 && rho < MaxDensity ? BelowSpinodal * Spinodal(rho) : 0)).ToList();
        var (lowest, lastSlope) = ((Expr?)null, double.PositiveInfinity);
        foreach (var (a, b) in points.Zip(points.Skip(1)).Where(ends => ends.First.T + ends.Second.T > 0))
        {
            double slope = (b.T - a.T) / (b.Density - a.Density);
            if (slope < lastSlope)
            {
                var chord = slope * Symbols.Density + (a.T - slope * a.Density);
                (lowest, lastSlope) = (lowest is null ? chord : FastMin(lowest, chord), slope);
            }
        }

        return lowest;
    }

    /// <summary>The warmest temperature at which a density is not stable, or 0 if there is none in range.</summary>
    private double Spinodal(double rho)
    {
        double T = substance.CriticalTemperature;
        while (T > coldest && probe.Evaluate(rho, T) is [> 0, > 0, _])
        {
            T -= TemperatureStep * substance.CriticalTemperature;
        }

        return T > coldest ? T : 0;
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
