using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Verification;

/// <summary>
/// Seeded pairs of states of the <see cref="EulerEquations"/>, on which to try a flux. They are made from states at
/// rest, each of which is ρ, T and any composition.
/// </summary>
internal sealed class StatePairs(Properties fluid, int seed = 1)
{
    /// <summary>A species with less of the mass may jump by a large factor.</summary>
    private const double Trace = 1e-4;

    private readonly Random random = new(seed);
    private readonly Inversions inversions = new(fluid);

    private readonly Interpreter properties = new(
        [Symbols.Density, Symbols.Temperature, .. fluid.Fractions],
        [fluid.SoundSpeed, fluid.Pressure, fluid.Cv, fluid.Entropy]);

    /// <summary>
    /// States from 0.2 to 1.8 ρc and from 1.01 to 1.5 Tc, where real gases are least ideal. A mixture has any
    /// composition, with traces and absent species too, and its Tc is the highest of its species.
    /// </summary>
    public IEnumerable<double[]> Transcritical(int count)
    {
        var criticalDensity = new Interpreter(
            fluid.Fractions, [fluid.Mixture?.PseudoCriticalDensity ?? fluid.Substance.CriticalDensity]);
        for (int k = 0; k < count; k++)
        {
            double[] Y = fluid.Fractions.Count == 0 ? [] : Shares([.. fluid.Mixture!.Species.Select(_ => Amount())]);
            yield return
            [
                Uniform(0.2, 1.8) * criticalDensity.Evaluate(Y)[0],
                (1 + 0.01 * Math.Pow(50, Uniform(0, 1))) * fluid.Substance.CriticalTemperature,
                .. Y,
            ];
        }
    }

    /// <summary>
    /// A pair at each state, with velocities up to half the speed of sound and every mix of jumps from none to 10%.
    /// Pairs that span anything but stable states are left out.
    /// </summary>
    public List<(double[] Left, double[] Right)> Around(IEnumerable<double[]> states)
    {
        var pairs = new List<(double[] Left, double[] Right, double[][] Corners)>();
        foreach (double[] left in states)
        {
            double[] right = [left[0] * (1 + Jump()), left[1] * (1 + Jump()), .. Nearby(left[2..])];
            double[][] corners = [left, right, [left[0], right[1], .. left[2..]], [right[0], left[1], .. right[2..]]];
            if (corners.All(IsStable))
            {
                pairs.Add((Moving(left), Moving(right), corners));
            }
        }

        HashSet<double[]> split =
            fluid.Fractions.Count == 0 ? [] : [.. new PhaseSplit(fluid).Among(pairs.SelectMany(pair => pair.Corners))];
        return [.. pairs.Where(pair => !split.Overlaps(pair.Corners)).Select(pair => (pair.Left, pair.Right))];
    }

    private static double[] Shares(double[] amounts) =>
        [.. amounts.SkipLast(1).Select(amount => amount == 0 ? 0 : amount / amounts.Sum())];

    private double[] Moving(double[] state)
    {
        double c = properties.Evaluate(state)[0];
        return [state[0], .. Enumerable.Range(0, 3).Select(_ => Uniform(-0.5, 0.5) * c), .. state[1..]];
    }

    private bool IsStable(double[] state)
    {
        inversions.Compose([.. state[2..].Select(fraction => new[] { fraction })], 1);
        return properties.Evaluate(state) is [> 0, > 0, > 0, not double.NaN]
            && inversions.PhaseOf(state[0], state[1]) == Phase.Stable;
    }

    private double Amount() => random.Next(8) switch
    {
        0 => 0,
        1 => Math.Pow(10, Uniform(-15, -3)),
        _ => Uniform(0, 1),
    };

    private double[] Nearby(double[] Y) => Y.Length == 0 ? Y : Shares(
    [
        .. Y.Append(1 - Y.Sum()).Select(fraction =>
            fraction < Trace && random.Next(2) == 0 ? Trace * Amount() : fraction * (1 + Jump())),
    ]);

    // Most fall among the sizes at which switches act and truncation errors show.
    private double Jump() => (random.Next(2) * 2 - 1) * random.Next(8) switch
    {
        0 => 0,
        1 => Math.Pow(10, Uniform(-15, -8)),
        _ => Math.Pow(10, Uniform(-8, -1)),
    };

    private double Uniform(double low, double high) => low + (high - low) * random.NextDouble();
}
