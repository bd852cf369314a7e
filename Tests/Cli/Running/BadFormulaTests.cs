using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

/// <summary>Formulas that parse, but have no valid value somewhere on the grid.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class BadFormulaTests
{
    private static string Box => Repository.PathOf("Tests/Cases/box.json");

    [TestCase("boundaries.y.min.temperature=300 * (x - 0.5)", "boundaries.y.min.temperature is not positive")]
    [TestCase("boundaries.y.max.heat_flux=1 / (y - 1 + 0 * x) + x", "boundaries.y.max.heat_flux is not a finite")]
    [TestCase("""boundaries.y.max.velocity=["log(x - 0.5)", 0]""", "boundaries.y.max.velocity[0]")]
    [TestCase("sources.heating=sqrt(-1 - x)", "sources.heating")]
    [TestCase("""sources.gravity=[0, "log(T - 400)"]""", "sources.gravity[1]")]
    [TestCase("""exact={"density": "sqrt(x - 0.5)", "temperature": 300}""", "exact.density")]
    [TestCase("""exact={"density": 1, "temperature": "300 - 1e5 * t"}""", "exact.temperature")]
    public void CheckAndARunRefuseItByItsKeyBeforeAnyWork(string setting, string phrase)
    {
        using var trial = new Trial(Box, setting);
        Executable.Alone.Run("check", Box, "--set", setting).ExpectRefusal(phrase);
        trial.Run("run").ExpectRefusal(phrase);
        Assert.That(Directory.Exists(trial["run"].Path), Is.False);
    }

    [TestCase("boundaries.y.max.temperature=300 - 3e5 * t * x", "boundaries.y.max.temperature", MpiKind.OpenMpi)]
    [TestCase("sources.heating=sqrt(0.002 - t * y)", "sources.heating", MpiKind.Mpich)]
    public void OneThatGoesBadLaterIsNamed(string setting, string key, MpiKind mpi)
    {
        using var trial = new Trial(Box, setting);
        var outcome = trial.Run(Executable.Under(mpi, 2), "run").ExpectError(1, "failed at step", key, "and t = 0.00");
        Assert.That(outcome.Error, Does.Not.Contain("likeliest"));
    }

    [Test]
    public void AWallsFormulaNeedsNoValueBeyondTheWallsEdge()
    {
        using var trial = new Trial(Box, "boundaries.x=wall", """boundaries.y.max.velocity=["sqrt(x * (1 - x))", 0]""");
        Assert.That(trial.Finish("run").Diagnostics["wall_power"][^1], Is.Positive);
    }
}
