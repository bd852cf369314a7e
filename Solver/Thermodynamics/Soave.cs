namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// Redlich-Kwong with an attraction fitted to vapour pressures (Soave 1972, doi:10.1016/0009-2509(72)80096-4).
/// </summary>
internal sealed record Soave(Substance Substance) : RedlichKwong(Substance)
{
    public override string Name => "soave";

    public override IReadOnlyList<(double Factor, double Exponent)> RootOfAttraction =>
        Root(CriticalAttraction, Slope, Substance);

    private double Slope =>
        0.480 + 1.574 * Substance.AcentricFactor - 0.176 * Substance.AcentricFactor * Substance.AcentricFactor;

    /// <summary>
    /// √a [1 + m (1 − √(T/Tc))]. It keeps its sign where it falls through 0, at several times Tc: an absolute value
    /// would make a mixture's energy jump there.
    /// </summary>
    public static (double Factor, double Exponent)[] Root(double a, double m, Substance substance) =>
        [(Math.Sqrt(a) * (1 + m), 0), (-m * Math.Sqrt(a / substance.CriticalTemperature), 0.5)];

    protected override Expr Alpha(Expr T) => Square(1 + Slope * (1 - Sqrt(T / Substance.CriticalTemperature)));
}
