using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>A vector width, and the intrinsics that carry out each operation at that width.</summary>
internal sealed class VectorTarget
{
    private readonly Type api;
    private readonly Type? fusedApi;
    private readonly ConcurrentDictionary<(Type, string, Type), MethodInfo> methods = new();

    private VectorTarget(Type api, Type vector, int lanes, Type? fusedApi)
    {
        this.api = api;
        this.fusedApi = fusedApi;
        Vector = vector;
        Lanes = lanes;
    }

    public static VectorTarget Bits128 { get; } =
        new(typeof(Vector128), typeof(Vector128<double>), 2, Avx2.IsSupported ? typeof(Fma) : null);

    public static VectorTarget Bits256 { get; } = new(typeof(Vector256), typeof(Vector256<double>), 4, typeof(Fma));

    public static VectorTarget Bits512 { get; } = new(typeof(Vector512), typeof(Vector512<double>), 8, typeof(Avx512F));

    /// <summary>The widths that this processor has, narrowest first.</summary>
    public static IReadOnlyList<VectorTarget> Supported { get; } = Avx512F.IsSupported ? [Bits128, Bits256, Bits512]
        : Avx2.IsSupported ? [Bits128, Bits256]
        : [Bits128];

    public static VectorTarget Widest => Supported[^1];

    public Type Vector { get; }

    public int Lanes { get; }

    public bool HasScaleB => Lanes == 8;

    /// <summary>Whether an operation can spread one double from memory over its lanes at no cost.</summary>
    public bool BroadcastsOperands => Lanes == 8;

    /// <summary>How many values to keep in registers; the rest of the registers are the JIT's.</summary>
    public static int Registers => Avx512F.IsSupported || !X86Base.IsSupported ? 28 : 14;

    /// <summary>Replaces the double on the stack by a vector of it.</summary>
    public void Broadcast(ILGenerator il) => Call(il, api, "Create", typeof(double));

    /// <summary>Replaces the address on the stack by as many floats from there, widened.</summary>
    public void LoadSingles(ILGenerator il) => il.Emit(OpCodes.Call, typeof(Singles).GetMethod($"Load{Lanes}")!);

    public void StoreSingles(ILGenerator il) => il.Emit(OpCodes.Call, typeof(Singles).GetMethod($"Store{Lanes}")!);

    /// <summary>Replaces the vector on the stack by whether any lane is other than zero.</summary>
    public void AnyNonZero(ILGenerator il)
    {
        il.Emit(OpCodes.Ldc_R8, 0.0);
        Broadcast(il);
        Call(il, "GreaterThanAny");
    }

    /// <summary>Computes an operation, with a way to push each operand.</summary>
    public void Emit(ILGenerator il, Expr node, Action<Expr> push)
    {
        var x = node.Operands;
        switch (node.Op)
        {
            case Op.Fma when fusedApi is not null:
                Array.ForEach(x, operand => push(operand.Op == Op.Negate ? operand.Operands[0] : operand));
                string name = (x[2].Op == Op.Negate ? "MultiplySubtract" : "MultiplyAdd")
                    + ((x[0].Op == Op.Negate) != (x[1].Op == Op.Negate) ? "Negated" : "");
                Call(il, fusedApi, fusedApi == typeof(Avx512F) ? "Fused" + name : name, Vector);
                break;
            case Op.IfLess or Op.IfLessOrEqual or Op.IfEqual:
                string test = node.Op == Op.IfLess ? "LessThan" : node.Op == Op.IfEqual ? "Equals" : "LessThanOrEqual";
                Select(test, x[2], x[3]);
                break;
            case Op.Min or Op.Max when !X86Base.IsSupported:
                Select(node.Op == Op.Min ? "LessThan" : "GreaterThan", x[0], x[1]);
                break;
            case Op.ShiftBitsLeft or Op.ShiftBitsRight:
                push(x[0]);
                ShiftBits(il, node.Op == Op.ShiftBitsLeft);
                break;
            case Op.Lookup:
                push(x[0]);
                Lookups.Emit(il, (NumberList)node.Payload!, Lanes);
                break;
            default:
                Array.ForEach(x, push);
                var (owner, method) = Intrinsic(node.Op);
                Call(il, owner, method, Vector);
                break;
        }

        void Select(string comparison, Expr whenTrue, Expr whenFalse)
        {
            push(x[0]);
            push(x[1]);
            Call(il, comparison);
            push(whenTrue);
            push(whenFalse);
            Call(il, "ConditionalSelect");
        }
    }

    public override string ToString() => $"{Lanes * 64}-bit vectors";

    private (Type Owner, string Method) Intrinsic(Op op) => op switch
    {
        Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Negate or Op.Sqrt or Op.Abs => (api, op.ToString()),
        Op.Min or Op.Max => (Lanes == 8 ? typeof(Avx512F) : Lanes == 4 ? typeof(Avx) : typeof(Sse2), op.ToString()),
        Op.Fma => (api, "FusedMultiplyAdd"),
        Op.ScaleB => (typeof(Avx512F), "Scale"),
        Op.Exponent => (typeof(Avx512F), "GetExponent"),
        _ => throw new NotSupportedException($"{op} must be lowered first."),
    };

    private void ShiftBits(ILGenerator il, bool left)
    {
        var integers = Vector.GetGenericTypeDefinition().MakeGenericType(typeof(ulong));
        Call(il, "AsUInt64");
        il.Emit(OpCodes.Ldc_I4, 52);
        Call(il, api, left ? "ShiftLeft" : "ShiftRightLogical", integers);
        Call(il, api, "AsDouble", integers);
        if (!left)
        {
            il.Emit(OpCodes.Ldc_R8, Math.ScaleB(1, 52));
            Broadcast(il);
            Call(il, "BitwiseOr");
        }
    }

    private void Call(ILGenerator il, string name) => Call(il, api, name, Vector);

    private void Call(ILGenerator il, Type owner, string name, Type firstParameter) =>
        il.Emit(OpCodes.Call, methods.GetOrAdd((owner, name, firstParameter), Find));

    /// <summary>The overload with this first parameter whose others are, as far as can be, of the same type.</summary>
    private static MethodInfo Find((Type Owner, string Name, Type First) wanted)
    {
        var element = wanted.First.GenericTypeArguments.FirstOrDefault(wanted.First);
        return wanted.Owner.GetMember(wanted.Name, BindingFlags.Public | BindingFlags.Static).Cast<MethodInfo>()
            .Select(method => method.IsGenericMethodDefinition ? method.MakeGenericMethod(element) : method)
            .Where(method => method.GetParameters()[0].ParameterType == wanted.First)
            .OrderBy(method => method.GetParameters().Count(parameter => parameter.ParameterType != wanted.First))
            .ThenBy(method => method.GetParameters().Length)
            .ThenBy(method => method.IsGenericMethod)
            .First();
    }
}
