using System.Runtime.InteropServices;
using ClusterFlow.Decomposition;
using ClusterFlow.Decomposition.Mpi;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Decomposition;

/// <summary>One contract, for the single process and for both MPI families.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed unsafe class CommunicatorTests
{
    [Test]
    public void ASingleProcessKeepsTheContract() =>
        Executable.Alone.RunOnRanks(KeepsTheContract, $"{nameof(SingleProcess)} 1");

    [TestCase(MpiKind.OpenMpi, nameof(OpenMpiCommunicator))]
    [TestCase(MpiKind.Mpich, nameof(MpichCommunicator))]
    public void MpiKeepsTheContract(MpiKind mpi, string type) =>
        Executable.Under(mpi, 3).RunOnRanks(KeepsTheContract, $"{type} 3");

    [Test]
    [Category("Long")]
    [NonParallelizable]
    public void ATransferMayPassTwoGigabytes([Values] MpiKind mpi) =>
        Executable.Under(mpi, 2).RunOnRanks(TransfersMoreThanTwoGigabytes);

    [TestCase("", null, 0)]
    [TestCase("SLURM_NTASKS=4 SLURM_PROCID=0", null, 0)]
    [TestCase("OMPI_COMM_WORLD_SIZE=8 SLURM_STEP_NUM_TASKS=2", "OpenMpi", 8)]
    [TestCase("PMI_SIZE=8 SLURM_STEP_NUM_TASKS=2", "Mpich", 8)]
    [TestCase("SLURM_STEP_NUM_TASKS=4 PMIX_RANK=3", "OpenMpi", 4)]
    [TestCase("SLURM_STEP_NUM_TASKS=4 PMI_RANK=3", "Mpich", 4)]
    [TestCase("SLURM_STEP_NUM_TASKS=4", null, 4)]
    [TestCase("PMI_SIZE=8 CLUSTERFLOW_MPI=none", null, 0)]
    public void TheLauncherIsKnownByItsVariables(string variables, string? family, int size)
    {
        var launcher = Launcher.Detect(name => variables.Split(' ').Select(variable => variable.Split('='))
            .FirstOrDefault(variable => variable[0] == name)?[1]);
        Assert.That((launcher?.Family?.ToString(), launcher?.Size ?? 0), Is.EqualTo((family, size)));
    }

    private static void KeepsTheContract(ICommunicator ranks, string expected)
    {
        var (rank, size) = (ranks.Rank, ranks.Size);
        Assert.That($"{ranks.GetType().Name} {size}", Is.EqualTo(expected));
        Assert.That((ranks.LocalRank, ranks.LocalSize), Is.EqualTo((rank, size)));
        Assert.That(() => ranks.IsCudaAware, Throws.Nothing);

        long[] sums = [rank + 1, -(1L << 60) + rank];
        ranks.Sum(sums);
        Assert.That(sums, Is.EqualTo(new[] { size * (size + 1) / 2, -(1L << 60) * size + size * (size - 1) / 2 }));
        long[] maxima = [(1L << 40) + rank, -rank, -rank - (1L << 40)];
        ranks.Max(maxima);
        Assert.That(maxima, Is.EqualTo(new[] { (1L << 40) + size - 1, 0, -(1L << 40) }));
        Assert.That(ranks.Max(rank == size / 2 ? double.NaN : double.PositiveInfinity), Is.NaN);
        Assert.That(ranks.Broadcast($"ρ from {rank}", root: size - 1), Is.EqualTo($"ρ from {size - 1}"));
        Assert.That(
            () => ranks.SetUp(() => rank == size - 1 ? throw new SetupException("the last") : 0),
            Throws.TypeOf<SetupException>().With.Message.EqualTo("the last"));

        double* buffers = stackalloc double[4];
        PassRound(ranks, buffers, 0);
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        bool isRight = true;
        for (int round = 1; round <= 200; round++)
        {
            isRight &= PassRound(ranks, buffers, round);
        }

        Assert.That((isRight, GC.GetAllocatedBytesForCurrentThread() - allocated), Is.EqualTo((true, 0L)));
    }

    /// <summary>
    /// Sends two messages round a ring, with the receives in the other order and a reduction meanwhile.
    /// </summary>
    private static bool PassRound(ICommunicator ranks, double* buffers, int round)
    {
        var (next, previous) = ((ranks.Rank + 1) % ranks.Size, (ranks.Rank + ranks.Size - 1) % ranks.Size);
        if (ranks.Size > 1)
        {
            (buffers[0], buffers[1]) = (ranks.Rank + 0.5, round);
            ranks.StartReceive((nint)(buffers + 3), 1, previous, tag: 1);
            ranks.StartReceive((nint)(buffers + 2), 1, previous, tag: 0);
            ranks.StartSend((nint)buffers, 1, next, tag: 0);
            ranks.StartSend((nint)(buffers + 1), 1, next, tag: 1);
        }

        ranks.Progress();
        long largest = ranks.Max((long)round + ranks.Rank);
        ranks.WaitAll();
        return largest == round + ranks.Size - 1
            && (ranks.Size == 1 || (buffers[2] == previous + 0.5 && buffers[3] == round));
    }

    private static void TransfersMoreThanTwoGigabytes(ICommunicator ranks, string _)
    {
        const long count = (1L << 28) + 1001;
        long[] marks = [0, (1L << 27) - 1, 1L << 27, (1L << 28) - 1, 1L << 28, count - 1];
        double* values = (double*)NativeMemory.AllocZeroed((nuint)(count + 1), sizeof(double));
        if (ranks.Rank == 0)
        {
            Array.ForEach([.. marks, count], mark => values[mark] = mark + 1);
            ranks.StartSend((nint)values, count, rank: 1, tag: 7);
            ranks.WaitAll();
            return;
        }

        ranks.StartReceive((nint)values, count, rank: 0, tag: 7);
        ranks.WaitAll();
        Assert.That(marks.Select(mark => values[mark]), Is.EqualTo(marks.Select(mark => mark + 1.0)));
        Assert.That(values[count], Is.Zero);
    }
}
