using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

/// <summary>The executable against runs of an independent implementation in extended precision.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class ReferenceRunTests
{
    private static readonly string[] Lopsided = ["lopsided-kunz-wagner", "lopsided-2d-ideal-gas"];

    private static readonly string[] Others =
        ["lopsided-order-6", "tgv-kunz-wagner", "tgv-inviscid-keep-dg", "tgv-inviscid-keep-q", "tgv-inviscid-keep-s"];

    private static readonly string[] All = [.. Lopsided, .. Others, "density-wave"];

    [TestCaseSource(nameof(All))]
    public void MatchesAlone(string name) => Compare(Executable.Alone, name);

    [Test, Sequential]
    public void MatchesOnFourRanks([ValueSource(nameof(Lopsided))] string name, [Values] MpiKind mpi) =>
        Compare(Executable.Under(mpi, 4), name);

    [Test]
    [Category("Long")]
    public void TheOthersMatchOnFourRanks([ValueSource(nameof(Others))] string name, [Values] MpiKind mpi) =>
        Compare(Executable.Under(mpi, 4), name);

    private static void Compare(Executable launch, string name)
    {
        string command = string.Join(' ', launch.Command.Select(word => $"'{word}'"));
        using var compare = new ChildProcess(
            [Python.Path, Repository.PathOf("Tests/Reference/compare.py"), command, Repository.ReferenceCase(name)],
            launch.Variables);
        Assert.That(compare.Wait().Expect(0).Output.Trim(), Is.EqualTo($"{name}: matches"));
    }
}
