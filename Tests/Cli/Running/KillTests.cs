using System.Xml.Linq;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

/// <summary>SIGKILL at seeded moments of a run that spends nearly all of its time writing.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class KillTests
{
    [TestCase(null, 4)]
    [TestCase(MpiKind.OpenMpi, 2, Category = "Long")]
    public void AKilledRunResumesToTheSameBits(MpiKind? mpi, int kills) => KillRepeatedly(mpi, kills, seed: 0);

    [Test]
    [Category("Long")]
    public void FiftyKillsChangeNothing(
        [Values(null, MpiKind.OpenMpi, MpiKind.Mpich)] MpiKind? mpi, [Range(1, 5)] int seed) =>
        KillRepeatedly(mpi, kills: 10, seed);

    private static void KillRepeatedly(MpiKind? mpi, int kills, int seed)
    {
        using var trial = new Trial(
            Trial.Channel,
            "time.end=6e-3",
            "output.diagnostics={\"every_steps\": 1}",
            "output.snapshots.every_steps=3",
            "output.checkpoints={\"every_steps\": 2, \"keep\": 1}");
        var whole = trial.Finish("whole");
        var launch = Executable.Under(mpi, 2);
        var random = new Random(seed);

        // Whenever a run gets to its end despite the kills, another begins.
        for (int round = 0; kills > 0; round++)
        {
            var run = trial[$"killed {round}"];
            while (kills > 0 && TryKill(launch, trial.Arguments(run.Path, "--resume"), run, random))
            {
                kills--;
                AssertXdmfIsWhole(run);
            }

            RunAssert.SameResults(whole, trial.Finish(run.Path, "--resume"));
        }
    }

    /// <summary>
    /// The delay counts from the run's first write or from a checkpoint's, to suit a machine of any speed.
    /// </summary>
    private static bool TryKill(Executable launch, string[] arguments, RunFolder run, Random random)
    {
        var (watched, longestDelay) = random.Next(3) == 0 ? (run.Path, 300) : (run["checkpoints"], 60);
        var before = Directory.GetLastWriteTimeUtc(watched);
        using var child = launch.Start(arguments);
        child.WaitUntil(() => child.HasExited || Directory.GetLastWriteTimeUtc(watched) != before);
        Thread.Sleep(random.Next(longestDelay));
        child.Kill();

        var outcome = child.Wait();
        Assert.That(outcome.Error, Does.Not.Contain("damaged").And.Not.Contain("error: "));
        return outcome.Status != 0 && !outcome.Error.Contains("inished", StringComparison.Ordinal);
    }

    private static void AssertXdmfIsWhole(RunFolder run)
    {
        var items = Directory.GetFiles(run.Path, "*.xdmf")
            .SelectMany(path => XDocument.Load(path).Descendants("DataItem"));
        string[] files = [.. run.Snapshots, .. Directory.GetFiles(run.Path, "statistics.h5")];
        Assert.That(items.Select(item => run[item.Value.Split(':')[0]]).Distinct(), Is.SubsetOf(files));
    }
}
