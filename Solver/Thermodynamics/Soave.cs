namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// Redlich-Kwong with an attraction fitted to vapour pressures (Soave 1972, doi:10.1016/0009-2509(72)80096-4).
/// </summary>
internal sealed record Soave(Substance Substance) : IEquationOfState
{
    public string Name => "soave";

    public Expr Helmholtz(Expr rho, Expr T)
    {
        double omega = Substance.AcentricFactor;
        double m = 0.480 + 1.574 * omega - 0.176 * omega * omega;
        return RedlichKwong.Cubic(Substance, Square(1 + m * (1 - Sqrt(T / Substance.CriticalTemperature))), rho, T);
    }
}
