using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Deployment;

/// <summary>
/// run-until-done.sh with the real program, under a launcher that reports 0 whatever happens, as MPICH's may after a
/// stop. slurm.sh has the checks that need a real Slurm.
/// </summary>
internal sealed class JobScriptTests
{
    [Test]
    public void TheSummaryDecidesWhetherAJobIsRequeued()
    {
        using var folder = new TempFolder();
        StandIn(folder, "srun", """
            while [ "${1#--}" != "$1" ]; do shift; done
            [ "$2" = doctor ] && echo "$*" || "$@"
            exit 0
            """);
        StandIn(folder, "squeue", "echo 1-00:08:09");
        StandIn(folder, "scontrol", "echo scontrol \"$@\"");
        var job = (Executable.Alone with { Program = Repository.PathOf("jobs/run-until-done.sh") })
            .In(folder.Path)
            .With("PATH", $"{folder.Path}:{Environment.GetEnvironmentVariable("PATH")}")
            .With("SLURM_JOB_ID", "7")
            .With("CLUSTERFLOW_SITE", "/dev/null")
            .With("CLUSTERFLOW_PROGRAM", Executable.Path);
        string[] arguments = ["cuda", "--output", "my run", Trial.Lopsided, "--device=cpu", "--exchange", "staged"];

        string stopped = job.Run([.. arguments, "--stop-after", "20"]).Expect(0).Output;
        Assert.That(stopped, Does.Contain("doctor --device cpu --exchange staged").And.Contain("a new run"));
        Assert.That(stopped, Does.Contain("scontrol requeue 7"));
        Assert.That(File.ReadAllText(folder["my run/run.log"]), Does.Contain("--wall-time 1447:09"));

        // The summary still says "stopped", but it is not this part's.
        var refused = job.Run([.. arguments, "--no-such-option"]).Expect(1);
        var idle = job.Run([.. arguments, "--stop-after", "0"]).Expect(75);
        var finished = job.Run(arguments).Expect(0);
        Assert.That(idle.Error, Does.Contain("took no step").And.Contain(@"--output my\ run"));
        Assert.That(refused.Output + idle.Output + finished.Output, Does.Not.Match("scontrol|a new run"));
        Assert.That(new RunFolder(folder["my run"]).Summary.GetProperty("status").GetString(), Is.EqualTo("finished"));
    }

    private static void StandIn(TempFolder folder, string command, string script)
    {
        File.WriteAllText(folder[command], $"#!/bin/sh\n{script}\n");
        ChildProcess.Run("chmod", "+x", folder[command]).Expect(0);
    }
}
