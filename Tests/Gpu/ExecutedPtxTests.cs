using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Running;
using ClusterFlow.Solver.Terms;
using ClusterFlow.Tests.Equations;
using ClusterFlow.Tests.Gpu.Simulator;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Gpu;

/// <summary>Whole steps of the CUDA back end, with its PTX executed, against the CPU back end.</summary>
[NonParallelizable]
internal sealed class ExecutedPtxTests
{
    private static readonly string[] Channel =
    [
        "grid.stretching={\"y\": \"s - 0.1 * sin(2*pi*s)\"}",
        "boundaries.y={\"min\": {\"type\": \"wall\", \"temperature\": 340}," +
            "\"max\": {\"type\": \"wall\", \"heat_flux\": 1e5, \"velocity\": [\"10 * cos(1e9 * t)\", 0, 0]}}",
        "sources={\"gravity\": [0, -1e8, 0], \"heating\": \"1e12 * sin(x / L)\", \"bulk_mass_flux\": 7000}",
        "output.statistics=true",
    ];

    private static readonly string[] Plane =
    [
        "grid={\"cells\": [35, 37], \"min\": [0, 0], \"max\": [\"L\", \"L\"]}",
        "initial={\"density\": \"rho_c * if(x + 0.3 * y < 0.6 * L, 0.9, 0.5)\", \"temperature\": 380," +
            "\"velocity\": [\"20 * sin(2*pi*y/L)\", 5]}",
    ];

    [Test]
    public void KunzWagnerAtSecondOrderWithEverySnapshotField() =>
        Compare(Flow.Lopsided(), fields: SnapshotFields.Names);

    [Test]
    public void FourthOrder() => Compare(Flow.LopsidedGas("scheme.order=4", "scheme.integrator=rk4"));

    [Test]
    public void HigherOrdersInAPlane([Values(6, 8)] int order) =>
        Compare(Flow.LopsidedGas([.. Plane, "grid.cells=[13,9]", $"scheme.order={order}"]));

    [Test]
    public void ShocksWithOutflowAcrossSeveralWarpsStripsAndSlabs() => Compare(
        Flow.LopsidedGas([.. Plane, "scheme.dissipation=shock", "scheme.integrator=ssp3", "boundaries.x=outflow"]),
        work: layout => 8 * layout.Length);

    [TestCase("shock")]
    [TestCase("lax-friedrichs")]
    public void ADropWithItsPressureCarried(string dissipation) => Compare(CaseFile.Load(
        Repository.PathOf("jobs/shock-drop.json"), ["grid.cells=[14,7]", $"scheme.dissipation={dissipation}"]));

    [Test]
    public void ScalarsUnderShockCapturing() => Compare(Flow.LopsidedGas(
    [
        .. Plane, "grid.cells=[13,9]", "scheme.dissipation=shock", "scheme.order=4",
        """scalars={"dye": {"initial": "if(x < L / 2, 1, 0)", "diffusivity": 1e-6}, "age": {"source": 1}}""",
    ]));

    [Test]
    public void ForcedTurbulence() => Compare(CaseFile.Load(
        Repository.PathOf("jobs/forced-turbulence.json"),
        [
            "grid.cells=[6,6,6]", "scheme=null", "fluid.eos=ideal-gas", "fluid.viscosity=1e-5",
            "fluid.conductivity=0.02", "scalars.dye.initial=1", "output.statistics=null",
        ]));

    [Test]
    public void TheBudgetAndSpectraOfAChannelWithEddiesAndAScalar() => Compare(Flow.LopsidedGas(
        "grid.cells=[6,5,4]", "boundaries.y=wall", "les.model=vreman", "scalars.dye.initial=sin(x / L)",
        """output.statistics={"budget": true, "spectra": true}"""));

    [Test]
    public void KunzWagnerAtSixthOrderInAPlane() =>
        Compare(Flow.Lopsided([.. Plane, "grid.cells=[9,7]", "scheme.order=6"]));

    [TestCase("scheme.order=2")]
    [TestCase("scheme.order=4", """grid.mapping=["s1 + 0.07 * sin(b) + 0.3 * s2", "s2^2 + s2 + 0.1 * sin(a)", "s3"]""")]
    public void ACurvedGridWithWalls(params string[] changes) => Compare(CaseFile.Parse(
        CurvedGridTests.Wavy,
        "wavy.json",
        ["grid.cells=[6,5,4]", "boundaries.y=wall", "fluid.viscosity=0.01", "initial.density=2 + x", .. changes]));

    [Test]
    public void EveryKindOfEnd() => Compare(CaseFile.Load(EveryEnd.Path, ["grid.cells=[7,6,5]", "scheme.order=2"]));

    [Test]
    public void AStretchedChannelWithSourcesForcingAndStatistics() => Compare(Flow.LopsidedGas(Channel));

