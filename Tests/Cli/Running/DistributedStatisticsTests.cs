using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

/// <summary>Statistics that need the places of other ranks, and what a resumed case makes of them.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class DistributedStatisticsTests
{
    private const string Everything = """output.statistics={"every_steps": 2, "budget": true, "spectra": true}""";

    /// <summary>The step is fixed, so that nothing but a sample asks for the bulk force before it.</summary>
    private const string FewSteps = """time={"end": 4e-4, "steps": 6}""";

    [TestCase("periodic", 1)]
    [TestCase("periodic", 2, Category = "Long")]
    [TestCase("wall", 2, Category = "Long")]
    public void EveryFileKeepsItsBitsOnOtherRanksAndAcrossAStop(string alongZ, int ranksAlongZ)
    {
        using var trial = new Trial(Trial.Channel, Everything, FewSteps, $"boundaries.z={alongZ}");
        var whole = trial.Finish("whole");
        trial.Run("parts", "--stop-after", "4").Expect(75);
        var launch = Executable.Under(MpiKind.OpenMpi, 2 * ranksAlongZ);
        var parts = trial.Finish(launch, "parts", "--resume", "--pencils", $"2x{ranksAlongZ}");
        RunAssert.SameResults(whole, parts);
        Assert.That(Table.Read(parts["wall-units-y_max.csv"])["tke_production_plus"], Has.None.NaN.And.Some.Not.Zero);

        var (table, fields) = (Table.Read(whole["statistics.csv"]), Python.Datasets(parts["statistics.h5"]));
        var columns = table.Names.Where(name => name.Length > 1).ToList();
        Assert.That(fields.Keys, Is.EquivalentTo([.. columns, "x", "y", "z", "time"]));
        Assert.That(columns.Select(name => fields[name]), Is.EqualTo(columns.Select(name => table[name])));
        Assert.That(fields["y"], Is.EqualTo(table["y"].Distinct()));
    }

    /// <summary>With no other periodic axis, each rank keeps its own modes. Five ranks share four of them.</summary>
    [TestCase(2)]
    [TestCase(5, Category = "Long")]
    public void SpectraAlongASplitAxisGoOnAlone(int ranks)
    {
        using var trial = new Trial(
            Trial.Lopsided, "grid.cells=[5,4,7]", "scheme.order=2", """boundaries={"x": "slip", "y": "slip"}""",
            """time={"end": 1e-4, "steps": 4}""", """output={"statistics": {"every_steps": 1, "spectra": true}}""");
        var launch = Executable.Under(MpiKind.OpenMpi, ranks);
        trial.Run(launch, "parts", "--stop-after", "2", "--pencils", $"1x{ranks}").Expect(75);
        RunAssert.SameResults(trial.Finish("whole"), trial.Finish("parts", "--resume"));
    }

    [Test]
    [Category("Long")]
    public void AskingForMoreBeginsAnewAndAskingForLessGoesOn()
    {
        string[] plain = ["""time={"end": 1e-6, "steps": 10}""", "output.statistics=true"];
        using var trial = new Trial(Repository.PathOf("jobs/density-wave.json"), plain);
        var run = trial["run"];
        double AveragingTime(string file) => Python.Json(
            "import h5py, sys; print(h5py.File(sys.argv[1]).attrs['averaging_time'])", run[file]).GetDouble();
        trial.Run("run", "--stop-after", "4").Expect(75);
        var more = trial.Run("run", "--resume", "--stop-after", "3", "--set", Everything).Expect(75);
        Assert.That(more.Error, Does.Contain("begin anew"));
        trial.Finish("run", "--resume", "--set", """output.statistics={"table": false}""");

        Assert.That(AveragingTime("statistics-before-step-4.h5"), Is.EqualTo(4e-7).Within(1e-20));
        Assert.That(AveragingTime("statistics.h5"), Is.EqualTo(6e-7).Within(1e-20));
        Assert.That(run["statistics.csv"], Does.Not.Exist);
        Assert.That(
            File.ReadAllText(run["statistics-before-step-4.xdmf"]),
            Does.Contain("statistics-before-step-4.h5:/density").And.Not.Contain("statistics.h5"));
    }
}
