using ClusterFlow.Solver.Diagnostics;

namespace ClusterFlow.Cli.Running;

/// <summary>Notices that entropy falls in a flow that nothing cools or drains, which only an error can do.</summary>
/// <param name="gasConstant">The scale of the entropy per kilogram.</param>
internal sealed class EntropyWatch(double gasConstant)
{
    /// <summary>A fall of less than this share of the entropy, or of its scale, may be round-off.</summary>
    private const double RoundOff = 1e-10;

    /// <summary>
    /// A fall ΔS turns the heat T ΔS into motion. The integrator's error at a stable step stays below this share of the
    /// kinetic energy.
    /// </summary>
    private const double IntegratorError = 0.01;

    private double highest = double.NegativeInfinity;
    private double mostKineticEnergy;
    private double madeSinceHighest;
    private (double Time, double Rate)? last;

    /// <summary>From the highest entropy so far, in J/K; 0 until that is more than the errors allow.</summary>
    public double Fall { get; private set; }

    /// <summary>Whether the semi-discrete rate accounts for most of the fall, so that no step would cure it.</summary>
    public bool IsInSpace { get; private set; }

    public void Observe(double time, Measurement row)
    {
        var (entropy, rate) = (row["entropy"], row["entropy_rate"]);
        madeSinceHighest += last is var (before, earlier) ? (time - before) * (earlier + rate) / 2 : 0;
        last = (time, rate);
        mostKineticEnergy = Math.Max(mostKineticEnergy, row["kinetic_energy"]);
        if (entropy >= highest)
        {
            (highest, madeSinceHighest) = (entropy, 0);
        }

        double fall = highest - entropy;
        bool isInSpace = madeSinceHighest < -fall / 2;
        if (fall > RoundOff * (Math.Abs(entropy) + row["mass"] * gasConstant)
            && (isInSpace || fall * row["temperature_min"] > IntegratorError * mostKineticEnergy))
        {
            (Fall, IsInSpace) = (fall, isInSpace);
        }
    }
}
