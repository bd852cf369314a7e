using System.Runtime.CompilerServices;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Initial;

/// <summary>
/// Refuses sampled states that no run can start from, saying where and why. Beyond <see cref="Validity"/>, the formulas
/// must give a state at all, and one that a real fluid can be prepared in.
/// </summary>
internal sealed class StateCheck(FlowBatch batch, FlowFormulas flow)
{
    private readonly Phase[] phases = new Phase[FlowBatch.Capacity];
    private readonly double[] energy = batch.State[Field.Energy.Name];

    /// <summary>It has seen each cell that was checked.</summary>
    public SplitSurvey Splits { get; } = new(batch);

    /// <summary>Checks the batch's cells, and returns the first that is inside the two-phase dome, or −1.</summary>
    /// <exception cref="SetupException">A cell has no usable state.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Run()
    {
        if (BrokenComposition() is { } broken)
        {
            throw new SetupException($"{broken} m.");
        }

        int count = batch.Count;

        // Pressure with temperature takes the stable phase, so there is nothing to ask.
        if (flow.Density is not null)
        {
            batch.Inversions.Classify(batch.Density, batch.Temperature, batch.Pressure.AsSpan(0, count), phases);
        }

        int metastable = -1;
        for (int k = count - 1; k >= 0; k--)
        {
            metastable = phases[k] == Phase.Metastable ? k : metastable;
        }

        for (int k = 0; k < count; k++)
        {
            if (Fault(k) is { } fault)
            {
                throw new SetupException($"The initial state {Describe(k)} {fault}.{Dome(k)}");
            }
        }

        Splits.Take(Describe);
        return metastable;
    }

    /// <summary>Checks only that each formula has a value of the right sign in the batch's cells.</summary>
    /// <exception cref="SetupException">One has none. The message starts with its key.</exception>
    public void Formulas(double time)
    {
        if (BrokenComposition() is { } broken)
        {
            throw new SetupException($"{broken} m and t = {time:G6} s.");
        }

        (string Key, Expr? Formula, double[] Values, double Above)[] given =
        [
            ("density", flow.Density, batch.Density, 0),
            ("pressure", flow.Pressure, batch.GivenPressure, double.NegativeInfinity),
            ("temperature", flow.Temperature, batch.Temperature, 0),
            .. flow.Velocity.Select((v, n) => ($"velocity[{n}]", v, batch.Velocity[n], double.NegativeInfinity)),
        ];
        foreach (var (key, _, values, above) in given.Where(entry => entry.Formula is not null))
        {
            int k = Array.FindIndex(values, 0, batch.Count, value => !(value > above && double.IsFinite(value)));
            if (k >= 0)
            {
                throw new SetupException($"{key} is {values[k]:G6} at {Position(k)} m and t = {time:G6} s.");
            }
        }
    }

    public string DomeWarning(int k) =>
        $"The initial state {Describe(k)} is metastable.{Dome(k)} The solver is single-phase: nothing will boil or "
        + "condense.";

    private static bool IsPositive(double value) => value is > 0 and < double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private string? Fault(int k) =>
        flow.Density is not null && !IsPositive(batch.Density[k]) ? "has a density that is not positive and finite"
        : flow.Temperature is not null && !IsPositive(batch.Temperature[k])
            ? "has a temperature that is not positive and finite"
        : flow.Pressure is not null && !IsPositive(batch.GivenPressure[k])
            ? "has a pressure that is not positive and finite"
        : !IsPositive(batch.Density[k]) ? "does not exist: no density gives this pressure at this temperature"
        : !IsPositive(batch.Temperature[k])
            ? "does not exist: no mechanically stable single-phase state has this pressure at this density"
        : !double.IsFinite(batch.Entropy[k] + batch.Pressure[k])
            ? "is outside the equation of state, which has no finite value there"
        : batch.BrokenRequirement[k] >= 0 ? Validity.Requirements[(int)batch.BrokenRequirement[k]].Violation
        : !(batch.Pressure[k] > 0) ? "has a pressure that is not positive"
        : phases[k] == Phase.Unphysical ? "lies between the spinodals, where a real fluid is mechanically unstable"
        : !double.IsFinite(energy[k]) ? "has a velocity or an energy that is not finite"
        : null;

    private string? BrokenComposition() =>
        flow.Composition.Checks.Count > 0
        && Array.FindIndex(batch.BrokenCheck, 0, batch.Count, place => place >= 0) is >= 0 and var k
        && flow.Composition.Checks[(int)batch.BrokenCheck[k]] is var check
            ? $"{check.Key.Split('.', 2)[1]} {check.Violation} at {Position(k)}"
            : null;

    private string Position(int k) => string.Join(
        ", ", batch.Velocity.Select((_, axis) => $"{Symbols.Position[axis]} = {batch.Position(k, axis):G6}"));

    private string Describe(int k)
    {
        double p = flow.Pressure is null ? batch.Pressure[k] : batch.GivenPressure[k];
        return $"at {Position(k)} (density {batch.Density[k]:G6} kg/m3, "
            + $"temperature {batch.Temperature[k]:G6} K, pressure {p:G6} Pa"
            + $"{batch.Inversions.Fluid.Describe(batch.Fractions.Select(Y => Y[k]))})";
    }

    private string Dome(int k) => batch.Inversions.Fluid.Mixture is null
        && Saturation.At(batch.Inversions, batch.Temperature[k]) is { } dome
        && batch.Density[k] > dome.VapourDensity && batch.Density[k] < dome.LiquidDensity
            ? $" It is inside the two-phase dome, which at this temperature spans {dome.VapourDensity:G6} to "
                + $"{dome.LiquidDensity:G6} kg/m3 at {dome.Pressure:G6} Pa."
            : "";
}
