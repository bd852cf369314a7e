namespace ClusterFlow.Solver.Structures;

/// <summary>Relative jumps below which a difference quotient gives way to its limit, in terms of ε = 2⁻⁵².</summary>
internal static class GradientSwitch
{
    /// <summary>Here the quotient's round-off, ε/jump, equals the limit's truncation error, jump².</summary>
    public const double CubeRootOfEpsilon = 6.0554544523933395e-6;

    /// <summary>The choice of Klein et al. Just above it, the quotient has lost half of its digits.</summary>
    public const double SquareRootOfEpsilon = 1.0 / (1 << 26);
}
