using System.Reflection;
using System.Reflection.Emit;
using ILGPU.Util;

namespace ClusterFlow.Solver.Kernels.Gpu;

/// <summary>Writes the IL of single operations, in forms that ILGPU compiles to the very bits of the CPU's.</summary>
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

    /// <summary>Takes a node's value off the stack.</summary>
    public void Keep(Expr node)
    {
        if (locals.Count >= MostValues)
        {
            throw new DeviceException(
                $"This case needs more than {MostValues} operations per cell in one loop or branch, which is too " +
                "many for a GPU. Use a simpler equation of state, or --device cpu.");
        }

        il.Emit(OpCodes.Stloc, Local(node));
    }

    public void Store(Source target, Expr value)
    {
        pushAddress(target);
        il.Emit(OpCodes.Conv_U);
        Push(value);
        if (target.Kind == SourceKind.SingleArray)
        {
            il.Emit(OpCodes.Conv_R4);
        }

        il.Emit(target.Kind == SourceKind.SingleArray ? OpCodes.Stind_R4 : OpCodes.Stind_R8);
    }

    public void Load(Source source, bool isRepeat)
    {
        pushAddress(source);
        if (source.Kind == SourceKind.Parameter)
        {
            il.Emit(OpCodes.Call, FromBits);
            return;
        }

        il.Emit(OpCodes.Conv_U);
        if (source.Kind == SourceKind.SingleArray)
        {
            il.Emit(OpCodes.Ldind_R4);
            il.Emit(OpCodes.Conv_R8);
        }
        else
        {
            Read(isRepeat);
        }
    }

    /// <summary>
    /// Reads the double at the address on the stack. One that the thread has had before is read as bits, which
    /// <see cref="PtxTarget"/> keeps the driver from replacing by a register.
    /// </summary>
    public void Read(bool isRepeat)
    {
        il.Emit(isRepeat ? OpCodes.Ldind_I8 : OpCodes.Ldind_R8);
        if (isRepeat)
        {
            il.Emit(OpCodes.Call, FromBits);
        }
    }

    /// <summary>Pushes the result of a node whose operands have been kept.</summary>
    public void Compute(Expr node)
    {
        var x = node.Operands;
        switch (node.Op)
        {
            case Op.Load:
                Load((Source)node.Payload!, isRepeat: false);
                break;
            case Op.Lookup:
                Lookup((NumberList)node.Payload!, x[0]);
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
    public void Compare(Op op, Expr a, Expr b)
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

    public void Push(Expr value)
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

    private static MethodInfo MethodOf(Delegate method) => method.Method;

    private static bool IsConstant(Expr node) => Pass.WithoutSign(node).Op == Op.Constant;

    private static bool HasConstant(Expr node) => Array.Exists(node.Operands, IsConstant);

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

    private LocalBuilder Local(Expr value) =>
        locals.TryGetValue(value, out var local) ? local : locals[value] = il.DeclareLocal(typeof(double));
}
