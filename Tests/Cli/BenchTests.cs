using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli;

internal sealed class BenchTests
{
    [Test]
    public void EachEquationOfStateGetsARowThatAccountsForEveryPhase()
    {
        var lines = Executable.Under(MpiKind.OpenMpi, 2).Run("bench", "--cells", "8", "--seconds", "0", "--csv")
            .Expect(0).Output.ReplaceLineEndings("\n").TrimEnd().Split('\n')
            .Select(line => line.Split(',', 2)).ToList();
        var table = new Table(string.Join('\n', lines.Select(line => line[1])));
        Assert.That(
            lines.Select(line => line[0].Trim('"')),
            Is.EqualTo(new[] { "eos", "ideal-gas", "van-der-waals", "peng-robinson", "kunz-wagner" }));

        // Two ranks exchange halos and reduce, so a phase that got no time is one that the clock has missed.
        Assert.That(table["kernels"].Concat(table["halo"]).Concat(table["reductions"]), Is.All.Positive);

        // Three registers of five doubles and a temperature, on 8 x 4 x 8 cells with a halo of at least 1.
        Assert.That(table["bytes_per_cell"], Is.All.GreaterThanOrEqualTo(16 * 8 * (10.0 * 6 * 10) / (8 * 4 * 8)));
        Assert.That(table["ns_best"].Zip(table["ns_median"]).All(pair => pair.First > 0 && pair.First <= pair.Second));
    }

    [TestCase("0,5")]
    [TestCase("-1")]
    public void SecondsThatMakeNoSenseAreRefused(string seconds) =>
        Executable.Alone.Run("bench", "--seconds", seconds).ExpectRefusal("--seconds takes");

    [TestCase("sqrt(-1 - x)", 2, "sources.heating")]
    [TestCase("if(t > 0, -1e12, 0)", 1, "failed while it was timed")]
    public void AFlowThatFailsIsToldAsSuch(string heating, int status, string cause) => Executable.Alone
        .Run("bench", Repository.PathOf("jobs/density-wave.json"), "--set", $"sources.heating={heating}")
        .ExpectError(status, cause);

    [Test]
    public void ACaseIsTimedOnItsOwnAxes()
    {
        var outcome = Executable.Alone.Run(
            "bench", Repository.PathOf("jobs/sod.json"), "--cells", "50", "--seconds", "0");
        Assert.That(outcome.Expect(0).Output, Does.StartWith("50 cells at order 6 on cpu").And.Contain("ideal-gas"));
    }
}
