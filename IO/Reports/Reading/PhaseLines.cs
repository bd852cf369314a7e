using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>A state of a single substance, in SI units.</summary>
internal readonly record struct State(double Density, double Temperature, double Pressure);

/// <summary>The lines of a phase diagram, by a run's own equation of state.</summary>
/// <param name="Dome">Up the saturated vapour to the critical point, and down the liquid.</param>
/// <param name="PseudoCritical">Where cp peaks on each isobar, from the critical point on.</param>
internal sealed record PhaseLines(IReadOnlyList<State> Dome, IReadOnlyList<State> PseudoCritical)
{
    private const int DomePoints = 32;
    private const int Isobars = 16;

    /// <summary>They leave 1e-5 of the critical temperature, where the dome is some 5% of its density wide.</summary>
    private const int Bisections = 16;

    // In units of the critical point's. The diagram goes as far as the flow does, within these.
    private static readonly (double Least, double Most) LowestTemperature = (0.5, 0.85);
    private static readonly (double Least, double Most) HighestPressure = (2, 5);

    /// <summary>Null if the equation has no dome.</summary>
    public static PhaseLines? Of(Inversions inversions, double coldest, double highestPressure)
    {
        var substance = inversions.Fluid.Substance;
        if (inversions.Isotherms.MonotoneAbove == 0)
        {
            return null;
        }

        double Tc = substance.CriticalTemperature;
        double lowest = Math.Max(
            substance.TripleTemperature,
            Tc * Math.Clamp(coldest / Tc, LowestTemperature.Least, LowestTemperature.Most));
        var (top, above) = (lowest, inversions.Isotherms.MonotoneAbove);
        for (int step = 0; step < Bisections; step++)
        {
            double middle = (top + above) / 2;
            (top, above) = Saturation.At(inversions, middle) is null ? (top, middle) : (middle, above);
        }

        // The dome's width goes as a root of the distance from its top, so the points crowd there.
        var saturated = Enumerable.Range(0, DomePoints)
            .Select(k => top - (top - lowest) * Math.Pow(1 - k / (DomePoints - 1.0), 3))
            .Select(T => (T, Phases: Saturation.At(inversions, T))).Where(one => one.Phases is not null).ToList();
        if (saturated is not [.., (_, { } peak)])
        {
            return null;
        }

        var critical = new State((peak.VapourDensity + peak.LiquidDensity) / 2, saturated[^1].T, peak.Pressure);
        double reach = Math.Clamp(highestPressure / critical.Pressure, HighestPressure.Least, HighestPressure.Most) - 1;
        return new(
            [
                .. saturated.Select(one => new State(one.Phases!.VapourDensity, one.T, one.Phases.Pressure)),
                .. saturated.Select(one => new State(one.Phases!.LiquidDensity, one.T, one.Phases.Pressure)).Reverse(),
            ],
            [
                critical,
                .. from k in Enumerable.Range(1, Isobars)
                   let p = critical.Pressure * (1 + reach * k / Isobars)
                   let T = Solver.Thermodynamics.PseudoCritical.Temperature(inversions, p)
                   where T is not null
                   select new State(inversions.Density(p, T.Value), T.Value, p),
            ]);
    }
}
