namespace ClusterFlow.Solver.Symbolic;

/// <summary>What a node of the graph does with its operands a, b, c, d and its number n.</summary>
internal enum Op
{
    Constant,
    Variable,
    Add,
    Multiply,
    Divide,

    /// <summary>a b + c, rounded once.</summary>
    Fma,
    Sqrt,
    Abs,

    /// <summary>a &lt; b ? a : b, so b where either is NaN.</summary>
    Min,

    /// <summary>a &gt; b ? a : b, so b where either is NaN.</summary>
    Max,

    /// <summary>a &lt; b ? c : d.</summary>
    IfLess,

    /// <summary>a ≤ b ? c : d.</summary>
    IfLessOrEqual,

    /// <summary>a = b ? c : d.</summary>
    IfEqual,

    /// <summary>aⁿ.</summary>
    Power,
    Exp,
    Log,
    Atan,
    Sin,
    Cos,

    /// <summary>From b = a, adds the correction c to the unknown b until |c| ≤ d |b|. NaN if it never is.</summary>
    Iterate,

    /// <summary>A value that a kernel reads from memory; the payload says from where.</summary>
    Load,

    /// <summary>a as computed in another cell; the payload says which.</summary>
    Neighbour,

    // The next six appear only in graphs that have been lowered for a kernel.
    Subtract,
    Negate,

    /// <summary>a 2ᵇ, for whole b.</summary>
    ScaleB,

    /// <summary>⌊log₂ |a|⌋.</summary>
    Exponent,

    /// <summary>The bits of a, moved from the low end of the mantissa into the exponent.</summary>
    ShiftBitsLeft,

    /// <summary>The sign and exponent bits of a, as the low bits of 2⁵².</summary>
    ShiftBitsRight,

    // Three that are lowered like Exp. New ones go last: the numbers set the order of factors, and so the last bits.
    Floor,
    Erf,
    Erfc,

    /// <summary>Entry a of the payload, a <see cref="NumberList"/>.</summary>
    Lookup,

    /// <summary>a, a function of b alone that kernels may replace by a polynomial for b near n.</summary>
    Fitted,
}
