using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Thermodynamics;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.Thermodynamics;

/// <summary>
/// Seeded single-phase states: half over a model's whole range, from the triple point up, and half crowded around its
/// critical point, down to 1e-7 from it.
/// </summary>
internal sealed class StableStates
{
    private readonly Random random = new(6);
    private readonly Inversions inversions;
    private readonly CompiledFunction pressure;
    private readonly ValidRange range;
    private readonly double criticalTemperature;
    private readonly double criticalDensity;

    public StableStates(Properties fluid)
    {
        inversions = new Inversions(fluid);
        pressure = Compile(fluid.Pressure, fluid.PressureByDensity, fluid.Entropy);
        var (Tc, pc) = (fluid.Substance.CriticalTemperature, fluid.Substance.CriticalPressure);
        range = fluid.Equation.Range ?? new("", 0.4 * Tc, 10 * Tc, 100 * pc);
        if (fluid.Equation is KunzWagner && fluid.Substance == Substance.CarbonDioxide)
        {
            // GERG-2008 states one range for all its substances, though CO2 is solid in much of it.
            range = range with { MinTemperature = 216.592 };
        }

        (criticalTemperature, criticalDensity) = (Tc, fluid.Substance.CriticalDensity);
        for (var (low, high) = (0.9 * Tc, inversions.Isotherms.MonotoneAbove); high - low > 1e-9 * Tc;)
        {
            criticalTemperature = (low + high) / 2;
            double? unstable = inversions.Isotherms.UnstableDensity(criticalTemperature, 4096);
            (low, high) = unstable is null ? (low, criticalTemperature) : (criticalTemperature, high);
            criticalDensity = unstable ?? criticalDensity;
        }
    }

    public (double[] Density, double[] Temperature) Next()
    {
        var states = new List<(double Density, double Temperature)>();
        while (states.Count < RootSearch.Batch)
        {
            bool near = random.Next(2) == 0;
            double T = near
                ? criticalTemperature * (1 + Offset(1e-7, 0.1))
                : Geometric(range.MinTemperature, range.MaxTemperature);
            var dome = Saturation.At(inversions, T);
            for (int k = 0; k < 32; k++)
            {
                double rho = near ? criticalDensity * (1 + Offset(1e-4, 0.9)) : Anywhere(dome);
                if (!(rho > dome?.VapourDensity && rho < dome?.LiquidDensity) && IsInRange(rho, T))
                {
                    states.Add((rho, T));
                }
            }
        }

        var batch = states.Take(RootSearch.Batch).ToList();
        return ([.. batch.Select(state => state.Density)], [.. batch.Select(state => state.Temperature)]);
    }

    private double Anywhere(Saturation? dome) => (dome, random.Next(2)) switch
    {
        (null, 0) => criticalDensity * Geometric(1e-6, 1),
        (null, _) => criticalDensity * Geometric(0.5, 4),
        (_, 0) => dome.VapourDensity / (1 + Geometric(1e-6, 1e3)),
        _ => dome.LiquidDensity * (1 + Geometric(1e-6, 0.5)),
    };

    private bool IsInRange(double rho, double T) => T >= range.MinTemperature && T <= range.MaxTemperature
        && pressure.Evaluate(rho, T) is [> 0 and var p, > 0, not double.NaN] && p < range.MaxPressure;

    private double Offset(double least, double most) => (2 * random.Next(2) - 1) * Geometric(least, most);

    private double Geometric(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
}
