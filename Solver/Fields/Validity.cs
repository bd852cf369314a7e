using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fields;

/// <summary>What makes a state valid. Kernels, the first state's check and failure messages ask here.</summary>
internal static class Validity
{
    /// <summary>
    /// Deep in the two-phase dome a reference equation has false stable states, whose cv is far larger.
    /// </summary>
    private const double LargestCvOverR = 1e4;

    /// <summary>Less internal energy than this share of the kinetic energy is lost in its round-off.</summary>
    private const double ResolvedShare = 1e-12;

    /// <summary>Each may count on those before it.</summary>
    public static IReadOnlyList<Requirement> Requirements { get; } =
    [
        new("has a density that is not positive", (_, state) => [state.Density > 0]),
        new("has a mass fraction so far below 0 that no molecules are left",
            (fluid, state) => fluid.Properties.Mixture is { } mixture ? [state[mixture.GasConstant] > 0] : []),
        new("has a temperature that is not positive and finite",
            (_, state) => [state.Temperature > 0, state.Temperature < double.PositiveInfinity]),
        new("is mechanically unstable: pressure does not rise with density",
            (fluid, state) =>
                fluid.Properties.PassesUnstableStates ? [] : [state[fluid.Properties.PressureByDensity] > 0],
            FailsInsideDome: true),
        new("is thermally unstable: the heat capacity cv is not positive",
            (fluid, state) => [state[fluid.Properties.Cv] > 0], FailsInsideDome: true),
        new("has a heat capacity that is not physical: the equation of state fails there", (fluid, state) =>
            [state[fluid.Properties.Cv] < LargestCvOverR * fluid.Properties.Substance.GasConstant],
            FailsInsideDome: true),
        new("has a viscosity or conductivity that is negative or not finite", (fluid, state) =>
        [
            state[fluid.Viscosity] >= 0, state[fluid.BulkViscosity] >= 0, state[fluid.Conductivity] >= 0,
            state[fluid.Viscosity + fluid.BulkViscosity + fluid.Conductivity] < double.PositiveInfinity,
        ]),
        new("has a diffusivity that is negative or not finite",
            (fluid, state) => [state[fluid.Diffusivity] >= 0, state[fluid.Diffusivity] < double.PositiveInfinity]),
    ];

    /// <summary>The least temperature of a fluid that passes unstable states, and else null.</summary>
    public static Expr? TemperatureFloor(Properties fluid, Expr rho, IReadOnlyList<Expr> Y, Expr kineticEnergy) =>
        fluid.PassesUnstableStates
            ? Max(
                fluid.Limits.TemperatureFloor.Of(rho, 0, Y),
                ResolvedShare / fluid.Substance.GasConstant * kineticEnergy)
            : null;

    /// <summary>A value in a valid state, and NaN in any other.</summary>
    public static Expr Guard(Expr value, Fluid fluid, FlowState state) => Requirements
        .SelectMany(requirement => requirement.Conditions(fluid, state))
        .Aggregate(value, (guarded, condition) => If(condition, guarded, double.NaN));

    /// <summary>The place in <see cref="Requirements"/> of the first that a state breaks, or −1.</summary>
    public static Expr FirstBroken(Fluid fluid, FlowState state) => Requirements.Index().Reverse()
        .SelectMany(entry => entry.Item.Conditions(fluid, state), (entry, condition) => (entry.Index, condition))
        .Aggregate((Expr)(-1), (later, entry) => If(entry.condition, later, entry.Index));
}

/// <summary>Conditions that a valid state meets, and what to say of a state that does not.</summary>
internal sealed record Requirement(
    string Violation, Func<Fluid, FlowState, Condition[]> Conditions, bool FailsInsideDome = false);
