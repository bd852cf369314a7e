using System.Reflection;
using System.Reflection.Emit;
using ILGPU.Util;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>Writes the IL of a pass for one cell, in forms that ILGPU compiles to the very bits of the CPU's.</summary>
/// <param name="il">Where to.</param>
/// <param name="pushAddress">Pushes a source's address as a long, or a parameter's bits.</param>
/// <param name="pushList">Pushes a list's address as a long.</param>
internal sealed class ScalarEmitter(ILGenerator il, Action<Source> pushAddress, Action<NumberList> pushList)
{
    /// <summary>A method has at most 65,535 locals, and a few hold addresses.</summary>
    private const int MostValues = 65_000;

    private static readonly MethodInfo Fma = MethodOf(Math.FusedMultiplyAdd);
    private static readonly MethodInfo Select = MethodOf(Utilities.Select<double>);
    private static readonly MethodInfo ToBits = MethodOf(BitConverter.DoubleToInt64Bits);
    private static readonly MethodInfo FromBits = MethodOf(BitConverter.Int64BitsToDouble);

    private readonly Dictionary<Expr, LocalBuilder> locals = [];

    public void Emit(GpuPass pass, LocalBuilder totals)
    {
        // The work array is written at once. Other stores wait for all loads, which may be of the same memory.
        var early = pass.Stores.Where(store => WorkLayout.Holds(store.Target) && !IsConstant(store.Value)).ToList();
        var storesOf = early.ToLookup(store => Pass.WithoutSign(store.Value));
        Expr[] results = [.. pass.Stores.Select(store => store.Value), .. pass.Maxima];
        var guarded = new GuardedWork(results, node => node.Op == Op.Load);
        foreach (var node in CellSchedule.Order(results, guarded))
        {
            if (guarded.WeightOfChoice(node) is { } weight && !guarded.Under(weight).All(locals.ContainsKey))
            {
                Branch(weight, guarded.Under(weight));
            }

            Keep(node);
            storesOf[node].ToList().ForEach(Store);
        }

        pass.Stores.Except(early).ToList().ForEach(Store);
        foreach (var (index, value) in pass.Maxima.Index())
        {
            il.Emit(OpCodes.Ldloc, totals);
            il.Emit(OpCodes.Ldc_I8, (long)index);
            Push(value);
            il.Emit(OpCodes.Call, MethodOf(Totals.Maximise));
        }
    }

    private static MethodInfo MethodOf(Delegate method) => method.Method;

    private static bool IsConstant(Expr node) => Pass.WithoutSign(node).Op == Op.Constant;

    private static bool HasConstant(Expr node) => Array.Exists(node.Operands, IsConstant);

    private void Keep(Expr node)
    {
        if (locals.Count >= MostValues)
        {
            throw new DeviceException(
                $"This case needs more than {MostValues} operations per cell in one kernel, which is too many for " +
                "a GPU. Use a lower order, a cheaper discrete gradient, or --device cpu.");
        }

        Compute(node);
        il.Emit(OpCodes.Stloc, Local(node));
    }

    /// <summary>Computes values only where a weight is above 0. Elsewhere they stay 0, and are not chosen.</summary>
    private void Branch(Expr weight, IEnumerable<Expr> values)
    {
        var skipped = il.DefineLabel();
        Compare(Op.IfLess, 0, weight);
        il.Emit(OpCodes.Brfalse, skipped);
        values.ToList().ForEach(Keep);
        il.MarkLabel(skipped);
    }

    private void Iterate(Iteration loop)
    {
        void Assign(Expr unknown, Expr active)
        {
            Push(unknown);
            Push(active);
            il.Emit(OpCodes.Stloc, Local(loop.Active));
            il.Emit(OpCodes.Stloc, Local(loop.Unknown));
        }

        var (turns, again, done) = (il.DeclareLocal(typeof(int)), il.DefineLabel(), il.DefineLabel());
        Assign(loop.Guess, 1);
        il.MarkLabel(again);
        Graph.Nodes([loop.Next, loop.StillActive], locals.ContainsKey)
            .FindAll(node => node.Op is not (Op.Constant or Op.Negate) && !locals.ContainsKey(node)).ForEach(Keep);
        Assign(loop.Next, loop.StillActive);
        Compare(Op.IfEqual, loop.Active, 0);
        il.Emit(OpCodes.Brtrue, done);
        il.CountAndRepeat(turns, Iteration.MostTurns, again);
        il.MarkLabel(done);
        Compute(loop.Result);
    }

    private void Store((Source Target, Expr Value) store)
    {
        var (target, value) = store;
        pushAddress(target);
        il.Emit(OpCodes.Conv_U);
        Push(value);
        if (target.Kind == SourceKind.SingleArray)
        {
            il.Emit(OpCodes.Conv_R4);
        }

        il.Emit(target.Kind == SourceKind.SingleArray ? OpCodes.Stind_R4 : OpCodes.Stind_R8);
    }

