using System.Runtime.CompilerServices;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Initial;

/// <summary>
/// Turns a flow's formulas into cell values. A cell's value does not depend on the box that it is sampled in.
/// Of a state's fields it takes those of the flow and the temperature, by name.
/// </summary>
internal sealed class FlowSampler
{
    private readonly FlowBatch batch;
    private readonly StateCheck check;

    public FlowSampler(Fluid fluid, Grid grid, FlowFormulas flow)
    {
        batch = new FlowBatch(fluid, grid, flow);
        check = new StateCheck(batch, flow);
    }

    /// <summary>Writes this rank's part of the state. Not collective.</summary>
    /// <exception cref="SetupException">A cell has no usable state.</exception>
    public FlowSurvey Fill(IReadOnlyList<ILocalField> state, double time)
    {
        var fields = WithPlanes(state);
        return Survey(state[0].Part, time, (plane, offset) =>
        {
            foreach (var (field, values) in fields)
            {
                Array.Copy(batch.State[field.Name], 0, values, offset, batch.Count);
                if (offset + batch.Count == values.Length)
                {
                    field.Write(plane, values);
                }
            }
        });
    }

    /// <summary>Checks the cells of a box without storing them.</summary>
    /// <exception cref="SetupException">A cell has no usable state.</exception>
    public FlowSurvey Survey(Box box, double time = 0) => Survey(box, time, (_, _) => { });

    /// <summary>Checks that the formulas have values in a box, whether or not a run could start from them.</summary>
    /// <exception cref="SetupException">One has none. The message starts with its key.</exception>
    public void CheckFormulas(Box box, double time) => Sweep(box, time, (_, _) => check.Formulas(time));

    /// <summary>
    /// The largest difference from the formulas over their largest value, or the difference itself where they are
    /// zero throughout. NaN where they give no state. Collective.
    /// </summary>
    public (double Density, double Momentum, double TotalEnergy) Errors(
        IReadOnlyList<ILocalField> state, double time, ICommunicator ranks)
    {
        var conserved = WithPlanes(state.Where(field => field.Name != Slots.GuessName));
        var (errors, sizes) = (new double[3], new double[3]);
        Sweep(state[0].Part, time, (plane, offset) =>
        {
            foreach (var (field, values) in conserved)
            {
                if (offset == 0)
                {
                    field.Read(plane, values);
                }

                int kind = Field.Momentum.Any(momentum => momentum.Name == field.Name) ? 1
                    : field.Name == Field.Energy.Name ? 2
                    : 0;
                double[] exact = batch.State[field.Name];
                for (int k = 0; k < batch.Count; k++)
                {
                    errors[kind] = Math.Max(errors[kind], Math.Abs(values[offset + k] - exact[k]));
                    sizes[kind] = Math.Max(sizes[kind], Math.Abs(exact[k]));
                }
            }
        });
        return (Relative(0), Relative(1), Relative(2));

        double Relative(int kind) =>
            ranks.Max(errors[kind]) / (ranks.Max(sizes[kind]) is not 0 and var size ? size : 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Largest(double soFar, ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            soFar = double.MaxNative(soFar, value);
        }

        return soFar;
    }

    /// <summary>The fields that the formulas give, each with room for a plane.</summary>
    private List<(ILocalField Field, double[] Plane)> WithPlanes(IEnumerable<ILocalField> state) =>
    [
        .. from field in state
           where batch.State.ContainsKey(field.Name)
           select (field, new double[field.Part.IsEmpty ? 0 : (long)field.Part.Size.X * field.Part.Size.Y]),
    ];

    private FlowSurvey Survey(Box box, double time, Action<int, long> use)
    {
        var (waves, diagonalWaves) = (0.0, 0.0);
        string? warning = null;
        Sweep(box, time, (plane, offset) =>
        {
            int metastable = check.Run();
            warning ??= metastable < 0 ? null : check.DomeWarning(metastable);
            waves = Largest(waves, batch.WaveRate.AsSpan(0, batch.Count));
            diagonalWaves = Largest(diagonalWaves, batch.DiagonalWaveRate.AsSpan(0, batch.Count));
            use(plane, offset);
        });
        return new(waves, diagonalWaves, check.Splits.Warning() ?? warning);
    }

    /// <summary>Evaluates batch after batch, and passes on each one's plane and its offset into that.</summary>
    private void Sweep(Box box, double time, Action<int, long> use)
    {
        for (int plane = 0; plane < box.Size.Z && !box.IsEmpty; plane++)
        {
            for (long offset = 0; offset < (long)box.Size.X * box.Size.Y; offset += FlowBatch.Capacity)
            {
                batch.Evaluate(box, plane, offset, time);
                use(plane, offset);
            }
        }
    }
}
