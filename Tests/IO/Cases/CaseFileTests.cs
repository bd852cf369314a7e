using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Terms;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Cases;

/// <summary>What each key of a valid case turns into.</summary>
internal sealed class CaseFileTests
{
    // From the set-up files of Klein et al.
    [TestCase(0.1, 4.125548890394506e-6, 1.432335668626272e-7)]
    [TestCase(0.3, 1.3751829634648355e-6, 1.5914840762514136e-8)]
    public void MainJobHasTheAuthorsScales(double mach, double length, double time)
    {
        var read = CaseFile.Load(Repository.PathOf("jobs/tgv512.json"), [$"define.Ma={mach}"]);
        Assert.That(read.Scales!.Length, Is.EqualTo(length).Within(1e-11 * length));
        Assert.That(read.Time.End, Is.EqualTo(20 * time).Within(2e-10 * time));
    }

    [Test]
    public void AbsentKeysHaveTheirDefaults()
    {
        var read = SampleCase.With("scheme=null", "title=null", "initial.velocity=null");
        Assert.That(read.Title, Is.EqualTo("sample"));
        Assert.That(read.Problem.Scheme, Is.EqualTo(new Scheme()));
        Assert.That(read.Problem.Initial.Velocity.Select(component => component.Value), Is.EqualTo(new[] { 0, 0 }));
        Assert.That(read.Problem is { Grid.IsPeriodic: true, Terms: [Convection], Fluid.IsDiffusive: false });
        Assert.That(read.Output is { Snapshots: not null, Checkpoints.Keep: 2, Statistics: null, Probes: null });
    }

    [Test]
    public void SchemeIsRead()
    {
        var scheme = SampleCase.With(
            """scheme={"switch": "paper", "integrator": "SSP3", "order": "6", "dissipation": "shock"}""")
            .Problem.Scheme;
        var gradient = new ItohAbe(Math.Sqrt(Math.Pow(2, -52))) { IsBounded = true };
        Assert.That(scheme.Flux, Is.EqualTo(new KeepDg(gradient)));
        Assert.That(scheme is { Integrator.Name: "ssp3", Order: 6, CapturesShocks: true });
        var other = SampleCase.With("scheme.discrete_gradient=itoh-abe", "scheme.flux=KEEP_Q").Problem.Scheme;
        Assert.That(other.Flux, Is.TypeOf<KeepQ>());
    }

    [Test]
    public void WallsAndSourcesAreRead()
    {
        var problem = SampleCase.With(
            "fluid.conductivity=0.1",
            """boundaries.y.min={"type": "wall", "temperature": 300}""",
            """boundaries.y.max={"type": "wall", "velocity": ["250 * t", 0], "heat_flux": -7}""",
            """sources={"gravity": [0, -9.81], "body_force": ["rho", 0], "heating": 5, "bulk_mass_flux": 80}""")
            .Problem;
        var (min, max) = problem.Grid[1].Ends!.Value;
        Assert.That(min is Wall { Temperature.Value.Value: 300, HeatFlux: null, Velocity: [] });
        Assert.That(max is Wall { Temperature: null, HeatFlux.Value.Value: -7 });
        Assert.That(((Wall)max).Velocity[0].Value.Evaluate([Symbols.Time], [2]), Is.EqualTo(500));
        var sources = problem.Terms.OfType<VolumeSources>().Single();
        Assert.That(sources is { Acceleration: [_, { Value.Value: -9.81 }], Heating.Value.Value: 5 });
        Assert.That(sources.BodyForce[0].Value, Is.SameAs(Symbols.Density));
        Assert.That(problem.Terms, Does.Contain(new BulkForcing(Axis: 0, MassFlux: 80)));
    }

    [Test]
    public void OneNameServesBothEnds()
    {
        var grid = SampleCase.With("boundaries.x=outflow", "boundaries.y=periodic").Problem.Grid;
        Assert.That(grid[0].Ends is (Outflow, Outflow));
        Assert.That(grid[1].IsPeriodic);
    }

