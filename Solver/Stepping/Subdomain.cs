using System.Runtime.InteropServices;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Stepping;

/// <summary>
/// A rank's part of the grid on a back end: its arrays, and sweeps over them with the halo exchanged.
/// </summary>
internal sealed class Subdomain : IDisposable
{
    private readonly Slots slots;
    private readonly int[] stateSlots;
    private readonly int[][] registerSlots;
    private readonly DeviceArray[][] registers;
    private readonly TableStore tables;

    /// <summary>That of the current state, that of the next and, if it can rewind, that of the step's start.</summary>
    private readonly DeviceArray[] guesses;
    private readonly DeviceArray[] exchanged;
    private readonly Bindings bindings;
    private readonly HaloExchange halo;
    private readonly Box core;
    private readonly Box[] rim;

    public Subdomain(DiscreteFlow flow, Pencils pencils, ICommunicator ranks, IBackend backend)
    {
        (Grid, slots, Ranks, Backend) = (flow.Grid, flow.Slots, ranks, backend);
        Part = pencils.BoxOf(ranks.Rank);
        Layout = new FieldLayout(Part.Size, flow.Mesh.Halo) { IsPeriodicInX = Grid[0].IsPeriodic };
        tables = new TableStore(flow.Mesh, Part, Layout, backend);
        bindings = new Bindings(new DeviceArray[slots.ArrayCount], tables.Arrays, new double[Slots.ParameterCount]);
        stateSlots = [.. slots.Fields.Select(field => slots.State(field).Index)];
        registerSlots = [.. Enumerable.Range(0, slots.Registers)
            .Select(register => slots.Fields.Select(field => slots.Register(register, field).Index).ToArray())];
        registers = [.. registerSlots.Select(
            indices => Array.ConvertAll(indices, index => bindings.Arrays[index] = backend.Allocate(Layout.Length)))];
        guesses = [.. Enumerable.Range(0, CanRewind ? 3 : 2).Select(_ => backend.Allocate(Layout.Length, true))];
        exchanged = new DeviceArray[slots.Fields.Count + 1];

        var plan = HaloExchange.Plan(Grid, pencils, ranks.Rank, Layout.Halo);
        halo = new HaloExchange(plan, Layout, exchanged.Length, backend, ranks);
        (core, rim) = HaloPlan.SplitForOverlap(pencils, Layout.Cells, backend.RimThickness(Layout));
    }

    public Grid Grid { get; }

    public ICommunicator Ranks { get; }

    public IBackend Backend { get; }

    /// <summary>This rank's cells, in global indices.</summary>
    public Box Part { get; }

    public FieldLayout Layout { get; }

    /// <summary>The register that holds the state: 0, but for within a step or after one has failed.</summary>
    public int Current { get; private set; }

    public DeviceArray Guess => guesses[0];

    /// <summary>
    /// Whether a step can be taken again, so that its stages need not be waited for. That takes the memory of a third
    /// guess, which pays only on a device that runs ahead of the host.
    /// </summary>
    public bool CanRewind => Backend.IsAsynchronous;

    public PhaseClock Clock { get; } = new();

    /// <summary>The slots of the registers that are idle between steps.</summary>
    public IEnumerable<Source> IdleSlots => Enumerable.Range(0, 3).Where(register => register != Current)
        .SelectMany(_ => slots.Fields, slots.Register);

    /// <summary>The memory of its arrays and messages, in doubles. The two guesses take half as much each.</summary>
    public static long Length(Slots slots, FieldLayout layout, bool hasNeighbours)
    {
        long haloCells = (layout.Cells + layout.Halo + layout.Halo).Volume - layout.Cells.Volume;
        long sentAndReceived = hasNeighbours ? 2 * haloCells * (slots.Fields.Count + 1) : 0;
        return layout.Length * (slots.Registers * slots.Fields.Count + 1) + sentAndReceived;
    }

    public DeviceArray ArrayIn(Source slot) => bindings.Arrays[slot.Index];

    public void Set(Source parameter, double value) => bindings.Parameters[parameter.Index] = value;

    public Sweep Compile(Pipeline pipeline)
    {
        // A curved block's tables are computed only for a pipeline that reads them.
        tables.Upload(Backend.KeepsValues ? pipeline : new Pipeline(pipeline.Name, []));
        return new Sweep(Backend.Compile(pipeline, Layout), pipeline);
    }

