using System.Runtime.CompilerServices;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Initial.Eddies;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Initial;

/// <summary>A flow's formulas, evaluated on a run of consecutive cells of one plane.</summary>
internal sealed class FlowBatch
{
    public const int Capacity = RootSearch.Batch;

    private readonly FlowFormulas flow;
    private readonly Index3 gridCells;
    private readonly CellPlaces places;
    private readonly long[] seeds;
    private readonly SourceValues sources;
    private readonly CompiledFunction formulas;
    private readonly CompiledFunction properties;
    private readonly double[][] formulaInputs;
    private readonly double[][] formulaOutputs;
    private readonly double[][] propertyInputs;
    private readonly double[][] propertyOutputs;

    public FlowBatch(Fluid fluid, Grid grid, FlowFormulas flow)
    {
        this.flow = flow;
        gridCells = grid.Cells;
        places = new CellPlaces(grid, Capacity);
        Inversions = new Inversions(fluid.Properties);
        Velocity = Buffers(grid.Dimensions);
        Fractions = Buffers(fluid.Properties.Fractions.Count);

        var firstBroken = flow.Composition.Checks.Index().Reverse()
            .Aggregate((Expr)(-1), (later, check) => check.Item.IfValid(later, check.Index));
        Expr[] given =
        [
            flow.Density ?? 0, flow.Pressure ?? 0, flow.Temperature ?? 0, .. flow.Velocity,
            .. flow.Composition.Fractions, firstBroken,
        ];
        seeds = [.. Graph.Nodes(given).Select(Symbols.SeedOf).OfType<long>()];
        sources = new SourceValues(flow.Sources, Capacity);
        formulas = new CompiledFunction(
            [.. Symbols.Position, Symbols.Time, .. seeds.Select(Symbols.Random), .. sources.Variables], given);
        formulaInputs = [.. Buffers(4 + seeds.Length), .. sources.Values];
        formulaOutputs = [Density, GivenPressure, Temperature, .. Velocity, .. Fractions, BrokenCheck];

        var (rho, thermo) = (Symbols.Density, fluid.Properties);
        var v = Symbols.Velocity.Take(grid.Dimensions).ToArray();
        Expr[] conserved =
        [
            .. v.Select(component => rho * component), rho * (thermo.InternalEnergy + 0.5 * Dot(v, v)),
            .. thermo.Fractions.Select(Y => rho * Y),
        ];
        var waves = places.WaveRates(v, thermo.SoundSpeed);
        var broken = Validity.FirstBroken(fluid, new FlowState(rho, v, Symbols.Temperature));
        properties = new CompiledFunction(
            [rho, Symbols.Temperature, .. v, .. places.Variables, .. thermo.Fractions],
            [.. conserved, thermo.Pressure, thermo.Entropy, waves.Waves, waves.DiagonalWaves, broken]);
        var computed = Buffers(conserved.Length);
        propertyInputs = [Density, Temperature, .. Velocity, .. places.Values, .. Fractions];
        propertyOutputs = [.. computed, Pressure, Entropy, WaveRate, DiagonalWaveRate, BrokenRequirement];
        State = Field.OfFlow(grid.Dimensions).Concat(Field.OfSpecies(thermo))
            .Select(field => field.Name).Append(Slots.GuessName)
            .Zip([Density, .. computed, Temperature]).ToDictionary();
    }

    public Inversions Inversions { get; }

    public int Count { get; private set; }

    /// <summary>The fields of the flow and the temperature, by their names in a checkpoint.</summary>
    public IReadOnlyDictionary<string, double[]> State { get; }

    public double[] Density { get; } = new double[Capacity];

    public double[] Temperature { get; } = new double[Capacity];

    public double[][] Velocity { get; }

    /// <summary>The variables of a mixture's composition.</summary>
    public double[][] Fractions { get; }

    /// <summary>The place of the first of the composition's checks that fails, or −1.</summary>
    public double[] BrokenCheck { get; } = new double[Capacity];

    /// <summary>The formula's pressure, if the flow has one.</summary>
    public double[] GivenPressure { get; } = new double[Capacity];

    public double[] Pressure { get; } = new double[Capacity];

    public double[] Entropy { get; } = new double[Capacity];

    public double[] WaveRate { get; } = new double[Capacity];

    public double[] DiagonalWaveRate { get; } = new double[Capacity];

    /// <summary>As <see cref="Validity.FirstBroken"/> gives it.</summary>
    public double[] BrokenRequirement { get; } = new double[Capacity];

    public double Position(int k, int axis) => formulaInputs[axis][k];

    /// <summary>Takes as many cells as fit from a plane of a box, starting at an offset into that plane.</summary>
    public void Evaluate(Box box, int plane, long offset, double time)
    {
        Count = (int)Math.Min(Capacity, (long)box.Size.X * box.Size.Y - offset);
        Locate(box, box.Start + new Index3((int)(offset % box.Size.X), (int)(offset / box.Size.X), plane), time);
        sources.Take(box, plane, offset, Count);
        formulas.Evaluate(formulaInputs, formulaOutputs, Count);
        Inversions.Compose(Fractions, Count);
        if (flow.Density is null)
        {
            Inversions.Density(GivenPressure.AsSpan(0, Count), Temperature.AsSpan(0, Count), Density.AsSpan(0, Count));
        }
        else if (flow.Temperature is null)
        {
            Inversions.Temperature(
                GivenPressure.AsSpan(0, Count), Density.AsSpan(0, Count), Temperature.AsSpan(0, Count));
        }

        properties.Evaluate(propertyInputs, propertyOutputs, Count);
    }

    private static double[][] Buffers(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[Capacity])];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(Box box, Index3 first, double time)
    {
        var (x, y, z) = first;
        Array.Fill(formulaInputs[3], time);
        for (int k = 0; k < Count; k++)
        {
            (formulaInputs[0][k], formulaInputs[1][k], formulaInputs[2][k]) = places.Take(new Index3(x, y, z), k);
            for (int s = 0; s < seeds.Length; s++)
            {
                formulaInputs[4 + s][k] = new SplitMix(seeds[s], x + gridCells.X * (y + (long)gridCells.Y * z)).Next();
            }

            (x, y) = x + 1 < box.End.X ? (x + 1, y) : (box.Start.X, y + 1);
        }
    }
}
