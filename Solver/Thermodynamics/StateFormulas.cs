using MathNet.Numerics;

namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// <see cref="Inversions"/> for kernels: the density or the temperature that goes with formulas for the pressure and
/// the other. Newton's method starts from the stable phase on one isobar, and so finds that phase near it.
/// </summary>
/// <param name="fluid">Whose states are meant.</param>
/// <param name="typicalPressure">That of the isobar, in Pa.</param>
internal sealed class StateFormulas(Properties fluid, double typicalPressure)
{
    /// <summary>After a Newton step of this relative size, the error is below round-off.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>The share of the unknown that one turn may add or take, where the pressure hardly rises.</summary>
    private const double LargestStep = 0.15;

    /// <summary>Neighbours on the isobar then differ by 0.2% in temperature, or 0.3% in density.</summary>
    private const int Points = 8 * RootSearch.Batch;

    private readonly Inversions inversions = new(fluid);

    private delegate void Inversion(ReadOnlySpan<double> p, ReadOnlySpan<double> given, Span<double> found);

    /// <summary>NaN if there is none.</summary>
    public Expr Density(Expr p, Expr T) => (p.Value, T.Value) is ({ } pressure, { } temperature)
        ? inversions.Density(pressure, temperature)
        : Solve(
            rho => (p - fluid.Pressure.Of(rho, T), fluid.PressureByDensity.Of(rho, T)),
            origin: 0,
            () => DensityGuess(T));

    /// <summary>NaN if there is none.</summary>
    public Expr Temperature(Expr p, Expr rho) => (p.Value, rho.Value) is ({ } pressure, { } density)
        ? inversions.Temperature(pressure, density)
        : Solve(
            T => (p - fluid.Pressure.Of(rho, T), fluid.PressureByTemperature.Of(rho, T)),
            origin: 1,
            () => Isobar(inversions.Temperature, fluid.Substance.CriticalDensity, 1e-5, 4, rho));

    /// <summary>The same at a composition. Where that varies, the search starts from added volumes.</summary>
    public Expr Density(Expr p, Expr T, IReadOnlyList<Expr> composition) => Fixed(composition)?.Density(p, T) ?? Solve(
        rho => (p - fluid.Pressure.Of(rho, T, composition), fluid.PressureByDensity.Of(rho, T, composition)),
        origin: 0,
        () => 1 / Dot(
            Composition.WithRest(composition).Select(Abs),
            fluid.Mixture!.Species.Select(one => 1 / new StateFormulas(one.Alone, typicalPressure).DensityGuess(T))));

    /// <summary>The same at a composition. Where that varies, the search comes down from above the dome.</summary>
    public Expr Temperature(Expr p, Expr rho, IReadOnlyList<Expr> composition) =>
        Fixed(composition)?.Temperature(p, rho) ?? Solve(
            T => (p - fluid.Pressure.Of(rho, T, composition), fluid.PressureByTemperature.Of(rho, T, composition)),
            origin: 1,
            () => 2 * fluid.Mixture!.PseudoCriticalTemperature.With(composition));

    private static Expr Solve(Func<Expr, (Expr Shortfall, Expr Slope)> at, double origin, Func<Expr> guess)
    {
        // A line, as in an ideal gas, is followed from a point where it has a value, with no iteration.
        var unknown = Expr.Variable("<unknown>");
        if (at(unknown).Slope is var slope && !slope.DependsOn(unknown))
        {
            return origin + at(origin).Shortfall / slope;
        }

        return Iterate(
            guess(), x => x * Clamp(at(x).Shortfall / (x * Abs(at(x).Slope)), -LargestStep, LargestStep), Tolerance);
    }

    private StateFormulas? Fixed(IReadOnlyList<Expr> composition) => fluid.Mixture is null ? this
        : composition.Any(fraction => fraction.Value is null) ? null
        : new(fluid.At([.. composition.Select(fraction => fraction.Value!.Value)]), typicalPressure);

    private Expr DensityGuess(Expr T) => Isobar(inversions.Density, fluid.Substance.CriticalTemperature, 0.1, 300, T);

    /// <summary>What an inversion finds on the isobar, for given values between two multiples of a scale.</summary>
    private Expr Isobar(Inversion invert, double scale, double least, double most, Expr value)
    {
        double[] given = Generate.LogSpaced(Points, Math.Log10(scale * least), Math.Log10(scale * most));
        var found = new double[Points];
        double[] pressures = [.. Enumerable.Repeat(typicalPressure, RootSearch.Batch)];
        for (int start = 0; start < Points; start += RootSearch.Batch)
        {
            invert(pressures, given.AsSpan(start, RootSearch.Batch), found.AsSpan(start, RootSearch.Batch));
        }

        var points = given.Zip(found).Where(point => point.Second > 0).ToList();
        points = [.. points.Concat(points.Zip(points.Skip(1), (a, b) => IntoJump(invert, a, b)).SelectMany(x => x))];
        points.Sort();
        return points.Count < 2
            ? double.NaN
            : Interpolant.Linear([.. points.Select(p => p.First)], [.. points.Select(p => p.Second)]).At(value);
    }

    /// <summary>Points that close in on a change of phase between two, so that no guess lies in the dome.</summary>
    private IEnumerable<(double, double)> IntoJump(Inversion invert, (double X, double Y) a, (double X, double Y) b)
    {
        double[] found = [0];
        while (Math.Abs(b.Y / a.Y - 1) > LargestStep && b.X / a.X - 1 > Tolerance)
        {
            double middle = (a.X + b.X) / 2;
            invert([typicalPressure], [middle], found);
            if (!(found[0] > 0))
            {
                yield break;
            }

            yield return (middle, found[0]);
            (a, b) = Math.Abs(found[0] - a.Y) > Math.Abs(found[0] - b.Y)
                ? (a, (middle, found[0]))
                : ((middle, found[0]), b);
        }
    }
}
