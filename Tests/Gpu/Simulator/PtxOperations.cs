namespace ClusterFlow.Tests.Gpu.Simulator;

/// <summary>
/// The PTX instructions that compute a value, by their full names, as NVIDIA's PTX ISA defines them. A product or sum
/// without a rounding is left out on purpose: a driver may fuse those, so they have no one meaning.
/// </summary>
internal static class PtxOperations
{
    private static readonly Dictionary<string, (string Types, Operation Compute)> Known = [];

    static PtxOperations()
    {
        AddFloatingPoint();
        AddIntegers("64", 64);
        AddIntegers("32", 32);
        Add("mov.pred", "pred pred", (a, _, _) => a);
        Add("not.pred", "pred pred", (a, _, _) => a ^ 1);
        Add("and.pred", "pred pred pred", (a, b, _) => a & b);
        Add("or.pred", "pred pred pred", (a, b, _) => a | b);
        Add("mad.lo.u32", "i32 i32 i32 i32", (a, b, c) => (uint)(a * b + c));
        Add("mul.wide.u32", "i64 i32 i32", (a, b, _) => a * b);
        foreach (char to in "su")
        {
            Add($"cvt.{to}64.s32", "i64 i32", (a, _, _) => (ulong)(int)a);
            Add($"cvt.{to}64.u32", "i64 i32", (a, _, _) => a);
            Add($"cvt.{to}32.s64", "i32 i64", (a, _, _) => (uint)a);
            Add($"cvt.{to}32.u64", "i32 i64", (a, _, _) => (uint)a);
        }
    }

    /// <summary>On the bits of registers. A 32-bit register's upper half is zero.</summary>
    public delegate ulong Operation(ulong a, ulong b, ulong c);

    /// <summary>Types are of the result, then the operands: pred, f32, f64, i32, i64, or untyped b32 and b64.</summary>
    public static (string Types, Operation Compute) Find(string opcode) => Known.TryGetValue(opcode, out var operation)
        ? operation
        : throw new NotSupportedException($"The PTX instruction {opcode} is not known.");

    private static void Add(string opcode, string types, Operation compute) => Known.Add(opcode, (types, compute));

    private static double Real(ulong bits) => BitConverter.UInt64BitsToDouble(bits);

    private static ulong Bits(double value) => BitConverter.DoubleToUInt64Bits(value);

    private static ulong Bit(bool value) => value ? 1UL : 0;

    private static void AddFloatingPoint()
    {
        const string Unary = "f64 f64";
        const string Binary = "f64 f64 f64";
        Add("mov.f64", Unary, (a, _, _) => a);
        Add("neg.f64", Unary, (a, _, _) => Bits(-Real(a)));
        Add("abs.f64", Unary, (a, _, _) => Bits(Math.Abs(Real(a))));
        Add("sqrt.rn.f64", Unary, (a, _, _) => Bits(Math.Sqrt(Real(a))));
        Add("rcp.rn.f64", Unary, (a, _, _) => Bits(1 / Real(a)));
        Add("add.rn.f64", Binary, (a, b, _) => Bits(Real(a) + Real(b)));
        Add("sub.rn.f64", Binary, (a, b, _) => Bits(Real(a) - Real(b)));
        Add("mul.rn.f64", Binary, (a, b, _) => Bits(Real(a) * Real(b)));
        Add("div.rn.f64", Binary, (a, b, _) => Bits(Real(a) / Real(b)));
        Add("copysign.f64", Binary, (a, b, _) => Bits(Math.CopySign(Real(b), Real(a))));
        Add("max.f64", Binary, (a, b, _) => Bits(double.MaxNumber(Real(a), Real(b))));
        Add("fma.rn.f64", "f64 f64 f64 f64", (a, b, c) => Bits(Math.FusedMultiplyAdd(Real(a), Real(b), Real(c))));
        Add("cvt.rn.f32.f64", "f32 f64", (a, _, _) => BitConverter.SingleToUInt32Bits((float)Real(a)));
        Add("cvt.f64.f32", "f64 f32", (a, _, _) => Bits(BitConverter.UInt32BitsToSingle((uint)a)));
        Add("testp.finite.f64", "pred f64", (a, _, _) => Bit(double.IsFinite(Real(a))));
        foreach (var (name, holds) in Comparisons())
        {
            foreach (bool unordered in (bool[])[false, true])
            {
                Add($"setp.{name}{(unordered ? "u" : "")}.f64", "pred f64 f64", (a, b, _) => Bit(
                    double.IsNaN(Real(a)) || double.IsNaN(Real(b)) ? unordered : holds(Real(a).CompareTo(Real(b)))));
            }
        }
    }

    private static void AddIntegers(string size, int width)
    {
        ulong mask = ulong.MaxValue >> (64 - width);
        long Signed(ulong bits) => (long)(bits << (64 - width)) >> (64 - width);
        var (number, any) = ($"i{size}", $"b{size}");
        string binary = $"{number} {number} {number}";
        Add($"mov.b{size}", $"{any} {any}", (a, _, _) => a);
        Add($"selp.b{size}", $"{any} {any} {any} pred", (a, b, c) => c != 0 ? a : b);
        Add($"and.b{size}", binary, (a, b, _) => a & b);
        Add($"or.b{size}", binary, (a, b, _) => a | b);
        Add($"neg.s{size}", $"{number} {number}", (a, _, _) => (0 - a) & mask);
        Add($"div.s{size}", binary, (a, b, _) => (ulong)(Signed(a) / Signed(b)) & mask);
        Add($"div.u{size}", binary, (a, b, _) => a / b);
        Add($"rem.u{size}", binary, (a, b, _) => a % b);
        Add($"max.s{size}", binary, (a, b, _) => Signed(a) > Signed(b) ? a : b);
        Add($"min.s{size}", binary, (a, b, _) => Signed(a) < Signed(b) ? a : b);

        // A shift by more than the width is one by the width, unlike in C#.
        string shift = $"{number} {number} i32";
        Add($"shl.b{size}", shift, (a, b, _) => b >= (ulong)width ? 0 : (a << (int)b) & mask);
        Add($"shr.u{size}", shift, (a, b, _) => b >= (ulong)width ? 0 : a >> (int)b);
        Add($"shr.s{size}", shift, (a, b, _) => (ulong)(Signed(a) >> (int)Math.Min(b, 63)) & mask);
        foreach (char kind in "su")
        {
            Add($"add.{kind}{size}", binary, (a, b, _) => (a + b) & mask);
            Add($"sub.{kind}{size}", binary, (a, b, _) => (a - b) & mask);
            Add($"mul.lo.{kind}{size}", binary, (a, b, _) => (a * b) & mask);
        }

        foreach (var (name, holds) in Comparisons())
        {
            Add($"setp.{name}.s{size}", $"pred {number} {number}", (a, b, _) =>
                Bit(holds(Signed(a).CompareTo(Signed(b)))));
        }
    }

    private static (string Name, Func<int, bool> Holds)[] Comparisons() =>
    [
        ("eq", order => order == 0), ("ne", order => order != 0), ("lt", order => order < 0),
        ("le", order => order <= 0), ("gt", order => order > 0), ("ge", order => order >= 0),
    ];
}
