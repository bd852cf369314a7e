using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace ClusterFlow.Solver.Symbolic;

/// <summary>
/// The payload of <see cref="Op.Lookup"/>: numbers that a kernel reads by an index. Lists of the same numbers are
/// equal, in every process.
/// </summary>
internal sealed record NumberList
{
    /// <summary>Added to a whole number, this leaves it in the low bits of the sum.</summary>
    public const double IndexShift = 1L << 52;

    private readonly string digest;

    public NumberList(IReadOnlyList<double> numbers)
    {
        Values = GC.AllocateArray<double>((int)BitOperations.RoundUpToPowerOf2((uint)numbers.Count), pinned: true);
        numbers.ToArray().CopyTo(Values, 0);
        digest = Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(Values.AsSpan())));
    }

    /// <summary>Pinned, and padded with zeros to a power of two.</summary>
    public double[] Values { get; }

    /// <summary>Keeps any index inside the list, also one that a lane beyond a row's end has made of garbage.</summary>
    public long IndexMask => Values.Length - 1;

    /// <summary>The entry at a whole index from 0.</summary>
    public Expr this[Expr index] => Simplifier.Make(Op.Lookup, [index], payload: this);

    public double At(double index) => Values[BitConverter.DoubleToInt64Bits(index + IndexShift) & IndexMask];

    public bool Equals(NumberList? other) => digest == other?.digest;

    public override int GetHashCode() => digest.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => digest;
}
