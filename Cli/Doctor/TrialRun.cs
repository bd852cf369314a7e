using ClusterFlow.Cli.Hosting;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Hdf5;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Initial;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Kernels.Gpu;
using ClusterFlow.Solver.Running;

namespace ClusterFlow.Cli.Doctor;

/// <summary>
/// A few steps with the physics of the main job on a small grid, checked against one CPU thread at its narrowest
/// vectors. Every method is collective, and returns its finding or throws it on all ranks.
/// </summary>
internal sealed class TrialRun
{
    private const int Steps = 2;
    private const double Tolerance = 1e-11;

    /// <summary>The cells along each axis of the main job, whose messages are timed.</summary>
    private const int MainJobCells = 512;

    private const string Text = """
        {
          "define": { "L": 4e-7, "a": "2*pi*x/L + 0.3", "b": "2*pi*y/L + 0.8", "c": "2*pi*z/L + 1.3" },
          "fluid": { "substance": "CO2", "eos": "kunz-wagner", "viscosity": "laesecke-muzny", "conductivity": "huber" },
          "grid": { "cells": [1, 1, 1], "min": [0, 0, 0], "max": ["L", "L", "L"] },
          "initial": {
            "density": "rho_c * (1 + 0.1 * sin(a) * cos(b) * sin(c))",
            "temperature": "T_c * (1.12 + 0.02 * cos(a) * sin(b + c))",
            "velocity": ["15 + 20 * sin(b + c)", "10 + 15 * sin(a - c)", "-5 + 10 * sin(a + b)"]
          },
          "time": { "end": 1, "cfl": 0.3 }
        }
        """;

    /// <summary>Diagnostics that are sums of positive terms, and so comparable to their own size.</summary>
    private static readonly string[] Compared = ["mass", "kinetic_energy", "solenoidal_dissipation", "pressure_max"];

    private readonly ICommunicator ranks;
    private readonly Case setup;
    private readonly Pencils whole;
    private readonly Pencils split;
    private readonly Lazy<Outcome> expected;

    public TrialRun(ICommunicator ranks, int order = 2)
    {
        // At second order each pencil has a core, and the rows end within a warp. Other orders are not split.
        int alongY = Enumerable.Range(1, (int)Math.Sqrt(ranks.Size)).Last(count => ranks.Size % count == 0);
        var cells = new Index3(order == 2 ? 37 : 7, 3 * alongY + 2, 3 * (ranks.Size / alongY) + 1);
        this.ranks = ranks;
        setup = CaseFile.Parse(
            Text, "doctor.json", $"grid.cells=[{cells.X},{cells.Y},{cells.Z}]", $"scheme.order={order}");
        (whole, split) = (new Pencils(cells, 1, 1), new Pencils(cells, alongY, ranks.Size / alongY));
        expected = new(() => Solve(new CpuBackend(1, VectorTarget.Bits128), whole, new SingleProcess()));
    }

    /// <summary>The kernels of the last run, if a driver has compiled them.</summary>
    public IReadOnlyList<KernelUsage> Kernels { get; private set; } = [];

    /// <summary>Each rank solves the whole case on its own device.</summary>
    public string CompareAlone(DeviceChoice device)
    {
        string advice = device.Name == Devices.Cuda ? "Try a newer driver or another GPU, or use --device cpu." : "";
        var found = ranks.SetUp(() =>
        {
            try
            {
                return Solve(device.Open(threads: 2, isStaged: false, ranks), whole, new SingleProcess());
            }
            catch (Exception error) when (error is DeviceException or FlowFailureException)
            {
                throw new SetupException($"On rank {ranks.Rank}: {error.Message} {advice}");
            }
        });
        return Judge(found, advice);
    }

    public string CompareSplit(DeviceChoice device, bool isStaged)
    {
        string advice = isStaged || device.Name == Devices.Cpu
            ? "MPI does not deliver halos intact: try another MPI library or transport."
            : "MPI does not deliver halos from GPU memory intact: use --exchange staged.";
        try
        {
            return $"pencils {split}, {Judge(Solve(device.Open(threads: 1, isStaged, ranks), split, ranks), advice)}";
        }
        catch (FlowFailureException)
        {
            throw new SetupException($"The flow has failed. {advice}");
        }
    }

