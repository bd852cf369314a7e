using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;
using MathNet.Numerics.RootFinding;

namespace ClusterFlow.Tests.Boundaries;

[Parallelizable(ParallelScope.All)]
internal sealed class TranscriticalCouetteTests
{
    private const int Intervals = 384;

    [Test]
    public void TheFlowConvergesToTheSolutionOfItsOrdinaryDifferentialEquations()
    {
        (double Velocity, double Temperature) Errors(int cells)
        {
            using var flow = Flow.Of(
                "jobs/couette.json", $"grid.cells=[1,{cells}]", "define.H=5e-8", "time.end=8e-8").Finish();
            var exact = Shoot(flow, flow["pressure"].Average());
            double Error(string field, int k, double scale) => flow[field]
                .Select((value, i) => Math.Abs(value / scale - exact[(2 * i + 1) * Intervals / (2 * cells)][k])).Max();
            Assert.That(flow["density"].Max() / flow["density"].Min(), Is.GreaterThan(2));
            return (Error("velocity_x", 0, flow.Case.Defined("U")), Error("temperature", 1, 1));
        }

        var (coarse, fine) = (Errors(16), Errors(32));
        TestContext.Out.WriteLine($"{coarse} {fine}");
        Assert.That(fine.Velocity, Is.LessThan(coarse.Velocity / 3.5).And.LessThan(1e-3));
        Assert.That(fine.Temperature, Is.LessThan(coarse.Temperature / 3.5).And.LessThan(0.05));
    }

    /// <summary>u/U and T from μ u' = τ and κ T' + τ u = q, with the constants τ and q found by shooting.</summary>
    private static Vector<double>[] Shoot(Flow flow, double pressure)
    {
        var (H, U) = (flow.Case.Defined("H"), flow.Case.Defined("U"));
        Fluid fluid = flow.Case.Problem.Fluid;
        var properties = new Interpreter(
            [Symbols.Density, Symbols.Temperature], [fluid.Properties.Pressure, fluid.Viscosity, fluid.Conductivity]);
        Vector<double>[] Integrate(double[] constants) => RungeKutta.FourthOrder(
            Vector<double>.Build.Dense([0, flow.Case.Defined("T_cold")]), 0, H, Intervals + 1, (_, state) =>
            {
                var (tau, q) = (constants[0] * 4e-5 * U / H, constants[1] * 2 / H);
                double rho = Brent.FindRoot(r => properties.Evaluate(r, state[1])[0] / pressure - 1, 50, 1000, 1e-10);
                double[] at = properties.Evaluate(rho, state[1]);
                return Vector<double>.Build.Dense([tau / at[1] / U, (q - tau * U * state[0]) / at[2]]);
            });
        double[] Misses(double[] constants) =>
            Integrate(constants)[^1] is var end ? [end[0] - 1, end[1] / flow.Case.Defined("T_hot") - 1] : [];
        return Integrate(Broyden.FindRoot(Misses, [0.8, 1], 1e-10));
    }
}
