using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Kernels;

internal sealed class TileHeightTests
{
    private const long Megabyte = 1 << 20;

    [TestCase("32768K\n", "3\n", 16 * Megabyte)]
    [TestCase("16384K\n", "00000000,00000003,00000000,00000003\n", 4 * Megabyte)]
    [TestCase("", "", null)]
    public void AProcessorsShareIsTheCacheOverThoseWhoUseIt(string size, string mask, long? expected)
    {
        using var folder = new TempFolder();
        folder.Write("size", size);
        folder.Write("shared_cpu_map", mask);
        Assert.That(TileHeight.ReadShare(folder.Path), Is.EqualTo(expected));
    }

    [Test]
    public void ASystemThatDescribesNoCacheGivesNoShare()
    {
        using var folder = new TempFolder();
        Assert.That(TileHeight.ReadShare(folder["index3"]), Is.Null);
    }

    [TestCase(1 * Megabyte, 18)]
    [TestCase(4 * Megabyte, 32 - 6)]
    [TestCase(64 * Megabyte, 36)]
    [TestCase(null, 36)]
    public void ATileAndItsRimFillTheShareWithinLimits(long? share, int rows) =>
        Assert.That(TileHeight.Of(Megabyte / 8, rim: 6, share), Is.EqualTo(rows));
}
