namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// Finds the temperature at which an energy has a given value, to round-off and from any guess: Newton's method with
/// Chebyshev's correction for curvature. A good guess needs one turn. Only compiled kernels can evaluate it.
/// </summary>
/// <param name="fluid">Whose energy.</param>
/// <param name="composition">That of a mixture.</param>
internal sealed class TemperatureSearch(Properties fluid, IReadOnlyList<Expr>? composition = null)
{
    /// <summary>After a third-order correction of this size, the error is below round-off.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>Next to a cusp in cv the convergence is slower, so the correction itself must be small.</summary>
    private const double CuspTolerance = 1e-11;

    /// <summary>Further than this share from Tc, cv is smooth enough for the usual tolerance.</summary>
    private const double NearCusp = 0.02;

    /// <summary>A guess that is further off than this share is given up.</summary>
    private const double Trust = 0.1;

    /// <summary>So is one where cv is so many times the ideal gas's, as in a fit's false states.</summary>
    private const double SuspectCv = 10;

    /// <summary>Over the critical temperature. Up there the energy rises with T at any density.</summary>
    private const double FreshStart = 1.5;

    /// <summary>A guess of so many times Tc would swallow the fresh start in its round-off.</summary>
    private const double WildGuess = 1e9;

    // Shares of T.
    private const double LargestRise = 1;
    private const double CautiousRise = 0.002;

    private static readonly Expr Rho = Symbols.Density;
    private static readonly Expr T = Symbols.Temperature;
    private static readonly Expr Target = Expr.Variable("<energy>");

    private readonly IReadOnlyList<Expr> fractions = composition ?? [];

    private bool IsFitted => fluid.Equation.Range is not null;

    /// <summary>Short steps keep the descent from overshooting into the dome, where a fit has false roots.</summary>
    private double LargestFall => IsFitted ? 0.125 : 0.5;

    /// <summary>At a density and an internal energy. NaN if there is none above the floor, if one is given.</summary>
    public Expr FromEnergy(Expr rho, Expr energy, Expr guess, Expr? floor = null)
    {
        if (fluid.Cv.DependsOn(T))
        {
            return Solve(fluid.InternalEnergy, fluid.Cv, new() { [Rho] = rho, [Target] = energy }, guess, floor);
        }

        var exact = 1 + (energy - fluid.InternalEnergy.Of(rho, 1, fractions)) / fluid.Cv.Of(rho, 1, fractions);
        return floor is null ? exact : Max(exact, floor);
    }

    /// <summary>Where (1 − w) e + w p/ρ has a value: from the energy at w = 0, from the pressure at 1.</summary>
    public Expr FromBlend(Expr rho, Expr weight, Expr value, Expr guess, Expr? floor)
    {
        var w = Expr.Variable("<weight>");
        return Solve(
            (1 - w) * fluid.InternalEnergy + w * (fluid.Pressure * (1 / Rho)),
            (1 - w) * fluid.Cv + w * (fluid.PressureByTemperature * (1 / Rho)),
            new() { [Rho] = rho, [Target] = value, [w] = weight },
            guess,
            floor);
    }

    /// <summary>
    /// The unknown is T while the guess is trusted. Once that is given up the unknown is −T, from the fresh start on:
    /// the sign is all the memory that the loop needs.
    /// </summary>
    private Expr Solve(Expr energy, Expr slope, Dictionary<Expr, Expr> given, Expr guess, Expr? floor)
    {
        given = new(given.Concat(fluid.Fractions.Zip(fractions, KeyValuePair.Create)));

        // newton is ΔT/T, and curvature is ΔT (∂cv/∂T)/cv; they are grouped so as to share one division.
        var newton = (Target - energy) * (1 / (T * slope));
        var curvature = newton * slope.ScaledDerivative(T) * (T * (1 / (T * slope)));
        var step = T * Clamp(newton * (1 - 0.5 * Clamp(curvature, -1, 1)), -LargestFall, LargestRise);
        var doubt = If(slope > 0, If(slope < LargestTrustedSlope(), Abs(newton), 1), 1);

        double Tc = fluid.Substance.CriticalTemperature;
        Expr Correction(Expr unknown)
        {
            Expr Here(Expr value) => Graph.Replace(value, new Dictionary<Expr, Expr>(given) { [T] = Abs(unknown) });
            var change = floor is null ? Here(step) : AboveFloor(Here(step), Abs(unknown), floor);
            return If(unknown < 0, -change, If(Here(doubt) < Trust, change, -FreshStart * Tc - unknown));
        }

        // Inside its spinodal a fitted equation has false roots that look sound.
        var coldest = floor ?? (IsFitted ? Max(0, fluid.Limits.RoughSpinodal.Of(given[Rho], 0, fractions)) : 0);
        var start = If(guess > coldest, Min(guess, WildGuess * Tc), -FreshStart * Tc);
        Expr ToleranceAt(Expr unknown) =>
            fluid.Equation.IsSmooth ? Tolerance : If(Abs(Abs(unknown) - Tc) < NearCusp * Tc, CuspTolerance, Tolerance);
        var found = Abs(Iterate(start, Correction, ToleranceAt));
        return floor is null ? found : Max(found, floor);
    }

    /// <summary>Near its floor a fit's cv has peaks, across which full steps would never settle.</summary>
    private Expr AboveFloor(Expr step, Expr now, Expr floor) =>
        Max(IsFitted ? Min(step, now - floor + CautiousRise * now) : step, floor - now);

    private Expr LargestTrustedSlope()
    {
        double Of(Properties one) => SuspectCv * one.Cv.Evaluate(
            [Rho, T], [1e-3 * one.Substance.CriticalDensity, FreshStart * fluid.Substance.CriticalTemperature]);
        return !IsFitted ? double.PositiveInfinity
            : fluid.Mixture is { } mixture ? mixture.ByMass([.. mixture.Species.Select(one => (Expr)Of(one.Alone))])
            : Of(fluid);
    }
}
