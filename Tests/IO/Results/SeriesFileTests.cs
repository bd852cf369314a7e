using ClusterFlow.IO.Results;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Results;

internal sealed class SeriesFileTests
{
    private const string Whole = "step,a\n0,0.1\n10,-1E-300\n20,0.30000000000000004\n";

    [Test]
    public void AFileCutAtAnyByteContinuesWithWholeRows()
    {
        using var folder = new TempFolder();
        for (int length = 0; length <= Whole.Length; length++)
        {
            string path = folder.Write("a.csv", Whole[..length]);
            using (var file = new SeriesFile(path, ["a"], step: 20))
            {
                file.Append(20, [0.1 + 0.2]);
            }

            string kept = length >= 24 ? Whole[..24] : length >= 13 ? Whole[..13] : Whole[..7];
            Assert.That(File.ReadAllText(path), Is.EqualTo(kept + Whole[24..]));
        }
    }

    [Test]
    public void AReleasedFileGoesOnWithoutTheColumnsThatCameLater()
    {
        using var folder = new TempFolder();
        string path = folder.Write("a.csv", Whole);
        using (var file = new SeriesFile(path, ["a", "mass_flow_x_min", "wall_force_y_min_x"], step: 30))
        {
            file.Append(30, [1, 2, 3]);
        }

        Assert.That(File.ReadAllText(path), Is.EqualTo(Whole + "30,1\n"));
    }

    [Test]
    public void AFileWithOtherColumnsIsSetAside()
    {
        using var folder = new TempFolder();
        new SeriesFile(folder.Write("a.csv", Whole), ["b"], step: 20).Dispose();
        Assert.That(File.ReadAllText(folder["a.csv"]), Is.EqualTo("step,b\n"));
        Assert.That(File.ReadAllText(folder["a-before-step-20.csv"]), Is.EqualTo(Whole));
    }
}