    /// <summary>Runs over all cells, with its reductions. Collective.</summary>
    public void Run(Sweep sweep)
    {
        Start(sweep);
        Reduce(sweep);
    }

    /// <summary>Leaves the reductions for later. The core runs while the halo of the current state travels.</summary>
    public void Start(Sweep sweep)
    {
        Bind();
        Clock.Start();
        halo.Start(exchanged);
        Clock.Charge(Phase.Halo);
        if (!core.IsEmpty)
        {
            sweep.Kernel.Run(core, bindings);
        }

        Clock.Charge(Phase.Kernels);
        halo.Finish(exchanged);
        Clock.Charge(Phase.Halo);
        foreach (var box in rim)
        {
            sweep.Kernel.Run(box, bindings);
        }

        Clock.Charge(Phase.Kernels);
    }

    /// <summary>Waits for sweeps that have been started, and makes their reductions. Collective.</summary>
    public void Reduce(params ReadOnlySpan<Sweep> sweeps)
    {
        Sweep.Collect(sweeps);
        Clock.Charge(Phase.Kernels);
        Sweep.Reduce(sweeps, Ranks);
        Clock.Charge(Phase.Reductions);
    }

    /// <summary>Runs a pipeline that reads no other cell, with its reductions. Collective.</summary>
    public void RunWithoutHalo(Sweep sweep)
    {
        Clock.Start();
        RunPointwise(sweep);
        Reduce(sweep);
    }

    /// <summary>Runs a pipeline that reads no other cell and reduces nothing.</summary>
    public void RunPointwise(Sweep sweep)
    {
        Bind();
        sweep.Kernel.Run(Layout.Interior, bindings);
    }

    /// <summary>Makes the result of a stage, with its predicted temperature, the current state.</summary>
    public void MoveTo(int register)
    {
        (guesses[0], guesses[1]) = (guesses[1], guesses[0]);
        if (Current == 0 && CanRewind)
        {
            (guesses[1], guesses[2]) = (guesses[2], guesses[1]);
        }

        Current = register;
    }

    /// <summary>Makes the start of a step the current state again, after one or more stages.</summary>
    public void Rewind() => (Current, guesses[0], guesses[2]) = (0, guesses[2], guesses[0]);

    /// <summary>The current register and register 0 exchange their arrays, so the result is in the latter.</summary>
    public void EndStep()
    {
        (registers[0], registers[Current]) = (registers[Current], registers[0]);
        for (int k = 0; k < stateSlots.Length; k++)
        {
            bindings.Arrays[registerSlots[0][k]] = registers[0][k];
            bindings.Arrays[registerSlots[Current][k]] = registers[Current][k];
        }

        Current = 0;
    }

    /// <summary>What slots hold for a cell in global indices, on every rank. Collective.</summary>
    public double[] ReadCell(Index3 cell, IReadOnlyList<Source> wanted)
    {
        Bind();
        var values = new double[wanted.Count];
        if (Index3.Max(cell, Part.Start) == cell && Index3.Min(cell, Part.End - new Index3(1, 1, 1)) == cell)
        {
            for (int k = 0; k < values.Length; k++)
            {
                ArrayIn(wanted[k]).Read(Layout.IndexOf(cell - Part.Start), values.AsSpan(k, 1));
            }
        }

        // Only the owner's bits are other than zero.
        Ranks.Sum(MemoryMarshal.Cast<double, long>(values.AsSpan()));
        return values;
    }

    public ILocalField AsField(string name, Func<DeviceArray> array, Action? onWrite = null) =>
        new ArrayField(name, Grid.Cells, Part, Layout, array, onWrite);

    public void Dispose()
    {
        halo.Dispose();
        Array.ForEach(
            [.. registers.SelectMany(arrays => arrays), .. guesses, .. tables.Arrays], array => array.Dispose());
    }

    private void Bind()
    {
        var state = registers[Current];
        for (int k = 0; k < state.Length; k++)
        {
            bindings.Arrays[stateSlots[k]] = exchanged[k] = state[k];
        }

        bindings.Arrays[Slots.Guess.Index] = exchanged[^1] = guesses[0];
        bindings.Arrays[Slots.NextGuess.Index] = guesses[1];
    }
}
