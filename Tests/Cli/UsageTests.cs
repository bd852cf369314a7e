using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli;

internal sealed class UsageTests
{
    [Test]
    public void VersionIsThatOfTheCitation()
    {
        string cited = File.ReadLines(Repository.PathOf("CITATION.cff"))
            .Single(line => line.Split(':')[0] == "version");
        string printed = Executable.Alone.Run("--version").Expect(0).Output;
        Assert.That(printed, Does.StartWith(cited.Split(' ')[1]).And.Contain(".NET 10"));
    }

    [Test]
    public void HelpAndVersionGoToStandardOutput()
    {
        Assert.That(Executable.Alone.Run("--help").Expect(0).Output, Does.Contain("CASE.json").And.Contain("--set"));
        Assert.That(Executable.Alone.Run("--version").Expect(0).Output, Does.Match(@"^\d+\.\d+\.\d+"));
    }

    [Test]
    public void AnUnknownOptionIsRefusedWithTheNearestOne() =>
        Executable.Alone.Run("--sett", "a=1", "case.json").ExpectRefusal("--sett", "Did you mean --set?");

    [Test]
    public void RunMayBeSpelledOut()
    {
        using var folder = new TempFolder();
        string file = folder.Write("case.json", SampleCase.Text);
        string output = Path.ChangeExtension(file, "out");
        Executable.Alone.Run("run", file, "--output", output, "--set", """time={"end": 1e-4, "dt": 4e-5}""").Expect(0);
        Assert.That(Directory.GetFiles(Path.Combine(output, "snapshots"), "*.h5"), Has.One.EndWith("00003.h5"));
    }

    [TestCase("chek case.json", "Did you mean check?")]
    [TestCase("case.json --continue", "Did you mean --resume?")]
    [TestCase("case.json --verbose", "There is no option --verbose. See")]
    [TestCase("--set define.Ma=1 check case.json", "Put --set after the command check")]
    public void AMistakeIsNamed(string line, string phrase) =>
        Executable.Alone.Run(line.Split(' ')).ExpectRefusal(phrase);

    [Test]
    public void AMistakeIsPrintedOnceUnderMpi([Values] MpiKind mpi) =>
        Executable.Under(mpi, 3).Run("case.json", "--set").ExpectRefusal("--set");
}
