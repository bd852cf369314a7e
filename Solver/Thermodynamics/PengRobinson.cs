namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// p = RT/(v − b) − a α(T)/(v² + 2bv − b²) of Peng and Robinson (1976, doi:10.1021/i160057a011), with a constant
/// ideal-gas heat capacity.
/// </summary>
internal sealed record PengRobinson(Substance Substance) : IEquationOfState
{
    public string Name => "peng-robinson";

    public Expr Helmholtz(Expr rho, Expr T)
    {
        var (R, Tc, pc) = (Substance.GasConstant, Substance.CriticalTemperature, Substance.CriticalPressure);
        double omega = Substance.AcentricFactor;
        double a = 0.457235 * R * R * Tc * Tc / pc;
        double b = 0.077796 * R * Tc / pc;
        double kappa = 0.37464 + 1.54226 * omega - 0.26992 * omega * omega;
        double root2 = Math.Sqrt(2);

        // Klein et al. print this bracket without its square.
        var alpha = a * Square(1 + kappa * (1 - Sqrt(T / Tc)));
        var attraction = Log((1 + (1 + root2) * b * rho) / (1 + (1 - root2) * b * rho)) / (2 * root2 * b);
        return VanDerWaals.Repulsion(Substance, b, rho, T) - alpha * attraction;
    }
}
