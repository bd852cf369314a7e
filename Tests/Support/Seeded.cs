using CsCheck;

namespace ClusterFlow.Tests.Support;

/// <summary>Property tests that try the same inputs in every run.</summary>
internal static class Seeded
{
    private const int ShrinkingTrials = 2000;

    /// <summary>Fails with a small input for which the property is false or throws.</summary>
    public static void Holds<T>(this Gen<T> inputs, int trials, Func<T, bool> property)
    {
        // CsCheck seeds only the first trial of a sample, so each trial is a sample of its own.
        var seeds = new Random(1);
        for (int trial = 0; trial < trials; trial++)
        {
            string seed = new PCG(1, (ulong)seeds.NextInt64()).ToString();
            try
            {
                inputs.Sample(property, seed: seed, iter: 1, threads: 1);
            }
            catch (CsCheckException)
            {
                inputs.Sample(property, seed: seed, iter: ShrinkingTrials, threads: 1);
                throw;
            }
        }
    }
}
