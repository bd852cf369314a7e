using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Shocks;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// Fick's law, Jₖ = −ρD ∇Yₖ. With one diffusivity for all species the fluxes sum to zero. Each carries its partial
/// enthalpy, so that an ideal mixture keeps its temperature and a real one gets its heat of mixing. None passes an end.
/// </summary>
internal sealed record SpeciesDiffusion : Term
{
    public static SpeciesDiffusion? Read(TermInput input) =>
        input.Fluid is { Diffusivity.Value: not 0, Properties.Fractions.Count: > 0 } ? new() : null;

    /// <summary>The fluxes of second order that a coefficient on the face, in kg/(m s), drives.</summary>
    public static Amounts Compact(DiscreteFlow flow, MeshAxis axis, Expr coefficient) => WithEnthalpy(
        flow,
        Y => -coefficient * new MolecularFluxes(flow).Slope(Y, axis, _ => false),
        enthalpy => Mean(enthalpy.Stored(), enthalpy.At(axis.Number, 1)));

    public override Amounts FaceFlux(DiscreteFlow flow, MeshAxis axis) => flow.Scheme.CapturesShocks
        ? Amounts.None
        : WithEnthalpy(
            flow,
            Y => -Staggered.PositiveOnFace(Coefficient(flow), axis, 0)
                * new MolecularFluxes(flow).Across(Y, axis, _ => false),
            enthalpy => Staggered.OnFace(enthalpy, axis));

    /// <summary>Only the second-order flux keeps a mass fraction within its bounds.</summary>
    public override Amounts CompactFlux(DiscreteFlow flow, MeshAxis axis) => flow.Scheme.CapturesShocks
        ? Compact(flow, axis, Mean(Coefficient(flow).Stored(), Coefficient(flow).At(axis.Number, 1)))
        : Amounts.None;

    public override Rates Rates(DiscreteFlow flow) => new()
    {
        SpeciesDiffusion = Diffusion.DecayRate(
            flow, Diffusion.OnFaces(flow, Coefficient(flow)) / flow.Cell.StoredState.Density),
    };

    /// <summary>ρD.</summary>
    private static Expr Coefficient(DiscreteFlow flow) => flow.Cell.State[Symbols.Density * flow.Fluid.Diffusivity];

    private static Amounts WithEnthalpy(DiscreteFlow flow, Func<Expr, Expr> fluxOfFraction, Func<Expr, Expr> onFace)
    {
        var state = flow.Cell.State;
        Expr[] fluxes = [.. state.Composition.Select(fluxOfFraction)];
        var enthalpy = Dot(fluxes, flow.Properties.Slopes.Select(by => onFace(state[by.Enthalpy])));
        return Amounts.Of(flow.Species, fluxes).With(Field.Energy, enthalpy) + Tracers.OfDiffused(flow, fluxes);
    }
}
