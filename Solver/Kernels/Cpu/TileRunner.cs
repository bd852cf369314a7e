using System.Runtime.CompilerServices;

namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>One thread's march of a <see cref="TilePlan"/> through a tile.</summary>
internal sealed unsafe class TileRunner
{
    private readonly TilePlan plan;
    private readonly Workspace workspace;
    private readonly long[][] ringStarts;
    private readonly long reductionsStart;
    private readonly RowCursors[] cursors;

    public TileRunner(TilePlan plan, Workspace workspace)
    {
        this.plan = plan;
        this.workspace = workspace;
        workspace.Reserve(plan.WorkspaceLength);
        var starts = new Dictionary<Ring, long>();
        long next = plan.ScratchLength + FieldLayout.ReadSlack;
        foreach (var ring in plan.Rings)
        {
            starts[ring] = next * sizeof(double);
            next += (long)ring.RowCount(plan.MostRows) * ring.Fields * plan.Pitch;
        }

        reductionsStart = starts[plan.Reductions];
        ringStarts = [.. plan.Passes.Select(
            pass => pass.Pointers.Select(pointer => pointer.Ring is { } ring ? starts[ring] : 0).ToArray())];
        cursors = [.. plan.Passes.Select(pass => new RowCursors(pass))];
        Reducer = new RowReducer(plan.Pipeline.Sums.Count, plan.Pipeline.Maxima.Count);
    }

    public RowReducer Reducer { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Box tile, Bindings bindings, double* parameters)
    {
        // Where the first pass is while each pass has work.
        var passes = plan.Passes;
        Span<Box> turns = stackalloc Box[passes.Length];
        var all = tile;
        for (int k = 0; k < passes.Length; k++)
        {
            var (margin, lag) = (passes[k].Margin, passes[k].Lag);
            turns[k] = new Box(tile.Start + margin.Start + lag, tile.End + margin.End + lag);
            all = all.Union(turns[k]);
        }

        var scratch = (double*)workspace.Address;
        int reducing = plan.Reductions.Fields > 0 ? passes.Length - 1 : -1;
        for (int z = all.Start.Z; z < all.End.Z; z++)
        {
            for (int y = all.Start.Y; y < all.End.Y; y++)
            {
                for (int k = 0; k < turns.Length; k++)
                {
                    ref var turn = ref turns[k];
                    if (y < turn.Start.Y || y >= turn.End.Y || z < turn.Start.Z || z >= turn.End.Z)
                    {
                        continue;
                    }

                    if (y == turn.Start.Y)
                    {
                        Aim(k, new Index3(turn.Start.X, y, z) - passes[k].Lag, tile, bindings, parameters);
                    }

                    cursors[k].RunRow(scratch, turn.End.X - turn.Start.X);
                    if (k == reducing)
                    {
                        Reducer.Add((double*)(workspace.Address + reductionsStart), plan.Pitch, tile.Size.X);
                    }
                }
            }
        }
    }

    /// <summary>Points a pass at its first row in a plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Aim(int pass, Index3 row, Box tile, Bindings bindings, double* parameters)
    {
        var layout = plan.Layout;
        var wanted = plan.Passes[pass].Pointers;
        for (int p = 0; p < wanted.Length; p++)
        {
            // By property, because the record's Deconstruct would be a call for each pointer.
            var (ring, source, offset) = (wanted[p].Ring, wanted[p].Source, wanted[p].Offset);
            if (ring is not null)
            {
                // A row before the ring's first is read only for values that nobody uses.
                var place = row + offset - tile.Start - ring.Margin.Start;
                int count = ring.RowCount(tile.Size.Y);
                int index = count == 1 ? 0 : (place.Z * (tile.Size.Y + ring.Margin.Size.Y) + place.Y) % count;
                nint step = ring.Fields * plan.Pitch * sizeof(double);
                nint start = workspace.Address + (nint)ringStarts[pass][p];
                nint first = start + (index < 0 ? index + count : index) * step;
                cursors[pass].Aim(p, first, step, start, end: start + count * step);
            }
            else if (source!.Kind == SourceKind.Parameter)
            {
                cursors[pass].Aim(p, (nint)parameters, step: 0);
            }
            else if (source.Kind == SourceKind.Table)
            {
                var table = (double*)((HostArray)bindings.Tables[source.Index]).Address;
                nint first = (nint)(table + layout.TableIndexOf(source.Axis, row[source.Axis]));
                cursors[pass].Aim(p, first, step: source.Axis == 1 ? sizeof(double) : 0);
            }
            else
            {
                var array = (HostArray)bindings.ArrayOf(source);
                nint first = array.Address + (nint)(layout.IndexOf(row + offset, source.Kind) * array.ElementSize);
                cursors[pass].Aim(p, first, step: (nint)(layout.RowPitch * array.ElementSize));
            }
        }
    }
}