    [Test]
    public void TablesAndASponge() => Compare(Flow.LopsidedGas(
    [
        .. Plane, "grid.cells=[13,9]",
        """tables.f={"from": [0, 0.01, 0.02, 0.5, 1], "to": [0, 1, 3, 2, 5], "interpolation": "cubic"}""",
        """boundaries.y={"min": {"type": "wall", "temperature": "380 + f(x / L)"}, "max": "slip"}""",
        "sources.heating=1e12 * f(rho / rho_c)",
        """sponges=[{"rate": "1e8 * f(y / L)", "target": {"pressure": 1e7, "temperature": "350 + f(x * y / L^2)"}}]""",
    ]));

    /// <summary>The CPU copies the ends of short periodic rows, where the GPU computes them.</summary>
    [TestCase(8, 2, "none")]
    [TestCase(17, 8, "shock")]
    public void AStretchedPeriodicLine(int cells, int order, string dissipation) => Compare(CaseFile.Load(
        Repository.PathOf("jobs/density-wave.json"),
        [
            $"grid.cells=[{cells}]", $"scheme.order={order}", $"scheme.dissipation={dissipation}", "fluid.viscosity=1",
            "grid.stretching.x=s + 0.1 * sin(2 * pi * s)",
        ]));

    [Test]
    public void TemperaturesOnBothSidesOfTheRangeThatIsFitted() => Compare(Flow.Lopsided(
        [.. Plane, "grid.cells=[13,5]", "initial.temperature=T_c * (2.5 + 0.3 * sin(x / L * 9))"]));

    [Test]
    public void SlabsOfOnePlane() => Compare(Flow.Lopsided(), work: _ => 0);

    [Test]
    public void ALineBetweenWallsWithStatisticsInEachCell() => Compare(CaseFile.Load(
        Repository.PathOf("jobs/density-wave.json"),
        ["boundaries.x=slip", "output.statistics=true", "grid.cells=[150]"]));

    [Test]
    public void StatisticsBetweenWallsAcrossX([Values("x", "y", "z")] string alsoBounded) => Compare(
        Flow.LopsidedGas("boundaries.x=slip", $"boundaries.{alsoBounded}=slip", "output.statistics=true"));

    [Test]
    public void SpanWagnerCarbonDioxide() => Compare(Flow.Lopsided(
        [.. Plane, "grid.cells=[7,5]", "fluid=null", "fluid.viscosity=coolprop", "fluid.conductivity=coolprop",
            $"fluid.eos.coolprop={Repository.External("coolprop/CarbonDioxide.json")}"]));

    [Test]
    [Category("Ptx")]
    public void KunzWagnerAtEveryOrder([Values(4, 6, 8)] int order, [Values("none", "shock")] string dissipation) =>
        Compare(Flow.Lopsided($"scheme.order={order}", $"scheme.dissipation={dissipation}"));

    [Test]
    [Category("Ptx")]
    public void AKunzWagnerChannelAtFourthOrder() => Compare(Flow.Lopsided([.. Channel, "scheme.order=4"]));

    [Test]
    [Category("Ptx")]
    public void SpanWagnerInThreeDimensions() => Compare(Flow.Lopsided(
        "fluid.substance=null", "fluid.eos=null",
        $"fluid.eos.coolprop={Repository.External("coolprop/CarbonDioxide.json")}"));

    [TestCase("scheme.flux=keep-q")]
    [TestCase("scheme.flux=keep-s")]
    [TestCase("scheme.discrete_gradient=gonzalez")]
    [TestCase("scheme.discrete_gradient=mean-value")]
    [TestCase("fluid.eos=peng-robinson")]
    [Category("Ptx")]
    public void OtherFluxesAndFluids(string change) => Compare(Flow.Lopsided(change));

    [TestCase(0, -1.0, "a density that is not positive")]
    [TestCase(4, double.NaN, "not finite")]
    [TestCase(4, -1e12, "temperature")]
    public void AFailureNamesTheSameCellAsOnTheCpu(int field, double value, string cause)
    {
        string Failure(IBackend backend)
        {
            using var flow = new Flow(Flow.Lopsided(), backend);
            var plane = new double[11 * 7];
            flow.Simulation.State[field].Read(4, plane);
            plane[11 * 5 + 9] = value;
            flow.Simulation.State[field].Write(4, plane);
            return Assert.Throws<FlowFailureException>(() => flow.Simulation.Step(0, 1e-12))!.Message;
        }

        Assert.That(
            Failure(new GpuBackend(SimulatedGpu.Open(), stagesMessages: false)),
            Is.EqualTo(Failure(new CpuBackend(1))).And.Contain("(9, 5, 4)").And.Contain(cause));
    }