    [Test]
    public void PointsFindTheirCells()
    {
        // The faces along y are −1 + 3 (k/6)², and along x every 0.5.
        var output = SampleCase.With(
            "grid.stretching.y=s^2",
            """output.probes=[[4, -1], {"name": "mid", "position": [2, 0.4]}]""",
            """output.snapshots={"slices": [{"x": 0.49}, {"y": 2}], "volume": false, "precision": "single"}""").Output;
        Assert.That(
            output.Probes!.Points,
            Is.EqualTo(new Probe[] { new("probe_0", new(7, 0, 0)), new("mid", new(4, 4, 0)) }));
        Assert.That(output.Snapshots!.Slices, Is.EqualTo(new Slice[] { new(0, 0), new(1, 5) }));
        Assert.That(output.Snapshots is { Volume: false, SinglePrecision: true });
    }

    [Test]
    public void SchedulesAreRead()
    {
        var read = SampleCase.With(
            """output={"diagnostics": {"every_time": 0.5}, "snapshots": false, "probes": [[0, 0]]}""",
            """output.checkpoints={"every_steps": "0.3 / 0.1", "keep": 1e3}""",
            "output.statistics.start_time=1e-5");
        Assert.That(read.Output.Snapshots, Is.Null);
        Assert.That(read.Output.Probes!.Schedule, Is.EqualTo(new Schedule(EveryTime: 0.5)));
        Assert.That(read.Output.Checkpoints, Is.EqualTo(new CheckpointSettings { Schedule = new(3), Keep = 1000 }));
        Assert.That((read.Output.Statistics!.StartTime, read.Output.Statistics.EverySteps), Is.EqualTo((1e-5, 10L)));
        Assert.That(read.Problem.Statistics, Is.Not.Null);
    }

    [Test]
    public void OverridesApplyInOrder()
    {
        var read = SampleCase.With(
            "GRID.Cells=[2,2]", "grid.cells[1]=12", "grid.cells.0=10",
            "time.steps=null", "time.cfl = 0.5", "title=a=b");
        Assert.That(read.Problem.Grid.Cells, Is.EqualTo(new Index3(10, 12, 1)));
        Assert.That(read.Time, Is.EqualTo(new TimeSettings(1e-4, null, 0.5)));
        Assert.That(read.Title, Is.EqualTo("a=b"));
    }

    [Test]
    public void RemovingAKeyMakesNoSection()
    {
        var output = SampleCase.With(
            "output.snapshots=false", "output.snapshots.fields=null", "output.statistics.start_time=null").Output;
        Assert.That(output is { Snapshots: null, Statistics: null });
    }

    [Test]
    public void RecordedCaseReadsTheSame()
    {
        var first = SampleCase.With("Define.Ma=0.3", "time.steps=null", "time.cfl=1e0", "title=<é \"&\">");
        var again = CaseFile.Parse(first.Json, "elsewhere/case.json");
        Assert.That(again.Json, Is.EqualTo(first.Json).And.Not.Contain("null"));
        Assert.That(again.Title, Is.EqualTo("<é \"&\">"));
        Assert.That(again.Defined("Ma"), Is.EqualTo(0.3));
    }

    [TestCase("fluid.gamma=1.3", "fluid.gamma: This has no effect")]
    [TestCase("define.Mach=0.3", "No formula uses this new name. Did you mean \"Ma\"?")]
    [TestCase("boundaries.y=wall", "no viscosity")]
    [TestCase("output.statistics.start_time=1", "gathers no statistics")]
    public void DoubtfulSettingWarns(string assignment, string phrase)
    {
        Assert.That(SampleCase.With().Warnings, Is.Empty);
        Assert.That(SampleCase.With(assignment).Warnings, Has.One.Contain(phrase));
    }
}
