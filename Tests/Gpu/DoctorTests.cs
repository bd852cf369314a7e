using ClusterFlow.Tests.Gpu.Simulator;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Gpu;

internal sealed class DoctorTests
{
    [Test]
    public void ItPassesAloneAndLeavesNothingBehind()
    {
        using var folder = new TempFolder();
        string report = Executable.Alone.In(folder.Path).Run("doctor", "--device", "cpu").Expect(0).Output;
        Assert.That(Verdicts(report, "ok"), Is.SupersetOf(new[] { "MPI", "HDF5", "Device", "Small case", "Writing" }));
        Assert.That(Directory.GetFileSystemEntries(folder.Path), Is.Empty);
    }

    [Test]
    [Category("Long")]
    public void ItTriesEachRanksOwnGpuAndTheExchange()
    {
        using var folder = new TempFolder();
        string report = Executable.Under(MpiKind.OpenMpi, 2).WithGpus(4).In(folder.Path).Run("doctor").Expect(0).Output;
        Assert.That(report, Does.Contain("2 ranks on 1 node, not CUDA-aware"));
        Assert.That(report, Does.Match("Rank 1: .*GPU 1 of 4 visible"));
        Assert.That(Verdicts(report, "ok"), Is.SupersetOf(new[] { "Small case", "Staged exchange", "Writing" }));
        Assert.That(Verdicts(report, "note"), Is.EqualTo(new[] { "Direct exchange" }));
        Assert.That(Verdicts(report, "ok"), Does.Contain("Order 6"));
        string usage = $"{SimulatedDriver.Registers} registers and {SimulatedDriver.LocalBytes} bytes of local memory";
        Assert.That(report, Does.Match($"Kernel: +stage2: {usage} per thread, [1-9][0-9]+ bytes shared"));
        Assert.That(report, Does.Contain($"Fold: {usage} per thread, 0 bytes shared"));

        // Two sides of 514 x 514 cells, edges included, with five fields and the temperature.
        Assert.That(report, Does.Match(@"Bandwidth: .* ms \(.* GB/s\) for the main job's halo, 25.4 MB"));
    }

    [Test]
    public void SlurmsWarningOfTheTimeLimitDoesNotKillIt()
    {
        using var folder = new TempFolder();
        var logged = Executable.Alone.In(folder.Path) with { Prefix = ["sh", "-c", "exec \"$0\" \"$@\" > report"] };
        using var child = logged.Start("doctor", "--device", "cpu");
        child.WaitUntil(() => new FileInfo(folder["report"]) is { Exists: true, Length: > 0 });
        child.Signal(ChildProcess.UserSignal);
        child.Wait().Expect(0);
    }

    [Test]
    [Category("Ptx")]
    public void ItTriesBothExchangesOnIlgpuCpu([Values] MpiKind mpi)
    {
        using var folder = new TempFolder();
        var outcome = Executable.Under(mpi, 4).In(folder.Path).Run("doctor", "--device", "ilgpu-cpu").Expect(0);
        Assert.That(Verdicts(outcome.Output, "ok"), Is.SupersetOf(new[] { "Staged exchange", "Direct exchange" }));
    }

    [Test]
    public void ItNamesEveryFaultAndItsCure()
    {
        var outcome = Executable.Under(MpiKind.Mpich, 2).WithGpus(0).With("CLUSTERFLOW_HDF5", "no-such-library.so")
            .Run("doctor", "--device", "cuda").ExpectRefusal("libhdf5-mpich", "CUDA_VISIBLE_DEVICES");
        Assert.That(Verdicts(outcome.Output, "FAILED"), Is.EqualTo(new[] { "HDF5", "Device" }));
    }

    [Test]
    [Category("Long")]
    public void ItFindsAGpuThatComputesWronglyAndAMissingFolder()
    {
        using var folder = new TempFolder();
        var outcome = Executable.Alone.WithGpus(1).With(SimulatedDriver.Imprecise, "1")
            .Run("doctor", "--output", folder["missing"]).ExpectRefusal("differ from a plain CPU run", "--output");
        Assert.That(Verdicts(outcome.Output, "FAILED"), Is.EqualTo(new[] { "Small case", "Writing" }));
    }

    private static IEnumerable<string> Verdicts(string report, string verdict) => report.Split('\n')
        .Where(line => line.StartsWith(verdict, StringComparison.Ordinal))
        .Select(line => line[verdict.Length..].Split(':')[0].Trim());
}