    /// <summary>The CPU checks after each stage. The source has no value at the time of one.</summary>
    [TestCase("wray3", 1.0)]
    [TestCase("wray3", 1 + 8.0 / 15)]
    [TestCase("wray3", 1 + 2.0 / 3)]
    [TestCase("rk4", 2.0)]
    public void AFailureInAnyStageIsFoundAtTheStepsEndAndLeavesThatStagesState(string integrator, double steps)
    {
        var setup = CaseFile.Load(
            Repository.PathOf("jobs/density-wave.json"),
            ["grid.cells=[9]", $"scheme.integrator={integrator}", "sources.heating=sqrt(abs(t - 1) - 1e-12)"]);
        (string Message, double[] Density, double[] Guess) Failure(IBackend backend)
        {
            const double Dt = 1e-8;
            using var flow = new Flow(setup, backend) { Time = 1 - steps * Dt };
            flow.Step(Dt);
            string message = Assert.Throws<FlowFailureException>(() => flow.Step(Dt))!.Message;
            return (message, flow["density"], flow.State[^1]);
        }

        var found = Failure(new GpuBackend(SimulatedGpu.Open(), stagesMessages: false));
        Assert.That(found, Is.EqualTo(Failure(new CpuBackend(1))));
        Assert.That(found.Message, Does.Contain("sources.heating").And.Contain("t = 1 s"));
    }

    [Test]
    public void AStepWaitsOnceForOneWordPerStageAndFreesAllItsMemory()
    {
        long held = SimulatedDriver.Memory.Used;
        using (var flow = new Flow(Flow.Lopsided(), new GpuBackend(SimulatedGpu.Open(), stagesMessages: false)))
        {
            flow.Simulation.Step(0, 1e-12);
            var (bytes, waits) = (SimulatedDriver.BytesCopied, SimulatedDriver.Waits);
            flow.Simulation.Step(1e-12, 1e-12);
            Assert.That(SimulatedDriver.BytesCopied - bytes, Is.EqualTo(3 * sizeof(long)));
            Assert.That(SimulatedDriver.Waits - waits, Is.EqualTo(1));
        }

        Assert.That(SimulatedDriver.Memory.Used, Is.EqualTo(held));
    }

    public static void Compare(Case setup, IReadOnlyList<string>? fields = null, Func<FieldLayout, long>? work = null)
    {
        using var cpu = new Flow(setup, new CpuBackend(1));
        using var gpu = new Flow(setup, new GpuBackend(SimulatedGpu.Open(), stagesMessages: false, work));
        var (expected, actual) = (cpu.Simulation, gpu.Simulation);

        // The first step goes on from a measurement, and the second runs its own first stage.
        double dt = expected.Measure(0).Limits.TimeStep(0.3);
        Assert.That(actual.Measure(0).Limits.TimeStep(0.3), Is.EqualTo(dt));
        foreach (var simulation in (Simulation[])[expected, actual])
        {
            simulation.Step(0, dt);
            simulation.Statistics?.Sample(dt, dt);
            simulation.Step(dt, dt);
            simulation.Statistics?.Sample(2 * dt, 0.7 * dt);
        }

        // Sums are taken in another order, and only forcing passes that on to the fields.
        double tolerance = setup.Problem.Terms.Any(term => term is BulkForcing or RandomForcing) ? 1e-12 : 0;
        var datasets = SnapshotFields.Datasets(fields ?? SnapshotFields.Default, setup.Problem.Grid.Dimensions);
        foreach (var (right, found) in Fields(expected, datasets, 2 * dt).Zip(Fields(actual, datasets, 2 * dt)))
        {
            double scale = right.Values.Max(Math.Abs);
            Assert.That(right.Values, Has.None.NaN, right.Name);
            Assert.That(found.Values, Is.EqualTo(right.Values).Within(tolerance * scale), right.Name);
        }

        CompareDiagnostics(expected.DiagnosticNames, expected.Measure(2 * dt), actual.Measure(2 * dt), dt);
    }

    private static List<(string Name, double[] Values)> Fields(
        Simulation flow, IReadOnlyList<string> datasets, double time)
    {
        var fields = new List<(string, double[])>();
        void Keep(ILocalField field) => fields.Add((field.Name, Flow.ValuesOf(field)));
        Array.ForEach([.. flow.State, .. flow.Statistics?.State ?? []], Keep);
        flow.Derive(datasets, time, Keep);
        return fields;
    }

    private static void CompareDiagnostics(
        IReadOnlyList<string> names, Measurement expected, Measurement actual, double dt)
    {
        var right = names.Zip(expected.Values).ToDictionary();
        foreach (var (name, value) in names.Zip(actual.Values))
        {
            // Where terms cancel, round-off goes with their size and not with the sum's.
            double terms = name switch
            {
                ['m', 'o', 'm', ..] => Math.Sqrt(right["mass"] * right["kinetic_energy"]),
                "pressure_dilatation" or "kinetic_energy_rate" => right["kinetic_energy"] / dt,
                "entropy_rate" => right["kinetic_energy"] / dt / right["temperature_min"],
                _ => 0,
            };
            Assert.That(value, Is.EqualTo(right[name]).Within(1e-12 * (Math.Abs(right[name]) + terms)), name);
        }
    }
}
