namespace ClusterFlow.Tests.Gpu.Simulator;

/// <summary>
/// A block's shared memory. Two threads that touch one double between two barriers are an error if either writes it,
/// in whichever order they happen to run.
/// </summary>
internal sealed class BlockMemory(int bytes)
{
    private const int Nobody = -1;
    private const int Several = -2;

    private readonly ulong[] words = new ulong[bytes / sizeof(double)];
    private readonly int[] writers = new int[bytes / sizeof(double)];
    private readonly int[] readers = new int[bytes / sizeof(double)];

    /// <summary>A new block finds NaN.</summary>
    public void Reset()
    {
        Array.Fill(words, ulong.MaxValue);
        PassBarrier();
    }

    public void PassBarrier()
    {
        Array.Fill(writers, Nobody);
        Array.Fill(readers, Nobody);
    }

    public ulong Load(ulong address, int thread)
    {
        int word = WordAt(address);
        Check(writers[word], thread, address);
        readers[word] = readers[word] == Nobody || readers[word] == thread ? thread : Several;
        return words[word];
    }

    public void Store(ulong address, int thread, ulong value)
    {
        int word = WordAt(address);
        Check(writers[word], thread, address);
        Check(readers[word], thread, address);
        (writers[word], words[word]) = (thread, value);
    }

    private static void Check(int earlier, int thread, ulong address)
    {
        if (earlier != Nobody && earlier != thread)
        {
            throw new InvalidOperationException($"a race in shared memory at {address:X}: a barrier is missing");
        }
    }

    private int WordAt(ulong address) => address < (ulong)bytes && address % sizeof(double) == 0
        ? (int)(address / sizeof(double))
        : throw new InvalidOperationException($"an illegal access to shared memory at {address:X}");
}
