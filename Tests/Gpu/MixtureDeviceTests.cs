using ClusterFlow.Tests.Gpu.Simulator;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Gpu;

/// <summary>Three species with every kind of end, stopped and resumed elsewhere, against one run on the CPU.</summary>
[Category("Long")]
internal sealed class MixtureDeviceTests
{
    [Test]
    public void ExecutedPtxGivesTheSameBits()
    {
        using var trial = new Trial(
            MixtureCase.Everything, "grid.cells=[7,6]", "output=null", """time={"end": 2e-6, "steps": 2}""");
        var straight = trial.Finish("straight", "--threads", "1");
        trial.Run(Executable.Alone.WithGpus(1), "moved", "--device", "cuda", "--stop-after", "1").Expect(75);
        var moved = trial.Finish("moved", "--resume", "--device", "cpu", "--threads", "1");
        Assert.That(moved.LastFields(), Is.EqualTo(straight.LastFields()));
    }

    [Test]
    public void OtherRanksAndVectorsGiveTheSameBits()
    {
        using var trial = new Trial(MixtureCase.Everything);
        var narrow = Executable.Under(MpiKind.OpenMpi, 4).With("DOTNET_EnableAVX512", "0");
        trial.Run(narrow, "relay", "--resume", "--stop-after", "4").Expect(75);
        RunAssert.SameResults(trial.Finish("whole", "--threads", "1"), trial.Finish("relay", "--resume"));
    }
}
