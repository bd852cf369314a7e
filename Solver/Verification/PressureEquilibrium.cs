using ClusterFlow.Solver.Structures;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Verification;

/// <summary>
/// Whether a flux keeps the pressure uniform while a density wave moves. For that, what it brings into a cell must lie
/// on the cell's isobar: F(ρe) − ρe v = α (F(ρ) − ρv), where α is ∂(ρe)/∂ρ at constant pressure. A mixture's
/// composition changes in the wave too, and each species adds such a term.
/// </summary>
internal sealed class PressureEquilibrium(Properties fluid, NumericalFlux flux)
{
    private const double Jump = 0.004;
    private const int MostStates = 200;

    private readonly Interpreter properties = new(
        [Symbols.Density, Symbols.Temperature, .. fluid.Fractions],
        [
            fluid.Pressure, fluid.PressureByTemperature, Symbols.Density * fluid.InternalEnergy,
            Symbols.Density * Symbols.Temperature * fluid.Cv, .. fluid.EnergyDensityAlongIsobar,
        ]);

    /// <summary>
    /// A finding if the flux does better than the residual of second order that any consistent flux has; else none.
    /// </summary>
    public Finding[] Findings(IEnumerable<double[]> states)
    {
        var residuals = states.Take(MostStates)
            .Select(z => (Whole: Residual(z, Jump), Half: Residual(z, Jump / 2))).ToList();
        double worst = residuals.Max(residual => residual.Whole);
        double order = residuals.Select(r => Math.Log2(r.Whole / r.Half)).Order().ElementAt(residuals.Count / 2);
        return worst <= FluxVerification.RoundOff
                ? [new("pressure equilibrium", true, worst, "largest relative residual")]
            : order > 2.5 ? [new("near pressure equilibrium", true, order, "order of the residual, where most have 2")]
            : [];
    }

    private double Residual(double[] state, double jump)
    {
        var (rho, T, Y) = (state[0], state[4], state[5..]);
        double[] left = properties.Evaluate([rho, T, .. Y]);
        var (p, energy, scale, slopes) = (left[0], left[2], left[3], left[4..]);
        var (otherRho, otherT, otherY) = (rho * (1 + jump), T, Array.ConvertAll(Y, fraction => fraction * (1 - jump)));
        for (int turn = 0; turn < 8; turn++)
        {
            double[] right = properties.Evaluate([otherRho, otherT, .. otherY]);
            otherT -= (right[0] - p) / right[1];
        }

        // At unit velocity, less the kinetic energy and the pressure's work.
        var passed = flux.Between([rho, 1, 0, 0, T, .. Y], [otherRho, 1, 0, 0, otherT, .. otherY]);
        double[] brought = [passed[0] - rho, .. Y.Select((fraction, k) => passed[5 + k] - rho * fraction)];
        double onIsobar = slopes.Zip(brought, (slope, amount) => slope * amount).Sum();
        return Math.Abs(passed[4] - passed[0] / 2 - p - energy - onIsobar) / scale;
    }
}
