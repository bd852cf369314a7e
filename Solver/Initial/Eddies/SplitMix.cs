namespace ClusterFlow.Solver.Initial.Eddies;

/// <summary>SplitMix64: a stream of random numbers that can be entered at any place.</summary>
internal struct SplitMix(long seed, long place)
{
    private const ulong Stride = 0x9E3779B97F4A7C15;

    private ulong state = Scramble((ulong)seed) + (ulong)place * Stride;

    /// <summary>A stream of its own, chosen by the next number of this one.</summary>
    public readonly SplitMix Branch(long place) => new((long)state, place);

    /// <summary>Uniform in [−1, 1).</summary>
    public double Next()
    {
        ulong bits = Scramble(state);
        state += Stride;
        return ((long)bits >> 11) / (double)(1L << 52);
    }

    private static ulong Scramble(ulong bits)
    {
        bits += Stride;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
