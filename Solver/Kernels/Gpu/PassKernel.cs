using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using ClusterFlow.Solver.Kernels.Gpu.Planning;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>
/// A pass as a kernel with one thread for each cell. This file holds both ends of its arguments: the launch, and the
/// thread's addresses.
/// </summary>
internal sealed class PassKernel
{
    private static readonly ConcurrentDictionary<(ThreadProgram, WorkLayout, int), PassKernel> Known = new();

    private readonly ThreadProgram program;
    private readonly GpuPass pass;
    private readonly WorkLayout work;
    private readonly int firstSpare;

    /// <summary>The arrays, tables and parameters that follow the fixed arguments. Lists come last.</summary>
    private readonly Source[] sources;

    private PassKernel(PlannedKernel planned, WorkLayout work, string name)
    {
        (program, pass, firstSpare, this.work) = (planned.Program, planned.Program.Pass, planned.FirstSpare, work);
        sources = [.. pass.Loads.Concat(pass.Stores.Select(store => store.Target))
            .Where(source => !WorkLayout.Holds(source)).Select(Whole).Distinct()];
        Type[] parameters = [typeof(int), typeof(int), .. Enumerable.Repeat(typeof(long), ArgumentCount)];
        Method = EntryPoints.Define(name, parameters, Emit);
    }

    /// <summary>The kernel's first parameters.</summary>
    private enum Argument : short
    {
        Block,
        Thread,
        Padded,
        Bundle,
        Height,
        Others,
        Across,
        Work,
        Totals,
        TotalsPitch,
        FirstSource,
    }

    public MethodInfo Method { get; }

    private static int FixedCount => Argument.FirstSource - Argument.Padded;

    private int ArgumentCount => FixedCount + sources.Length + pass.Lists.Count;

    /// <summary>Equal passes have the same kernel, which is named after the first pipeline that has it.</summary>
    public static PassKernel Of(PlannedKernel planned, WorkLayout work, string pipeline) => Known.GetOrAdd(
        (planned.Program, work, planned.Program.SpareSlots > 0 ? planned.FirstSpare : 0),
        _ => new PassKernel(planned, work, pipeline + planned.Name));

    /// <summary>Runs over a box. Every address, <paramref name="inWork"/> too, is that of its first cell.</summary>
    public void Launch(
        IGpu gpu, nint handle, Box box, Bindings bindings, DeviceLists lists, long inWork, Totals? totals)
    {
        var (size, layout, tile) = (box.Size, work.Fields, pass.Tile);
        var (blocks, padded, bundle, height) = tile.Cover(size);
        Span<long> arguments = stackalloc long[ArgumentCount];
        ReadOnlySpan<long> first =
        [
            padded, bundle, height, size[tile.OtherAxis], size[tile.AcrossAxis],
            inWork, totals?.Address ?? 0, totals?.Pitch ?? 0,
        ];
        first.CopyTo(arguments);
        for (int k = 0; k < sources.Length; k++)
        {
            var (kind, index, axis, _) = sources[k];
            arguments[FixedCount + k] = kind switch
            {
                SourceKind.Parameter => BitConverter.DoubleToInt64Bits(bindings.Parameters[index]),
                SourceKind.Table => ((GpuArray)bindings.Tables[index]).Address
                    + layout.TableIndexOf(axis, box.Start[axis]) * (long)sizeof(double),
                _ => ((GpuArray)bindings.ArrayOf(sources[k])).Address
                    + layout.IndexOf(box.Start, kind) * SizeOf(sources[k]),
            };
        }

        for (int k = 0; k < pass.Lists.Count; k++)
        {
            arguments[FixedCount + sources.Length + k] = lists.AddressOf(pass.Lists[k]);
        }

        gpu.Expect((long)blocks * Tile.Threads * program.BytesPerThread + size.Volume * program.BytesPerCell);
        gpu.Launch(handle, blocks, arguments);
    }

    private static Source Whole(Source source) => source with { Offset = default };

    private static int SizeOf(Source source) => source.Kind == SourceKind.SingleArray ? sizeof(float) : sizeof(double);

    private void Emit(ILGenerator il)
    {
        void Push(params Argument[] arguments) => Array.ForEach(arguments, k => il.Emit(OpCodes.Ldarg, (short)k));
        LocalBuilder Keep(Type type)
        {
            var local = il.DeclareLocal(type);
            il.Emit(OpCodes.Stloc, local);
            return local;
        }

        var (tile, layout, locate) = (pass.Tile, work.Fields, ((Delegate)Tile.Locate).Method);
        Push(Argument.Block, Argument.Thread);
        Array.ForEach([tile.Length, tile.Stride, tile.Before, tile.After], number => il.Emit(OpCodes.Ldc_I4, number));
        Push(Argument.Padded, Argument.Bundle, Argument.Height, Argument.Others, Argument.Across);
        il.Emit(OpCodes.Call, locate);
        var located = Keep(locate.ReturnType);
        void PushLocated(int item)
        {
            il.Emit(OpCodes.Ldloc, located);
            il.Emit(OpCodes.Ldfld, locate.ReturnType.GetField($"Item{item + 1}")!);
        }

        // From the box's first cell to the thread's.
        LocalBuilder Bytes(int size, params long[] strides)
        {
            il.Emit(OpCodes.Ldc_I8, 0L);
            foreach (var (axis, stride) in strides.Index().Where(axis => axis.Item != 0))
            {
                PushLocated(Array.IndexOf([tile.Axis, tile.AcrossAxis, tile.OtherAxis], axis));
                il.Emit(OpCodes.Ldc_I8, stride * size);
                il.Emit(OpCodes.Mul);
                il.Emit(OpCodes.Add);
            }

            return Keep(typeof(long));
        }

        var inWork = Bytes(sizeof(double), 1, work.RowPitch, work.PlanePitch);
        var toCell = sources.DistinctBy(source => (source.Kind, source.Axis)).ToDictionary(
            source => (source.Kind, source.Axis),
            source => Bytes(SizeOf(source), source.Kind switch
            {
                SourceKind.Parameter => [],
                SourceKind.Table => [.. new long[source.Axis], 1],
                SourceKind.Plane => [1, layout.RowPitch],
                _ => [1, layout.RowPitch, layout.PlanePitch],
            }));

        // Formed where it is used, so that no register is held for each array.
        void PushAddress(Source source)
        {
            bool isWork = WorkLayout.Holds(source);
            Push(isWork ? Argument.Work : Argument.FirstSource + (short)Array.IndexOf(sources, Whole(source)));
            il.Emit(OpCodes.Ldloc, isWork ? inWork : toCell[(source.Kind, source.Axis)]);
            il.Emit(OpCodes.Add);
            long distance = isWork ? work.Distance(source)
                : source.Kind == SourceKind.Table ? source.Offset[source.Axis]
                : layout.Distance(source.Offset);
            il.Emit(OpCodes.Ldc_I8, distance * SizeOf(source));
            il.Emit(OpCodes.Add);
        }

        void PushList(NumberList list) =>
            Push(Argument.FirstSource + (short)(sources.Length + pass.Lists.ToList().IndexOf(list)));
        void PushTotals()
        {
            Push(Argument.Block, Argument.Totals, Argument.TotalsPitch);
            il.Emit(OpCodes.Call, ((Delegate)Totals.CopyFor).Method);
        }

        var operations = new ScalarEmitter(il, PushAddress, PushList);
        var shared = new SharedSlots(il, program.SharedSlots, () => Push(Argument.Thread));
        new StepEmitter(il, operations, shared, program, firstSpare).Emit(() => PushLocated(3), PushTotals);
    }
}
