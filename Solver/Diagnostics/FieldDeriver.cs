using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Stepping;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>
/// Computes fields from the state, in the registers that are idle between steps, so at no cost in memory.
/// </summary>
/// <param name="subdomain">Whose state.</param>
/// <param name="onOverwrite">Called before the idle registers are overwritten.</param>
internal sealed class FieldDeriver(Subdomain subdomain, Action onOverwrite)
{
    private readonly List<((Source, Expr)[] Stores, Sweep Sweep)> compiled = [];

    /// <summary>Hands over each value's index and array in turn; an array is valid during that call.</summary>
    public void Run(IReadOnlyList<Expr> values, double time, Action<int, DeviceArray> use)
    {
        onOverwrite();
        subdomain.Set(Slots.Time, time);
        var idle = subdomain.IdleSlots.ToList();
        foreach (var batch in values.Index().Chunk(idle.Count))
        {
            subdomain.Run(SweepFor([.. batch.Select((value, k) => (idle[k], value.Item))]));
            for (int k = 0; k < batch.Length; k++)
            {
                use(batch[k].Index, subdomain.ArrayIn(idle[k]));
            }
        }
    }

    private Sweep SweepFor((Source, Expr)[] stores)
    {
        if (compiled.Find(known => known.Stores.SequenceEqual(stores)).Sweep is not { } sweep)
        {
            compiled.Add((stores, sweep = subdomain.Compile(new Pipeline("fields", stores))));
        }

        return sweep;
    }
}
