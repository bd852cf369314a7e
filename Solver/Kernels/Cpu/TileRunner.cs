using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>One thread's march of a <see cref="TilePlan"/> through a tile.</summary>
internal sealed unsafe class TileRunner
{
    private readonly TilePlan plan;
    private readonly Workspace workspace;
    private readonly long[][] ringStarts;
    private readonly long reductionsStart;
    private readonly nint[][] pointers;
    private readonly Advance[][] advances;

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
        pointers = [.. plan.Passes.Select(pass => new nint[pass.Pointers.Length])];
        advances = [.. plan.Passes.Select(pass => new Advance[pass.Pointers.Length])];
        Reducer = new RowReducer(plan.Pipeline.Sums.Count, plan.Pipeline.Maxima.Count);
    }

    public RowReducer Reducer { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Box tile, Bindings bindings, double* parameters)
    {
        var passes = plan.Passes;
        var (first, end) = (tile.Start, tile.End);
        foreach (var pass in passes)
        {
            first = Index3.Min(first, tile.Start + pass.Margin.Start + pass.Lag);
            end = Index3.Max(end, tile.End + pass.Margin.End + pass.Lag);
        }

        var scratch = (double*)workspace.Address;
        for (int z = first.Z; z < end.Z; z++)
        {
            for (int y = first.Y; y < end.Y; y++)
            {
                for (int k = 0; k < passes.Length; k++)
                {
                    var pass = passes[k];
                    var (start, stop) = (tile.Start + pass.Margin.Start, tile.End + pass.Margin.End);
                    var row = new Index3(start.X, y - pass.Lag.Y, z - pass.Lag.Z);
                    if (row.Y < start.Y || row.Y >= stop.Y || row.Z < start.Z || row.Z >= stop.Z)
                    {
                        continue;
                    }

                    if (row.Y == start.Y)
                    {
                        Aim(k, row, tile, bindings, parameters);
                    }

                    RunRow(k, scratch, stop.X - start.X);
                    if (k == passes.Length - 1)
                    {
                        Reducer.Add((double*)(workspace.Address + reductionsStart), plan.Pitch, stop.X - start.X);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunRow(int pass, double* scratch, int width)
    {
        var steps = advances[pass];
        fixed (nint* rows = pointers[pass])
        {
            plan.Passes[pass].Kernel.Run(rows, scratch, width);
            foreach (var wrap in plan.Passes[pass].Wraps)
            {
                var row = (double*)rows[wrap.Pointer];
                Vector256.Load(row + wrap.From).Store(row + wrap.To);
            }

            for (int p = 0; p < steps.Length; p++)
            {
                nint next = rows[p] + steps[p].Step;
                rows[p] = next == steps[p].End ? steps[p].Start : next;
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
            var (ring, source, offset) = wanted[p];
            ref nint pointer = ref pointers[pass][p];
            ref var advance = ref advances[pass][p];
            if (ring is not null)
            {
                // A row before the ring's first is read only for values that nobody uses.
                var place = row + offset - tile.Start - ring.Margin.Start;
                int count = ring.RowCount(tile.Size.Y);
                int index = count == 1 ? 0 : (place.Z * (tile.Size.Y + ring.Margin.Size.Y) + place.Y) % count;
                nint step = ring.Fields * plan.Pitch * sizeof(double);
                nint start = workspace.Address + (nint)ringStarts[pass][p];
                pointer = start + (index < 0 ? index + count : index) * step;
                advance = new Advance(step, start, start + count * step);
            }
            else if (source!.Kind == SourceKind.Parameter)
            {
                pointer = (nint)parameters;
                advance = default;
            }
            else if (source.Kind == SourceKind.Table)
            {
                var table = (double*)((HostArray)bindings.Tables[source.Index]).Address;
                pointer = (nint)(table + layout.TableIndexOf(source.Axis, row[source.Axis]));
                advance = new Advance(source.Axis == 1 ? sizeof(double) : 0, 0, 0);
            }
            else
            {
                var array = (HostArray)bindings.ArrayOf(source);
                pointer = array.Address + (nint)(layout.IndexOf(row + offset, source.Kind) * array.ElementSize);
                advance = new Advance((nint)(layout.RowPitch * array.ElementSize), 0, 0);
            }
        }
    }

    /// <summary>How a pointer moves to the next row: by a step in bytes, and from a ring's end to its start.</summary>
    private readonly record struct Advance(nint Step, nint Start, nint End);
}
