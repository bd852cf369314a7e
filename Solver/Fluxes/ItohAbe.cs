using ClusterFlow.Solver.Structures;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fluxes;

/// <summary>
/// The symmetrised gradient of Itoh and Abe (1988, doi:10.1016/0021-9991(88)90132-5): differences along the edges of
/// the rectangle that two states span in (ρ, β). It keeps the density mean positive. The states are two corners of the
/// rectangle; at the other two, Σ fₖ(ρ) hₖ(T) only pairs up factors that each cell has computed already.
/// </summary>
/// <param name="Switch">The relative jump below which a difference quotient gives way to its limit.</param>
internal sealed record ItohAbe(double Switch = GradientSwitch.CubeRootOfEpsilon) : IThermodynamicGradient
{
    /// <summary>
    /// Whether the density mean is kept between the two densities. Only an isotherm that is unstable between them can
    /// put it outside, and there the flux then gives up conserving entropy.
    /// </summary>
    public bool IsBounded { get; init; }

    public (Expr Density, Expr Energy) Means(Properties fluid, FlowState left, FlowState right)
    {
        if (fluid.Fractions.Count > 0)
        {
            var means = new MixtureMeans(fluid, left, right, Switch);
            return (means.Density, means.Energy);
        }

        var (rho1, T1, rho2, T2) = (left.Density, left.Temperature, right.Density, right.Temperature);
        var rho = Symbols.Density;

        // With a = A/RT and z = ρ ∂a/∂ρ, pβ/R is ρz and gβ/R is a + z. Summed over two opposite edges, the difference
        // in ρ is diagonal + cross, and that in β is diagonal − cross. A part in one variable adds to its own alone.
        var zMixed = fluid.MixedPart.ScaledDerivative(rho);
        var zDensity = fluid.DensityPart.ScaledDerivative(rho);
        var (pDiagonal, pCross) = Jumps(rho * zMixed);
        var (gDiagonal, gCross) = Jumps(fluid.MixedPart + zMixed);
        var pAlongRho = pDiagonal + pCross + 2 * Jump(rho * zDensity);
        var gAlongRho = gDiagonal + gCross + 2 * Jump(fluid.DensityPart + zDensity);
        var density = If(Abs(rho2 - rho1) <= Switch * (0.5 * (rho1 + rho2)), Mean(rho1, rho2), pAlongRho / gAlongRho);
        density = IsBounded ? Min(Max(density, Min(rho1, rho2)), Max(rho1, rho2)) : density;

        // Written over one denominator, with Δβ = (T₁ − T₂)/(T₁ T₂), to need one division.
        double halfR = fluid.Substance.GasConstant / 2;
        var gAlongBeta = gDiagonal - gCross + 2 * Jump(fluid.TemperaturePart);
        var quotient = halfR * (T1 * T2) * (density * gAlongBeta - (pDiagonal - pCross));

        // At equal temperatures the quotients become ∂(gβ)/∂β and ∂(pβ)/∂β, averaged over the two states.
        var gSlope = fluid.EnergyDensityByDensity;
        var pSlope = -2 * halfR * (rho * Symbols.Temperature * zMixed.ScaledDerivative(Symbols.Temperature));
        var limit = density * (left[gSlope] + right[gSlope]) - (left[pSlope] + right[pSlope]);
        var isothermal = Abs(T1 - T2) <= Switch * (0.5 * (T1 + T2));
        return (density, If(isothermal, limit, quotient) / (density * If(isothermal, 2, T1 - T2)));

        Expr Jump(Expr f) => right[f] - left[f];

        // Between the two states, and between the other two corners.
        (Expr Diagonal, Expr Cross) Jumps(Expr f) => (Jump(f), f.Of(rho2, T1) - f.Of(rho1, T2));
    }
}
