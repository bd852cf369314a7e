using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Initial;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Initial;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Running;

namespace ClusterFlow.Tests.Support;

/// <summary>A case being solved inside the test process, on a back end that it owns.</summary>
internal sealed class Flow : IDisposable
{
    private readonly IBackend backend;

    public Flow(Case read, IBackend? backend = null, Pencils? pencils = null, ICommunicator? ranks = null)
    {
        Case = read;
        this.backend = backend ?? new CpuBackend(1);
        pencils ??= Pencils.Choose(Grid.Cells, Simulation.HaloOf(read.Problem), 1);
        Simulation = new Simulation(read.Problem, pencils, ranks ?? new SingleProcess(), this.backend);
        InitialFlow.Fill(read.Problem, Simulation.State, ranks ?? new SingleProcess());
    }

    public Case Case { get; }

    public Grid Grid => Case.Problem.Grid;

    public Simulation Simulation { get; }

    public double Time { get; set; }

    /// <summary>The conserved state and the temperature guess, each x fastest.</summary>
    public double[][] State => [.. Simulation.State.Select(ValuesOf)];

    /// <summary>A dataset that a snapshot could hold, x fastest.</summary>
    public double[] this[string dataset]
    {
        get
        {
            double[] values = [];
            Simulation.Derive([dataset], Time, field => values = ValuesOf(field));
            return values;
        }
    }

    /// <summary>A case by its path from the repository's root, with overrides.</summary>
    public static Flow Of(string path, params string[] overrides) =>
        new(CaseFile.Load(Repository.PathOf(path), overrides));

    /// <summary>
    /// A three-dimensional transcritical flow with no symmetry, on a grid with three different sizes.
    /// </summary>
    public static Case Lopsided(params string[] overrides) =>
        CaseFile.Load(Repository.ReferenceCase("lopsided-kunz-wagner"), overrides);

    /// <summary>The same in a gas that is cheaper to compile.</summary>
    public static Case LopsidedGas(params string[] overrides) => Lopsided(
        ["fluid.eos=van-der-waals", "fluid.viscosity=3e-5 * sqrt(T / 300)", "fluid.conductivity=0.05", .. overrides]);

    public Dictionary<string, double> Measure() =>
        Simulation.DiagnosticNames.Zip(Simulation.Measure(Time).Values).ToDictionary();

    public void Step(double dt) => Time += Simulation.Step(Time, dt) * dt;

    /// <summary>Steps as the case says, to its end.</summary>
    public Flow Finish() => StepUntil(Case.Time.End);

    public Flow StepUntil(double end)
    {
        double slack = 1e-9 * (end - Time);
        while (Time < end - slack)
        {
            Step(Case.Time.FixedStep ?? Math.Min(end - Time, Case.Time.StepFor(Simulation.Evaluate(Time))));
        }

        return this;
    }

    /// <summary>The largest relative errors against the case's exact solution.</summary>
    public (double Density, double Momentum, double TotalEnergy) Errors() =>
        new FlowSampler(Case.Problem.Fluid, Grid, Case.Exact!).Errors(Simulation.State, Time, new SingleProcess());

    public void Dispose()
    {
        Simulation.Dispose();
        backend.Dispose();
    }

    public static double[] ValuesOf(ILocalField field)
    {
        var size = field.Part.Size;
        var values = new double[size.Volume];
        for (int z = 0; z < size.Z; z++)
        {
            field.Read(z, values.AsSpan(z * size.X * size.Y, size.X * size.Y));
        }

        return values;
    }
}
