using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Verification;

/// <summary>Seeded pairs of states of the <see cref="EulerEquations"/>, on which to try a flux.</summary>
internal sealed class StatePairs(Properties fluid, int seed = 1)
{
    private readonly Random random = new(seed);
    private readonly Inversions inversions = new(fluid);
    private readonly Interpreter properties =
        new([Symbols.Density, Symbols.Temperature], [fluid.SoundSpeed, fluid.Pressure, fluid.Cv, fluid.Entropy]);

    /// <summary>States from 0.2 to 1.8 ρc and from 1.01 to 1.5 Tc, where real gases are least ideal.</summary>
    public IEnumerable<(double Density, double Temperature)> Transcritical(int count) =>
        Enumerable.Range(0, count).Select(_ => (
            Uniform(0.2, 1.8) * fluid.Substance.CriticalDensity,
            (1 + 0.01 * Math.Pow(50, Uniform(0, 1))) * fluid.Substance.CriticalTemperature));

    /// <summary>
    /// A pair at each state, with velocities up to half the speed of sound and every mix of jumps from none to 10%.
    /// Pairs that span anything but stable states are left out.
    /// </summary>
    public List<(double[] Left, double[] Right)> Around(IEnumerable<(double Density, double Temperature)> states)
    {
        var pairs = new List<(double[], double[])>();
        foreach (var (rho1, T1) in states)
        {
            var (rho2, T2) = (rho1 * (1 + Jump()), T1 * (1 + Jump()));
            if (IsStable(rho1, T1) && IsStable(rho1, T2) && IsStable(rho2, T1) && IsStable(rho2, T2))
            {
                pairs.Add((Moving(rho1, T1), Moving(rho2, T2)));
            }
        }

        return pairs;
    }

    private double[] Moving(double rho, double T)
    {
        double c = properties.Evaluate(rho, T)[0];
        return [rho, .. Enumerable.Range(0, 3).Select(_ => Uniform(-0.5, 0.5) * c), T];
    }

    private bool IsStable(double rho, double T) =>
        properties.Evaluate(rho, T) is [> 0, > 0, > 0, not double.NaN] && inversions.PhaseOf(rho, T) == Phase.Stable;

    // Most fall among the sizes at which switches act and truncation errors show.
    private double Jump() => (random.Next(2) * 2 - 1) * random.Next(8) switch
    {
        0 => 0,
        1 => Math.Pow(10, Uniform(-15, -8)),
        _ => Math.Pow(10, Uniform(-8, -1)),
    };

    private double Uniform(double low, double high) => low + (high - low) * random.NextDouble();
}
