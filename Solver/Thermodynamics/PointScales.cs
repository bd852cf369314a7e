using ClusterFlow.Solver.Kernels.Cpu;

namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>The composition of each point of a search, and the constants that go with it.</summary>
internal sealed class PointScales
{
    private readonly CompiledFunction? constants;

    public PointScales(Properties fluid)
    {
        static double[] Filled(double value) => [.. Enumerable.Repeat(value, RootSearch.Batch)];
        Fractions = [.. fluid.Fractions.Select(_ => Filled(0))];
        GasConstant = Filled(fluid.Substance.GasConstant);
        CriticalDensity = Filled(fluid.Substance.CriticalDensity);
        CriticalTemperature = Filled(fluid.Substance.CriticalTemperature);
        constants = fluid is { Mixture: { } mixture, Fractions.Count: > 0 }
            ? new(
                fluid.Fractions,
                [mixture.GasConstant, mixture.PseudoCriticalDensity, mixture.PseudoCriticalTemperature])
            : null;
    }

    /// <summary>For each of the composition's variables.</summary>
    public double[][] Fractions { get; }

    public double[] GasConstant { get; }

    public double[] CriticalDensity { get; }

    public double[] CriticalTemperature { get; }

    public void Take(double[][] fractions, int count)
    {
        for (int k = 0; k < Fractions.Length; k++)
        {
            Array.Copy(fractions[k], Fractions[k], count);
        }

        constants?.Evaluate(Fractions, [GasConstant, CriticalDensity, CriticalTemperature], count);
    }
}
