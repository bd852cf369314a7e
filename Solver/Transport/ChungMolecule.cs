using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Transport;

/// <summary>What <see cref="Chung"/>'s models know of a fluid. For a mixture it depends on the composition.</summary>
/// <param name="MolarMass">In kg/mol.</param>
/// <param name="CriticalTemperature">In K.</param>
/// <param name="CriticalVolume">In cm³/mol.</param>
/// <param name="CriticalDensity">In kg/m³.</param>
/// <param name="AcentricFactor">ω.</param>
/// <param name="Polarity">The reduced dipole moment to the fourth.</param>
/// <param name="Association">κ.</param>
internal sealed record ChungMolecule(
    Expr MolarMass,
    Expr CriticalTemperature,
    Expr CriticalVolume,
    Expr CriticalDensity,
    Expr AcentricFactor,
    Expr Polarity,
    Expr Association)
{
    /// <summary>Reduces a dipole moment in debye by √(Vc Tc).</summary>
    private const double DipoleScale = 131.3;

    public static ChungMolecule Of(Properties fluid) =>
        fluid.Mixture is { } mixture ? Of(mixture) : Of(fluid.Substance);

    public static ChungMolecule Of(Substance s) => new(
        s.MolarMass,
        s.CriticalTemperature,
        Volume(s),
        s.CriticalDensity,
        s.AcentricFactor,
        Math.Pow(DipoleScale * s.DipoleMoment / Math.Sqrt(Volume(s) * s.CriticalTemperature), 4),
        s.Association);

    /// <summary>
    /// The mixing rules of Chung et al., with both binary parameters at 1. Pairs then take geometric means, so that all
    /// double sums but the molar mass's are squares of single ones. σ³ goes as Vc, and ε as Tc.
    /// </summary>
    private static ChungMolecule Of(Mixture mixture)
    {
        var size = mixture.ByMoles(s => Math.Sqrt(Volume(s)));
        var depth = mixture.ByMoles(s => Math.Sqrt(Volume(s) * s.CriticalTemperature));
        var dipole = mixture.ByMoles(
            s => Math.Pow(DipoleScale * s.DipoleMoment, 2) / Math.Sqrt(Volume(s) * s.CriticalTemperature));
        var (Vc, Tc) = (Square(size), Square(depth * (1 / size)));
        var weighted = Dot(mixture.MoleFractions, mixture.Species.Select(one => mixture.ByMoles(s =>
            Math.Sqrt(s.CriticalTemperature * one.Substance.CriticalTemperature)
            * Math.Cbrt(Volume(s) * Volume(one.Substance))
            * Math.Sqrt(2 / (1 / s.MolarMass + 1 / one.Substance.MolarMass)))));
        return new(
            Square(weighted / (Tc * Pow(Vc, 2.0 / 3))),
            Tc,
            Vc,
            1e6 * mixture.ByMoles(s => s.MolarMass) * Square(1 / size),
            mixture.ByMoles(s => s.AcentricFactor * Math.Sqrt(Volume(s))) * (1 / size),
            Square(dipole / depth),
            Square(mixture.ByMoles(s => Math.Sqrt(s.Association))));
    }

    private static double Volume(Substance s) => 1e6 * s.MolarMass / s.CriticalDensity;
}
