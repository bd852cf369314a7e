using ClusterFlow.Solver.Kernels.Cpu;

namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// States from their pressure. A result is right to round-off or NaN, and does not depend on the other points of its
/// call, which takes up to <see cref="RootSearch.Batch"/>. Not for two threads at once.
/// </summary>
internal sealed class Inversions(Properties fluid)
{
    /// <summary>A relative difference, wide enough for the ill-conditioned roots near the critical point.</summary>
    private const double SameRoot = 1e-4;

    /// <summary>In units of Tc. Short, so that a search from above does not pass the higher of two roots.</summary>
    private const double LongestStep = 0.05;

    private readonly Phase[] phases = new Phase[RootSearch.Batch];
    private readonly PointScales points = new(fluid);

    public Properties Fluid => fluid;

    // Each is compiled only if a case needs it.
    public Isotherms Isotherms => field ??= new Isotherms(fluid, points);

    private RootSearch Isochores => field ??= new RootSearch(
        new CompiledFunction(
            [Symbols.Temperature, Symbols.Density, Expr.Variable("<pressure>"), .. fluid.Fractions],
            [fluid.Pressure, fluid.PressureByTemperature, fluid.DensityPart + fluid.MixedPart]),
        LongestStep,
        points.CriticalTemperature,
        points.Fractions);

    /// <summary>
    /// Sets the composition of each point of the calls that follow. A mixture's phases are then those of a single
    /// substance of that composition; <see cref="PhaseSplit"/> asks about others.
    /// </summary>
    public void Compose(double[][] fractions, int count) => points.Take(fractions, count);

    /// <summary>The density of the stable phase.</summary>
    public double Density(double p, double T)
    {
        double rho = 0;
        Density([p], [T], new Span<double>(ref rho));
        return rho;
    }

    public void Density(ReadOnlySpan<double> p, ReadOnlySpan<double> T, Span<double> rho) =>
        Isotherms.FindStable(p, T, rho);

    /// <summary>The temperature of a stable or metastable state; the higher one where cold water has two.</summary>
    public double Temperature(double p, double rho)
    {
        double T = 0;
        Temperature([p], [rho], new Span<double>(ref T));
        return T;
    }

    public void Temperature(ReadOnlySpan<double> p, ReadOnlySpan<double> rho, Span<double> T)
    {
        for (int k = 0; k < p.Length; k++)
        {
            T[k] = rho[k] > 0 ? Math.Max(p[k] / (points.GasConstant[k] * rho[k]), Isotherms.MonotoneAt(k)) : 0;
        }

        bool hasDome = Isotherms.MonotoneAbove > 0 || fluid.Mixture is { IsIdeal: false };
        Isochores.Solve(hasDome ? Branch.Highest : Branch.Only, p, rho, T);
        Classify(rho, T, p, phases);
        for (int k = 0; k < p.Length; k++)
        {
            T[k] = phases[k] == Phase.Unphysical ? double.NaN : T[k];
        }
    }

    /// <summary>Where states of positive pressure p = p(ρ, T) lie relative to the two-phase dome.</summary>
    public void Classify(ReadOnlySpan<double> rho, ReadOnlySpan<double> T, ReadOnlySpan<double> p, Span<Phase> result)
    {
        var isotherms = Isotherms;
        isotherms.FindBranches(p, T);
        for (int k = 0; k < p.Length; k++)
        {
            double stable = isotherms.StableBranch(k);
            result[k] = double.IsNaN(stable) || IsSame(rho[k], stable) ? Phase.Stable
                : IsSame(rho[k], isotherms.Vapour[k]) || IsSame(rho[k], isotherms.Liquid[k]) ? Phase.Metastable
                : Phase.Unphysical;
        }
    }

    /// <summary>Where one state lies. A liquid under tension is metastable if it is mechanically stable.</summary>
    public Phase PhaseOf(double rho, double T)
    {
        double At(Expr property) => property.Evaluate(
            [Symbols.Density, Symbols.Temperature, .. fluid.Fractions],
            [rho, T, .. points.Fractions.Select(Y => Y[0])]);
        double p = At(fluid.Pressure);
        if (!(At(fluid.PressureByDensity) >= 0))
        {
            return Phase.Unphysical;
        }

        Classify([rho], [T], [p], phases);
        return p > 0 || T >= Isotherms.MonotoneAt(0) ? phases[0] : Phase.Metastable;
    }

    private static bool IsSame(double rho, double root) => Math.Abs(rho - root) <= SameRoot * rho;
}
