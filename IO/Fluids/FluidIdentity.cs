using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Fluids;

/// <summary>
/// Tells fluids apart by their properties at a few states. The text of a case would not do: the same fluid has many
/// spellings, and the same text means another fluid when a definition or a file changes.
/// </summary>
internal static class FluidIdentity
{
    /// <summary>Leaves room for another release to round differently.</summary>
    private const double Tolerance = 1e-10;

    private const int StateColumns = 2;
    private const int ThermodynamicColumns = 2;

    private static readonly string[] Quantities =
        ["pressure", "internal energy", "viscosity", "bulk viscosity", "conductivity"];

    private static readonly (double Density, double Temperature)[] Factors = [(1, 1), (0.5, 1.25), (1.125, 1.5)];

    // Times the critical values. Some terms of reference equations matter only near that point, or in the cold.
    private static readonly (double Density, double Temperature)[] Reduced = [(0.02, 0.8), (1.1, 1.01), (2.6, 0.8)];

    /// <summary>Rows of density, temperature and the quantities, near a state of the flow and at fixed ones.</summary>
    public static double[] Sample(Fluid fluid, double density, double temperature)
    {
        var properties = PropertiesOf(fluid);
        var (rhoC, Tc) = (fluid.Properties.Substance.CriticalDensity, fluid.Properties.Substance.CriticalTemperature);
        return [.. Factors
            .Select(factor => new[] { factor.Density * density, factor.Temperature * temperature })
            .Concat(Reduced.Select(factor => new[] { factor.Density * rhoC, factor.Temperature * Tc }))
            .SelectMany(state => state.Concat(properties.Evaluate(state)))];
    }

    /// <summary>The first way in which a fluid differs from the sampled one, or null if there is none.</summary>
    public static string? Difference(double[] sample, Fluid fluid, bool withTransport)
    {
        var properties = PropertiesOf(fluid);
        foreach (double[] row in sample.Chunk(StateColumns + Quantities.Length))
        {
            double[] values = properties.Evaluate(row.AsSpan(0, StateColumns));
            for (int i = 0; i < (withTransport ? values.Length : ThermodynamicColumns); i++)
            {
                double stored = row[StateColumns + i];
                if (!stored.Equals(values[i]) && !(Math.Abs(values[i] - stored) <= Tolerance * Math.Abs(stored)))
                {
                    return $"at {row[0]:G6} kg/m³ and {row[1]:G6} K the {Quantities[i]} is {stored:G11} in the " +
                        $"checkpoint and {values[i]:G11} in the case";
                }
            }
        }

        return null;
    }

    /// <summary>A mixture is taken with another share of each species, so that their order shows too.</summary>
    private static Interpreter PropertiesOf(Fluid fluid)
    {
        int count = fluid.Properties.Fractions.Count;
        Expr[] composition = [.. Enumerable.Range(1, count).Select(k => (Expr)(2.0 * k / ((count + 1) * (count + 2))))];
        Expr[] quantities =
        [
            fluid.Properties.Pressure, fluid.Properties.InternalEnergy,
            fluid.Viscosity, fluid.BulkViscosity, fluid.Conductivity,
        ];
        return new([Symbols.Density, Symbols.Temperature], [.. quantities.Select(value => value.With(composition))]);
    }
}
