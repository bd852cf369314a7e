using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

/// <summary>Results have the same bits whatever computes them, and wherever the run is broken off.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class ReproducibilityTests
{
    private static readonly Dictionary<string, Func<Trial>> Cases = new()
    {
        ["Kunz-Wagner, fixed step"] = () => new Trial(
            Repository.ReferenceCase("lopsided-kunz-wagner"),
            "grid.cells=[19,7,10]",
            "time.steps=12",
            "output={\"diagnostics\": {\"every_steps\": 3}, \"snapshots\": {\"every_steps\": 8}}"),
        ["order 6, adaptive RK4"] = () => new Trial(
            Trial.Lopsided,
            "grid.cells=[13,16,10]",
            "scheme={\"order\": 6, \"integrator\": \"rk4\"}",
            "time={\"end\": 1e-3, \"cfl\": 0.4}"),
        ["shocks in two dimensions"] = () => new Trial(
            Trial.Lopsided,
            "define=null",
            "grid={\"cells\": [21, 23], \"min\": [0, 0], \"max\": [1, 1]}",
            "boundaries.y={\"min\": {\"type\": \"slip\"}, \"max\": {\"type\": \"outflow\"}}",
            "initial={\"temperature\": 500, \"velocity\": [0, 0]}",
            "initial.density=if((x - 0.4)^2 + y^2 < 0.1, 400, 50)",
            "scheme={\"dissipation\": \"shock\", \"integrator\": \"ssp3\", \"order\": 4}",
            "time={\"end\": 5e-4, \"cfl\": 0.3}"),
        ["gravity, a table and a sponge"] = () => new Trial(
            Trial.Lopsided,
            "grid.cells=[13,16,10]",
            "boundaries.z=slip",
            "scheme.order=4",
            "tables.f={\"from\": [0, 0.1, 0.5, 1], \"to\": [0, 1, 3, 2]}",
            "sources.gravity=[0, \"-1e3 * f(y)\", \"-1e4 - velocity_z\"]",
            "sponges=[{\"rate\": \"1e3 * f(z)\", \"target\": {\"pressure\": 1e7}}]",
            "sponges[0].target.temperature=400 + f(x * y + t)",
            "time={\"end\": 1e-3, \"cfl\": 0.4}"),
        ["turbulent inflow, patches and blowing"] = () => new Trial(EveryEnd.Path, "grid.cells=[11,15,10]"),
        ["stretched channel"] = () => new Trial(Trial.Channel),
        ["relaxed channel, safe step"] = () => new Trial(Trial.Channel, "scheme.relaxation=true", "time.cfl=auto"),
        ["relaxed fixed steps"] = () => new Trial(Trial.Lopsided, "scheme.relaxation=true"),
    };

    private static IEnumerable<string> Names => Cases.Keys;

    private static IEnumerable<TestCaseData> Relays => Names.Select(name =>
        name is "shocks in two dimensions" ? new TestCaseData(name) : new TestCaseData(name).SetCategory("Long"));

    /// <summary>
    /// Each leg has other ranks, threads and vectors, and must continue exactly where the last one stopped.
    /// </summary>
    [TestCaseSource(nameof(Relays))]
    public void ARelayOfUnlikeMachinesGivesTheBitsOfOneRun(string name)
    {
        using var trial = Cases[name]();
        var whole = trial.Finish("whole", "--threads", "1");

        var narrow = Executable.Under(MpiKind.OpenMpi, 4).With("DOTNET_EnableAVX512", "0");
        trial.Run(narrow, "relay", "--resume", "--stop-after", "4").Expect(75);
        var narrowest = Executable.Alone.With("DOTNET_EnableAVX2", "0");
        trial.Run(narrowest, "relay", "--resume", "--stop-after", "3", "--threads", "3").Expect(75);
        var relay = trial.Finish(Executable.Under(MpiKind.Mpich, 3), "relay", "--resume");

        RunAssert.SameResults(whole, relay);
    }

    [Test]
    [Category("Long")]
    public void EveryMachineGivesTheSameBits([ValueSource(nameof(Names))] string name, [Values] MpiKind mpi)
    {
        using var trial = Cases[name]();
        RunAssert.SameResults(
            trial.Finish("plain", "--threads", "1"),
            [
                trial.Finish("threads", "--threads", "5"),
                trial.Finish(Executable.Alone.With("DOTNET_EnableAVX512", "0"), "256-bit"),
                trial.Finish(Executable.Alone.With("DOTNET_EnableAVX2", "0"), "128-bit"),
                trial.Finish(Executable.Under(mpi, 2), "2x1", "--pencils", "2x1", "--threads", "2"),
                .. Enumerable.Range(2, 4).Select(ranks => trial.Finish(Executable.Under(mpi, ranks), $"{ranks} ranks")),
            ]);
    }
}
