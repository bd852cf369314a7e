using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>
/// A pass as a kernel with one thread for each cell. A warp lies along x and a block covers four rows, which share
/// their neighbours in the cache. This file holds both ends of its arguments: the launch, and the thread's addresses.
/// </summary>
internal sealed class PassKernel
{
    private const int RowsPerBlock = IGpu.BlockSize / IGpu.WarpSize;

    /// <summary>Blocks sweep along z through a strip of 32 rows, so that recent planes are still in L2.</summary>
    private const int BlocksPerStrip = 8;

    private static readonly ConcurrentDictionary<GpuPass, PassKernel> Known = new();

    private readonly GpuPass pass;

    /// <summary>The arrays, tables and parameters that follow the fixed arguments. Lists come last.</summary>
    private readonly Source[] sources;

    private PassKernel(GpuPass pass, string name)
    {
        this.pass = pass;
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
        Width,
        Rows,
        BlocksAlongX,
        BlocksAcrossStrip,
        Planes,
        Work,
        Totals,
        TotalsPitch,
        FirstSource,
    }

    public MethodInfo Method { get; }

    private static int FixedCount => Argument.FirstSource - Argument.Width;

    private int ArgumentCount => FixedCount + sources.Length + pass.Lists.Count;

    /// <summary>The kernel of a pass. Equal passes have the same one.</summary>
    public static PassKernel Of(GpuPass pass, string name) => Known.GetOrAdd(pass, _ => new PassKernel(pass, name));

    /// <summary>For kernels: a thread's place in the box of its launch. Unsigned division is the quickest.</summary>
    public static long X(int block, int thread, long alongX) =>
        (long)((uint)block % (uint)alongX) * IGpu.WarpSize + (thread & (IGpu.WarpSize - 1));

    public static long Y(int block, int thread, long alongX, long across, long planes)
    {
        uint line = (uint)block / (uint)alongX;
        return (line / (uint)across / (uint)planes * across + line % (uint)across) * RowsPerBlock + (thread >> 5);
    }

    public static long Z(int block, long alongX, long across, long planes) =>
        (uint)block / (uint)alongX / (uint)across % (uint)planes;

    /// <summary>Runs over a box. Every address, <paramref name="work"/> too, is that of its first cell.</summary>
    public void Launch(IGpu gpu, nint handle, Box box, Bindings bindings, DeviceLists lists, long work, Totals? totals)
    {
        var (size, layout) = (box.Size, pass.Work.Fields);
        int alongX = Ceiling(size.X, IGpu.WarpSize);
        int strips = Ceiling(size.Y, RowsPerBlock * BlocksPerStrip);
        int across = Ceiling(size.Y, RowsPerBlock * strips);
        Span<long> arguments = stackalloc long[ArgumentCount];
        ReadOnlySpan<long> first =
            [size.X, size.Y, alongX, across, size.Z, work, totals?.Address ?? 0, totals?.Pitch ?? 0];
        first.CopyTo(arguments);
        for (int k = 0; k < sources.Length; k++)
        {
            var (kind, index, axis, _) = sources[k];
            arguments[FixedCount + k] = kind switch
            {
                SourceKind.Parameter => BitConverter.DoubleToInt64Bits(bindings.Parameters[index]),
                SourceKind.Table => ((GpuArray)bindings.Tables[index]).Address
                    + layout.TableIndexOf(axis, box.Start[axis]) * (long)sizeof(double),
                _ => ((GpuArray)bindings.Arrays[index]).Address + layout.IndexOf(box.Start) * SizeOf(sources[k]),
            };
        }

        for (int k = 0; k < pass.Lists.Count; k++)
        {
            arguments[FixedCount + sources.Length + k] = lists.AddressOf(pass.Lists[k]);
        }

        gpu.Launch(handle, checked(alongX * across * size.Z * strips), arguments);
    }

    private static int Ceiling(int a, int b) => (a + b - 1) / b;

    private static Source Whole(Source source) => source with { Offset = default };

    private static int SizeOf(Source source) => source.Kind == SourceKind.SingleArray ? sizeof(float) : sizeof(double);

    private void Emit(ILGenerator il)
    {
        void Push(params Argument[] arguments) => Array.ForEach(arguments, k => il.Emit(OpCodes.Ldarg, (short)k));
        LocalBuilder Keep()
        {
            var local = il.DeclareLocal(typeof(long));
            il.Emit(OpCodes.Stloc, local);
            return local;
        }

        LocalBuilder Call(Delegate helper, params Argument[] arguments)
        {
            Push(arguments);
            il.Emit(OpCodes.Call, helper.Method);
            return Keep();
        }

        Argument[] grid = [Argument.BlocksAlongX, Argument.BlocksAcrossStrip, Argument.Planes];
        LocalBuilder[] place =
        [
            Call(X, Argument.Block, Argument.Thread, Argument.BlocksAlongX),
            Call(Y, [Argument.Block, Argument.Thread, .. grid]),
            Call(Z, [Argument.Block, .. grid]),
        ];
        var copy = Call(Totals.CopyFor, Argument.Block, Argument.Totals, Argument.TotalsPitch);
        var end = il.DefineLabel();
        foreach (var (axis, limit) in (ReadOnlySpan<(int, Argument)>)[(0, Argument.Width), (1, Argument.Rows)])
        {
            il.Emit(OpCodes.Ldloc, place[axis]);
            Push(limit);
            il.Emit(OpCodes.Bge, end);
        }

        LocalBuilder AddressOfCell(Argument start, int size, params long[] strides)
        {
            Push(start);
            foreach (var (axis, stride) in strides.Index().Where(axis => axis.Item != 0))
            {
                il.Emit(OpCodes.Ldloc, place[axis]);
                il.Emit(OpCodes.Ldc_I8, stride * size);
                il.Emit(OpCodes.Mul);
                il.Emit(OpCodes.Add);
            }

            return Keep();
        }

        var (work, layout) = (pass.Work, pass.Work.Fields);
        var inWork = AddressOfCell(Argument.Work, sizeof(double), 1, work.RowPitch, work.PlanePitch);
        var inCell = sources.Index().ToDictionary(source => source.Item, source =>
            AddressOfCell(Argument.FirstSource + (short)source.Index, SizeOf(source.Item), source.Item switch
            {
                { Kind: SourceKind.Parameter } => [],
                { Kind: SourceKind.Table, Axis: var axis } => [.. new long[axis], 1],
                _ => [1, layout.RowPitch, layout.PlanePitch],
            }));
        void PushAddress(Source source)
        {
            il.Emit(OpCodes.Ldloc, WorkLayout.Holds(source) ? inWork : inCell[Whole(source)]);
            long distance = WorkLayout.Holds(source) ? work.Distance(source)
                : source.Kind == SourceKind.Table ? source.Offset[source.Axis]
                : layout.Distance(source.Offset);
            il.Emit(OpCodes.Ldc_I8, distance * SizeOf(source));
            il.Emit(OpCodes.Add);
        }

        void PushList(NumberList list) =>
            Push(Argument.FirstSource + (short)(sources.Length + pass.Lists.ToList().IndexOf(list)));
        new ScalarEmitter(il, PushAddress, PushList).Emit(pass, copy);
        il.MarkLabel(end);
    }
}
