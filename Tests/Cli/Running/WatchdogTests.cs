using System.Text.Json;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

/// <summary>What a run says of an unstable step, of falling entropy and of the cause of its failure.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class WatchdogTests
{
    private const string RareRows = """output={"diagnostics": {"every_steps": 100000}}""";

    private static string Box => Repository.PathOf("Tests/Cases/box.json");

    private static string Vortex => Repository.PathOf("jobs/tgv512.json");

    [Test]
    [Category("Long")]
    public void AVortexPastTheLimitOfItsCellsDiagonalsIsWarnedOfTwice()
    {
        using var trial = new Trial(Vortex, "grid.cells=[16,16,16]", """time={"end": "20 * t_c", "cfl": 1.2}""");
        var check = JsonElement.Parse(
            Executable.Alone.Run(["check", Vortex, "--json", .. trial.Arguments("")[3..]]).Expect(0).Output);

        // At Mach 0.1 the CFL number counts 1.1 c, and the limit √3 c and at most as much of the velocity.
        double limit = 1.2 * check.GetProperty("stable_dt").GetDouble() / check.GetProperty("dt").GetDouble();
        Assert.That(limit, Is.InRange(1.0, 1.1));
        Assert.That(check.GetProperty("warnings")[0].GetString(), Does.Contain("time.cfl"));
        Assert.That(
            Warnings(trial.Run("run")),
            Has.One.Match("At step 0: time.cfl is 1.2").And.One.Match("entropy has fallen.*time step is too long"));
    }

    [Test]
    public void AnUnstableStepIsBlamedBeforeTheStateThatItLedTo()
    {
        using var trial = new Trial(Vortex, "grid.cells=[16,16,16]", """time={"end": "20 * t_c", "steps": 300}""");
        var outcome = trial.Run("run").ExpectError(1, "likeliest cause is an unstable time step");
        Assert.That(outcome.Error, Does.Not.Contain("two-phase"));
    }

    [Test]
    public void AFixedStepThatHeatingOutgrowsIsWarnedOfBetweenRareRows()
    {
        // The speed of sound grows by a half, from a step at 0.8 of the limit.
        using var trial = new Trial(
            Box, "boundaries=null", "initial.velocity=null", "sources.heating=3e6", RareRows,
            """time={"end": 0.1, "steps": 290}""");
        Assert.That(
            Warnings(trial.Run("run").Expect(0)),
            Has.One.Items.And.All.Match("At step [1-9][0-9]+: .*stability limit"));
    }

    [TestCase("sources.heating=-1e6")]
    [TestCase("boundaries.y.min.temperature=100")]
    [TestCase("boundaries.y.min.heat_flux=-1e5")]
    [TestCase("""fluid={"substance": "N2", "eos": "ideal-gas"}""")]
    public void EntropyMayFallWhereTheFlowIsCooledAndStaysWhereItIsInviscid(string setting)
    {
        using var trial = new Trial(Box, setting, "time.end=0.05");
        Assert.That(Warnings(trial.Run("run").Expect(0)), Has.None.Contain("entropy"));
    }

    [Test]
    public void AFluxThatLosesEntropyIsBlamedForIt()
    {
        using var trial = new Trial(
            Repository.PathOf("jobs/tgv-inviscid.json"), "scheme.flux=keep-q", "grid.cells=[12,12,12]",
            """time={"end": "10 * t_c", "cfl": 0.2}""", "output=null");
        Assert.That(Warnings(trial.Run("run")), Has.One.Match("entropy has fallen.*scheme.flux"));
    }

    [Test]
    public void AShockWithoutDissipationIsBlamedOnTheGrid()
    {
        using var trial = new Trial(Repository.PathOf("jobs/sod.json"), "scheme.dissipation=none", "define.u_L=3");
        trial.Run("run").ExpectError(1, "likeliest cause is a flow that the grid does not resolve", "\"shock\"");
    }

    [Test]
    public void SmoothCoolingIntoTheDomeIsBlamedOnTheTwoPhaseRegion()
    {
        using var trial = new Trial(
            Box, """fluid={"substance": "CO2", "eos": "van-der-waals"}""", "boundaries=null", "time.end=1",
            """initial={"density": 340, "temperature": 320}""", "sources.heating=-1e8");
        trial.Run("run").ExpectError(1, "likeliest cause is that the flow has entered the two-phase region");
    }

    private static string[] Warnings(Outcome outcome) =>
        [.. outcome.Error.Split('\n').Where(line => line.StartsWith("warning", StringComparison.Ordinal))];
}