    private void Load(Source source)
    {
        pushAddress(source);
        if (source.Kind == SourceKind.Parameter)
        {
            il.Emit(OpCodes.Call, FromBits);
            return;
        }

        il.Emit(OpCodes.Conv_U);
        il.Emit(source.Kind == SourceKind.SingleArray ? OpCodes.Ldind_R4 : OpCodes.Ldind_R8);
        il.Emit(OpCodes.Conv_R8);
    }

    private void Lookup(NumberList list, Expr index)
    {
        pushList(list);
        Call(Fma, index, 1, NumberList.IndexShift);
        il.Emit(OpCodes.Call, ToBits);
        il.Emit(OpCodes.Ldc_I8, list.IndexMask);
        il.Emit(OpCodes.And);
        il.Emit(OpCodes.Ldc_I8, (long)sizeof(double));
        Array.ForEach([OpCodes.Mul, OpCodes.Add, OpCodes.Conv_U, OpCodes.Ldind_R8], il.Emit);
    }

    private void Compute(Expr node)
    {
        var x = node.Operands;
        switch (node.Op)
        {
            case Op.Load:
                Load((Source)node.Payload!);
                break;
            case Op.Lookup:
                Lookup((NumberList)node.Payload!, x[0]);
                break;
            case Op.Iterate:
                Iterate(new Iteration(node));
                break;

            // ILGPU would merge the constants of (x + a) + b and of (x a) b, and drop x + 0. It leaves these alone.
            case Op.Add or Op.Subtract when HasConstant(node):
                var second = node.Op == Op.Add ? x[1] : Expr.Node(Op.Negate, [x[1]]);
                Call(Fma, IsConstant(x[0]) ? [second, 1, x[0]] : [x[0], 1, second]);
                break;
            case Op.Multiply when HasConstant(node) && x.Select(Pass.WithoutSign).Any(HasConstant):
                Call(Fma, x[0], x[1], -0.0);
                break;
            case Op.Add or Op.Subtract or Op.Multiply or Op.Divide:
                Array.ForEach(x, Push);
                il.Emit(node.Op switch
                {
                    Op.Add => OpCodes.Add,
                    Op.Subtract => OpCodes.Sub,
                    Op.Multiply => OpCodes.Mul,
                    _ => OpCodes.Div,
                });
                break;
            case Op.Fma:
                Call(Fma, x);
                break;
            case Op.Sqrt or Op.Abs:
                Call(typeof(Math).GetMethod(node.Op.ToString(), [typeof(double)])!, x);
                break;

            // As comparisons, since the GPU's own minimum and maximum drop a NaN.
            case Op.Min or Op.Max:
                Compare(Op.IfLess, x[node.Op == Op.Min ? 0 : 1], x[node.Op == Op.Min ? 1 : 0]);
                Call(Select, x);
                break;
            case Op.IfLess or Op.IfEqual:
                Compare(node.Op, x[0], x[1]);
                Call(Select, x[2], x[3]);
                break;
            case Op.IfLessOrEqual:
                Compare(node.Op, x[0], x[1]);
                Call(Select, x[3], x[2]);
                break;
            case Op.ShiftBitsLeft or Op.ShiftBitsRight:
                ShiftBits(x[0], node.Op == Op.ShiftBitsLeft);
                break;
            default:
                throw new NotSupportedException($"{node.Op} must be lowered first.");
        }
    }

    /// <summary>Pushes a &lt; b or a = b; for a ≤ b, its opposite.</summary>
    private void Compare(Op op, Expr a, Expr b)
    {
        // ILGPU moves a constant to the right itself, but then gives the opposite answer for a NaN.
        bool swapped = IsConstant(a);
        Push(swapped ? b : a);
        Push(swapped ? a : b);
        il.Emit(op switch
        {
            Op.IfEqual => OpCodes.Ceq,
            Op.IfLess => swapped ? OpCodes.Cgt : OpCodes.Clt,
            _ => swapped ? OpCodes.Clt_Un : OpCodes.Cgt_Un,
        });
    }

    private void ShiftBits(Expr value, bool left)
    {
        Call(ToBits, value);
        il.Emit(OpCodes.Ldc_I4, 52);
        il.Emit(left ? OpCodes.Shl : OpCodes.Shr_Un);
        if (!left)
        {
            il.Emit(OpCodes.Ldc_I8, BitConverter.DoubleToInt64Bits(Math.ScaleB(1, 52)));
            il.Emit(OpCodes.Or);
        }

        il.Emit(OpCodes.Call, FromBits);
    }

    private void Call(MethodInfo method, params Expr[] arguments)
    {
        Array.ForEach(arguments, Push);
        il.Emit(OpCodes.Call, method);
    }

    private void Push(Expr value)
    {
        if (value.Value is { } constant)
        {
            il.Emit(OpCodes.Ldc_R8, constant);
        }
        else if (value.Op == Op.Negate)
        {
            Push(value.Operands[0]);
            il.Emit(OpCodes.Neg);
        }
        else
        {
            il.Emit(OpCodes.Ldloc, locals[value]);
        }
    }

    private LocalBuilder Local(Expr value) =>
        locals.TryGetValue(value, out var local) ? local : locals[value] = il.DeclareLocal(typeof(double));
}