    /// <summary>The small case's messages would show only the latency.</summary>
    public ExchangeTime TimeMainJobExchange(DeviceChoice device, bool isStaged)
    {
        var cells = Index3.Max(new Index3(MainJobCells, MainJobCells, MainJobCells), split.Cells);
        var timer = new ExchangeTimer(setup.Problem, split with { Cells = cells }, ranks, TimeProvider.System);
        return device.TimeExchange(timer, isStaged, ranks);
    }

    /// <summary>Writes a field from all ranks, reads it back, and deletes the file.</summary>
    public string Write(string folder)
    {
        if (ranks.Any(!Directory.Exists(folder)))
        {
            throw new SetupException(
                $"The folder '{folder}' does not exist on every rank. Name a shared one with --output.");
        }

        using var backend = new CpuBackend(1);
        using var simulation = Start(backend, split, ranks);
        var field = simulation.State[0];
        string name = ranks.Broadcast($"clusterflow-doctor-{Guid.NewGuid():N}.h5", root: 0);
        var layout = new FileLayout { Fields = { [field.Name] = field.GlobalSize } };
        using var file = new FieldFile(Path.Combine(folder, name), layout, ranks);
        file.Write(field.Name, field);
        file.Verify();
        return $"an HDF5 file from all ranks reads back intact in {Path.GetFullPath(folder)}";
    }

    private Simulation Start(IBackend backend, Pencils pencils, ICommunicator team)
    {
        var problem = setup.Problem;
        var simulation = new Simulation(problem, pencils, team, backend);
        new FlowSampler(problem.Fluid, problem.Grid, problem.Initial).Fill(simulation.State, 0);
        return simulation;
    }

    private Outcome Solve(IBackend opened, Pencils pencils, ICommunicator team)
    {
        using var backend = opened;
        using var simulation = Start(backend, pencils, team);
        double dt = setup.Time.StepFor(simulation.Measure(0).Limits);
        for (int step = 0; step < Steps; step++)
        {
            simulation.Step(step * dt, dt);
        }

        var diagnostics = simulation.DiagnosticNames.Zip(simulation.Measure(Steps * dt).Values).ToDictionary();
        Kernels = backend is GpuBackend gpu ? gpu.Usage : Kernels;
        var part = pencils.BoxOf(team.Rank);
        double[] Values(ILocalField field)
        {
            var values = new double[part.Size.Volume];
            int length = part.Size.X * part.Size.Y;
            for (int z = 0; z < part.Size.Z; z++)
            {
                field.Read(z, values.AsSpan(z * length, length));
            }

            return values;
        }

        // The last field is only a guess, in single precision.
        return new Outcome(
            part, [.. simulation.State.SkipLast(1).Select(Values)], [.. Compared.Select(n => diagnostics[n])]);
    }

    private string Judge(Outcome found, string advice)
    {
        var (size, start, cells) = (found.Part.Size, found.Part.Start, whole.Cells);
        int InWhole(int i) =>
            i % size.X + cells.X * (start.Y + i / size.X % size.Y + cells.Y * (start.Z + i / size.X / size.Y));
        double Difference(double[] field, double[] right) =>
            field.Select((value, i) => Math.Abs(value - right[InWhole(i)])).Aggregate(Math.Max) / right.Max(Math.Abs);
        double fields = ranks.Max(found.Fields.Zip(expected.Value.Fields, Difference).Aggregate(Math.Max));
        double totals = ranks.Max(
            found.Diagnostics.Zip(expected.Value.Diagnostics, (a, b) => Math.Abs(a / b - 1)).Aggregate(Math.Max));
        string finding =
            $"{Steps} steps differ from a plain CPU run by {fields:G2} in fields and {totals:G2} in diagnostics";
        return fields <= Tolerance && totals <= Tolerance ? finding : throw new SetupException($"{finding}. {advice}");
    }

    private sealed record Outcome(Box Part, double[][] Fields, double[] Diagnostics);
}
