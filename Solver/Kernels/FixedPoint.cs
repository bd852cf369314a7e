namespace ClusterFlow.Solver.Kernels;

/// <summary>
/// Turns terms into pairs of integers, whose sums do not depend on their order. Adding a large number, a shifter,
/// rounds a term to that number's last place and leaves the count of those places in the low bits. What was rounded off
/// is counted likewise with a smaller shifter.
/// </summary>
/// <param name="Coarse">The shifter of the high word.</param>
/// <param name="Fine">The shifter of the low word.</param>
internal readonly record struct FixedPoint(double Coarse, double Fine)
{
    /// <summary>The high word, then the low one.</summary>
    public const int Words = 2;

    private const int FractionBits = 52;

    /// <summary>Keeps the fine shifter a normal number, however small the terms.</summary>
    private const int LeastExponent = -900;

    /// <summary>The finest format in which so many terms, none above the largest, cannot overflow a word.</summary>
    public static FixedPoint For(double largest, long terms)
    {
        int bits = Math.Min(FractionBits - 2, 61 - (int)long.Log2(terms));
        int unit = Math.Max(Math.ILogB(largest), LeastExponent) + 1 - bits;
        return double.IsFinite(largest)
            ? new(Math.ScaleB(1.5, unit + FractionBits), Math.ScaleB(1.5, unit - bits + FractionBits))
            : new(double.NaN, double.NaN);
    }

    /// <summary>A term's words. It is static so that kernels can call it.</summary>
    public static (long High, long Low) Split(double term, double coarse, double fine)
    {
        double shifted = term + coarse;
        double rest = term - (shifted - coarse);
        return (
            BitConverter.DoubleToInt64Bits(shifted) - BitConverter.DoubleToInt64Bits(coarse),
            BitConverter.DoubleToInt64Bits(rest + fine) - BitConverter.DoubleToInt64Bits(fine));
    }

    /// <summary>NaN if the largest term was not finite.</summary>
    public double ToDouble(long high, long low) => high * LastPlace(Coarse) + low * LastPlace(Fine);

    private static double LastPlace(double shifter) => Math.BitIncrement(shifter) - shifter;
}
