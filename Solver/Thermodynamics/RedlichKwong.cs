namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// p = RT/(v − b) − a α/(v (v + b)) with α = √(Tc/T), of Redlich and Kwong (1949, doi:10.1021/cr60137a013), with a
/// constant ideal-gas heat capacity.
/// </summary>
internal sealed record RedlichKwong(Substance Substance) : IEquationOfState
{
    public string Name => "redlich-kwong";

    public Expr Helmholtz(Expr rho, Expr T) => Cubic(Substance, Pow(T / Substance.CriticalTemperature, -0.5), rho, T);

    /// <summary>The Helmholtz energy with an attraction of α times that at the critical temperature.</summary>
    public static Expr Cubic(Substance substance, Expr alpha, Expr rho, Expr T)
    {
        var (R, Tc, pc) = (substance.GasConstant, substance.CriticalTemperature, substance.CriticalPressure);
        double root = Math.Cbrt(2) - 1;
        double a = R * R * Tc * Tc / (9 * root * pc);
        double b = root * R * Tc / (3 * pc);
        return VanDerWaals.Repulsion(substance, b, rho, T) - a / b * alpha * Log(1 + b * rho);
    }
}
