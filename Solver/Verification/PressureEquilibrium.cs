using ClusterFlow.Solver.Structures;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Verification;

/// <summary>
/// Whether a flux keeps the pressure uniform while a density wave moves. For that, what it brings into a cell must lie
/// on the cell's isobar: F(ρe) − ρe v = α (F(ρ) − ρv), where α is ∂(ρe)/∂ρ at constant pressure.
/// </summary>
internal sealed class PressureEquilibrium(Properties fluid, NumericalFlux flux)
{
    private const double Jump = 0.004;
    private const int MostStates = 200;

    private readonly Interpreter properties = new(
        [Symbols.Density, Symbols.Temperature],
        [
            fluid.Pressure, fluid.PressureByTemperature, Symbols.Density * fluid.InternalEnergy,
            fluid.EnergyDensityAlongIsobar, Symbols.Density * Symbols.Temperature * fluid.Cv,
        ]);

    /// <summary>
    /// A finding if the flux does better than the residual of second order that any consistent flux has; else none.
    /// </summary>
    public Finding[] Findings(IEnumerable<double[]> states)
    {
        var residuals = states.Take(MostStates)
            .Select(z => (Whole: Residual(z[0], z[4], Jump), Half: Residual(z[0], z[4], Jump / 2))).ToList();
        double worst = residuals.Max(residual => residual.Whole);
        double order = residuals.Select(r => Math.Log2(r.Whole / r.Half)).Order().ElementAt(residuals.Count / 2);
        return worst <= FluxVerification.RoundOff
                ? [new("pressure equilibrium", true, worst, "largest relative residual")]
            : order > 2.5 ? [new("near pressure equilibrium", true, order, "order of the residual, where most have 2")]
            : [];
    }

    private double Residual(double rho, double T, double jump)
    {
        double[] left = properties.Evaluate(rho, T);
        var (p, energy, slope, scale) = (left[0], left[2], left[3], left[4]);
        var (otherRho, otherT) = (rho * (1 + jump), T);
        for (int turn = 0; turn < 8; turn++)
        {
            double[] right = properties.Evaluate(otherRho, otherT);
            otherT -= (right[0] - p) / right[1];
        }

        // At unit velocity, less the kinetic energy and the pressure's work.
        var passed = flux.Between([rho, 1, 0, 0, T], [otherRho, 1, 0, 0, otherT]);
        return Math.Abs(passed[^1] - passed[0] / 2 - p - energy - slope * (passed[0] - rho)) / scale;
    }
}
