using System.Collections.Concurrent;
using System.Reflection.Emit;
using System.Runtime.InteropServices;

namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>A row program as vectorised machine code: a few loops over the row, each a method of its own.</summary>
internal sealed unsafe class RowKernel
{
    /// <summary>RyuJIT stops optimising a method that is much longer.</summary>
    private const int LongestLoop = 780;

    private static readonly Type[] Signature = [typeof(nint), typeof(nint), typeof(nint), typeof(nint)];
    private static readonly ConcurrentDictionary<(RowProgram, VectorTarget), Lazy<RowKernel>> Compiled = new();

    private readonly Action<nint, nint, nint, nint> entry;
    private readonly nint constantsAddress;

    /// <summary>Keeps the pinned memory at that address alive.</summary>
    private readonly ArraySegment<double> constants;

    private RowKernel(string name, RowProgram program, VectorTarget target)
    {
        var sections = new Schedule(program).Sections;
        var loops = sections.ConvertAll(section => Cut(InstructionOrder.Of(section.Instructions)));
        var registers = new RegisterFile(loops.SelectMany(section => section).SelectMany(loop => loop));
        var scratch = new Scratch(program);
        scratch.Lasting.UnionWith(sections.SelectMany(section => section.ReadOnEveryTurn));
        var pool = new ConstantPool(program.Length, target);
        var row = DefineMethod(name, typeof(void));
        var prefetching = loops.Where((_, k) => sections[k].Guard is null)
            .SelectMany(section => section).MaxBy(loop => loop.Length);
        int loopCount = 0;
        DynamicMethod Emit(Instruction[] loop, Expr? tested, Expr? guard)
        {
            var method = DefineMethod($"{name} loop {loopCount++}", typeof(bool));
            new LoopEmitter(method.GetILGenerator(), target, registers, scratch, pool)
                .Emit(loop, loop == prefetching ? program.Prefetches : [], tested, guard);
            LongestMethod = Math.Max(LongestMethod, method.GetILGenerator().ILOffset);
            return method;
        }

        foreach (var (section, parts) in sections.Zip(loops))
        {
            var methods = parts.Select(
                (loop, k) => Emit(loop, k == parts.Count - 1 ? section.While : null, section.Guard));
            CallSection(row.GetILGenerator(), [.. methods], repeats: section.While is not null);
        }

        RowWrap.Emit(row.GetILGenerator(), program.Wraps);
        row.GetILGenerator().Emit(OpCodes.Ret);
        constants = pool.Pin();
        constantsAddress = Marshal.UnsafeAddrOfPinnedArrayElement(constants.Array!, constants.Offset);
        ScratchLength = scratch.Length;
        Operations = sections.SelectMany(section => section.Instructions).Count(step => step.Computes);
        entry = row.CreateDelegate<Action<nint, nint, nint, nint>>();
    }

    /// <summary>The doubles of scratch memory that it needs.</summary>
    public int ScratchLength { get; }

    /// <summary>The arithmetic per cell, with one turn of each iteration.</summary>
    public int Operations { get; }

    /// <summary>In bytes of IL.</summary>
    public int LongestMethod { get; private set; }

    /// <summary>Equal programs share their code; the stages of a step differ only in their last pass.</summary>
    public static RowKernel Compile(string name, RowProgram program, VectorTarget target) =>
        Compiled.GetOrAdd((program, target), _ => new(() => new RowKernel(name, program, target))).Value;

    /// <summary>Reads and writes up to the end of the last vector.</summary>
    public void Run(nint* pointers, double* scratch, int count) =>
        entry((nint)pointers, (nint)scratch, constantsAddress, count);

    private static List<Instruction[]> Cut(List<Instruction> instructions) =>
        [.. instructions.Chunk(instructions.Count / (instructions.Count / LongestLoop + 1) + 1)];

    private static void CallSection(ILGenerator il, List<DynamicMethod> methods, bool repeats)
    {
        var (again, done, turns) = (il.DefineLabel(), il.DefineLabel(), il.DeclareLocal(typeof(int)));
        il.Emit(OpCodes.Ldc_I4, Iteration.MostTurns);
        il.Emit(OpCodes.Stloc, turns);
        il.MarkLabel(again);
        foreach (var method in methods)
        {
            Array.ForEach([OpCodes.Ldarg_0, OpCodes.Ldarg_1, OpCodes.Ldarg_2, OpCodes.Ldarg_3], il.Emit);
            il.Emit(OpCodes.Call, method);
            if (!repeats || method != methods[^1])
            {
                il.Emit(OpCodes.Pop);
            }
        }

        if (repeats)
        {
            il.Emit(OpCodes.Brfalse, done);
            il.Emit(OpCodes.Ldloc, turns);
            Array.ForEach([OpCodes.Ldc_I4_1, OpCodes.Sub, OpCodes.Dup], il.Emit);
            il.Emit(OpCodes.Stloc, turns);
            il.Emit(OpCodes.Brtrue, again);
        }

        il.MarkLabel(done);
    }

    private static DynamicMethod DefineMethod(string name, Type returnType) =>
        new(name, returnType, Signature, typeof(RowKernel).Module, skipVisibility: true) { InitLocals = false };
}
