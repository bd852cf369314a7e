using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>What a case says of the fluid beyond an open end. Any part of it may be missing.</summary>
internal sealed record GivenState(Formula? Density, Formula? Pressure, Formula? Temperature)
{
    public static IReadOnlyList<string> Keys { get; } = ["density", "pressure", "temperature"];

    /// <summary>One entry per axis of the grid, or none.</summary>
    public IReadOnlyList<Formula> Velocity { get; init; } = [];

    public GivenComposition Composition { get; init; } = GivenComposition.None;

    public IEnumerable<Formula> Formulas =>
        [.. new[] { Density, Pressure, Temperature }.OfType<Formula>(), .. Velocity, .. Composition.Checks];

    /// <summary>Whether it has two of density, pressure and temperature.</summary>
    public bool IsComplete => new[] { Density, Pressure, Temperature }.Count(part => part is not null) == 2;

    public static GivenState Read(EndInput input, bool needsComposition = true) => new(
        input.Beside(input.End["density"], Sign.Positive),
        input.Beside(input.End["pressure"], Sign.Positive),
        input.Beside(input.End["temperature"], Sign.Positive))
    {
        Velocity = [.. input.End["velocity"].Vector(Variables.SpaceTime).Select(input.Beside)],
        Composition = needsComposition ? input.Composition() : GivenComposition.None,
    };

    public Expr VelocityAlong(int axis) => Velocity.ElementAtOrDefault(axis)?.Value ?? 0;

    /// <summary>The pressure, given or implied, if the state has one.</summary>
    public Expr? PressureOf(Properties fluid) => Pressure?.Value
        ?? (Density is null || Temperature is null ? null
            : fluid.Pressure.Of(Density.Value, Temperature.Value, Composition.Fractions));
}
