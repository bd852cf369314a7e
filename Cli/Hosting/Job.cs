using ClusterFlow.Decomposition;
using ClusterFlow.Decomposition.Mpi;
using ClusterFlow.IO.Output;

namespace ClusterFlow.Cli.Hosting;

/// <summary>Does a command's work on all ranks, so that a fault on any of them ends all and is told once.</summary>
internal static class Job
{
    /// <summary>How long a rank with a fault that all should share waits for the others to end too.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static int Run(Func<ICommunicator, int> work)
    {
        var ranks = MpiLibrary.Connect();
        try
        {
            int status = work(ranks);
            ranks.Dispose();
            if (ranks is MpichCommunicator { Rank: 0 } && status == ExitStatus.Stopped)
            {
                OutlastOtherRanks(status);
            }

            return status;
        }
        catch (Exception error) when (ranks.Size == 1 || IsShared(error))
        {
            if (ranks.Rank == 0)
            {
                Faults.Print(error);
            }

            using var watchdog = new Timer(
                _ => Environment.Exit(Confess(ranks, error)), null, Patience, Timeout.InfiniteTimeSpan);
            ranks.Barrier();
            ranks.Dispose();
            return Faults.StatusOf(error);
        }
        catch (Exception error)
        {
            int status = Confess(ranks, error);
            ranks.Abort(status);
            return status;
        }
    }

    /// <summary>Whether an exception is of a kind that is thrown on all ranks together.</summary>
    public static bool IsShared(Exception error) =>
        error is SetupException or OutputException or RunFailedException;

    /// <summary>
    /// Once MPICH's mpiexec has passed on a signal, it reports status 0 unless it finds a rank already ended while it
    /// is still passing on output. A stopped run must not look finished.
    /// </summary>
    private static void OutlastOtherRanks(int status)
    {
        Thread.Sleep(500);
        Console.Error.WriteLine($"Exit status {status}.");
        Thread.Sleep(100);
    }

    private static int Confess(ICommunicator ranks, Exception error)
    {
        Console.Error.WriteLine($"error: on rank {ranks.Rank}: {Faults.Describe(error)}");

        // A launcher drops what it has not passed on by the time the job is aborted.
        Thread.Sleep(300);
        return Faults.StatusOf(error);
    }
}
