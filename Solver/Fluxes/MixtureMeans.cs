using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fluxes;

/// <summary>
/// KEEP-DG's means for a mixture. With Φ = ρA/T as a function of the species' densities and β = 1/T, the jump is split
/// as by <see cref="ItohAbe"/>: all densities change at once, and then β. The mean densities lie on the line between
/// the two states, at the one share θ of the way that conserves entropy. For one species this is KEEP-DG itself.
/// </summary>
internal sealed class MixtureMeans
{
    /// <summary>Of ρR. An entropy residual that is larger is no round-off, however small the jump.</summary>
    private const double ResolvedResidual = 1e-13;

    private readonly Properties fluid;
    private readonly FlowState left;
    private readonly FlowState right;
    private readonly double limit;
    private readonly Expr share;

    /// <param name="fluid">A mixture.</param>
    /// <param name="left">One state.</param>
    /// <param name="right">The other.</param>
    /// <param name="limit">The relative jump below which a difference quotient gives way to its limit.</param>
    public MixtureMeans(Properties fluid, FlowState left, FlowState right, double limit)
    {
        (this.fluid, this.left, this.right, this.limit) = (fluid, left, right, limit);
        share = Share();
    }

    public Expr Density => OnLine(Symbols.Density);

    public IEnumerable<Expr> PartialDensities => fluid.Fractions.Select(Y => OnLine(Symbols.Density * Y));

    /// <summary>
    /// Per unit mass. ε̃ is the slope in β of Φ's tangent planes at the two states, both taken at the mean densities.
    /// At equal temperatures that is the mean of ρe's tangent planes.
    /// </summary>
    public Expr Energy
    {
        get
        {
            var (T1, T2) = (left.Temperature, right.Temperature);
            Expr Warming(FlowState state, Expr f) =>
                (state with { Temperature = T2 })[f] - (state with { Temperature = T1 })[f];
            var a = fluid.MixedPart;
            var ofResidual = Tangents(
                Warming, a, a.ScaledDerivative(Symbols.Density), fluid.Slopes.Select(by => by.Parts.Mixed));

            // This part is linear in the densities, and so its own tangent plane.
            var last = fluid.TemperaturePart.With([.. fluid.Fractions.Select(Expr (_) => 0)]);
            var ofIdealGas = Density * Warming(left, last)
                + Dot(PartialDensities, fluid.Slopes.Select(by => Warming(left, by.Parts.OfTemperature)));
            var quotient = fluid.Substance.GasConstant * (T1 * T2) * (0.5 * ofResidual + ofIdealGas);

            var atEqual = Tangents(
                (state, f) => state[f],
                fluid.InternalEnergy,
                fluid.InternalEnergy.ScaledDerivative(Symbols.Density),
                fluid.Slopes.Select(by => by.InternalEnergy));
            var isothermal = Abs(T1 - T2) <= limit * (0.5 * (T1 + T2));
            return If(isothermal, atEqual, quotient) / (Density * If(isothermal, 2, T1 - T2));
        }
    }

    private Expr DensityJump => right.Density - left.Density;

    private IEnumerable<Expr> FractionJumps => right.Composition.Zip(left.Composition, (Y2, Y1) => Y2 - Y1);

    private Expr OnLine(Expr density) => left[density] + share * (right[density] - left[density]);

    /// <summary>
    /// Each state lies above Φ's tangent plane at the other, and θ is the left one's part of the two heights. Both are
    /// positive wherever the mixture is stable along the line. Elsewhere θ is kept on it, and entropy is not conserved.
    /// </summary>
    private Expr Share()
    {
        // Over both temperatures.
        Expr Twice(FlowState state, FlowState other, Expr ofDensity, Expr mixed) =>
            state[2 * ofDensity + mixed] + (state with { Temperature = other.Temperature })[mixed];
        (Expr Value, Expr ByDensity, Expr ByComposition) At(FlowState state, FlowState other) => (
            Twice(state, other, fluid.DensityPart, fluid.MixedPart),
            Twice(
                state,
                other,
                fluid.DensityPart.ScaledDerivative(Symbols.Density),
                fluid.MixedPart.ScaledDerivative(Symbols.Density)),
            Dot(FractionJumps, fluid.Slopes.Select(by => Twice(state, other, by.Parts.OfDensity, by.Parts.Mixed))));
        var (first, second) = (At(left, right), At(right, left));
        var jump = second.Value - first.Value;
        var leftHeight = second.ByDensity * DensityJump - left.Density * (jump - second.ByComposition);
        var rightHeight = right.Density * (jump - first.ByComposition) - first.ByDensity * DensityJump;
        var (sum, difference) = (leftHeight + rightHeight, leftHeight - rightHeight);

        // The sum goes as the square of the jump. A trace can jump by a large factor while that stays small.
        var moles = Symbols.Density * (fluid.Mixture!.GasConstant / fluid.Substance.GasConstant);
        var size = Simplifier.Make(Op.Max, [Abs(sum), limit * limit / (2 * ResolvedResidual) * Abs(difference)]);
        return If(size <= limit * limit * (left[moles] + right[moles]), 0.5, Clamp(leftHeight / sum, 0, 1));
    }

    /// <summary>The sum of the tangent planes of ρf at the two states, at the mean densities.</summary>
    /// <param name="of">A value at a state.</param>
    /// <param name="f">Per unit mass.</param>
    /// <param name="byDensity">ρ ∂f/∂ρ.</param>
    /// <param name="byFractions">Each ∂f/∂Y.</param>
    private Expr Tangents(Func<FlowState, Expr, Expr> of, Expr f, Expr byDensity, IEnumerable<Expr> byFractions)
    {
        Expr Rise(FlowState state, FlowState other) => of(state, byDensity) * DensityJump
            + other.Density * Dot(FractionJumps, byFractions.Select(slope => of(state, slope)));
        return Density * (of(left, f) + of(right, f)) + share * Rise(left, right) + (share - 1) * Rise(right, left);
    }
}
