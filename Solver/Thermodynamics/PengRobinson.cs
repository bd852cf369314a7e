namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>p = RT/(v − b) − a α(T)/(v² + 2bv − b²) of Peng and Robinson (1976, doi:10.1021/i160057a011).</summary>
internal sealed record PengRobinson(Substance Substance) : ICubicEquation
{
    public string Name => "peng-robinson";

    public double Covolume =>
        0.077796 * Substance.GasConstant * Substance.CriticalTemperature / Substance.CriticalPressure;

    public IReadOnlyList<(double Factor, double Exponent)> RootOfAttraction =>
        Soave.Root(CriticalAttraction, Kappa, Substance);

    private double CriticalAttraction
    {
        get
        {
            var (R, Tc, pc) = (Substance.GasConstant, Substance.CriticalTemperature, Substance.CriticalPressure);
            return 0.457235 * R * R * Tc * Tc / pc;
        }
    }

    private double Kappa =>
        0.37464 + 1.54226 * Substance.AcentricFactor - 0.26992 * Substance.AcentricFactor * Substance.AcentricFactor;

    public Expr Helmholtz(Expr rho, Expr T)
    {
        // Klein et al. print this bracket without its square.
        var alpha = CriticalAttraction * Square(1 + Kappa * (1 - Sqrt(T / Substance.CriticalTemperature)));
        return VanDerWaals.Repulsion(Substance, Covolume, rho, T) - alpha * Shape(Covolume, rho);
    }

    public Expr Shape(Expr b, Expr rho)
    {
        double root2 = Math.Sqrt(2);
        return Log((1 + (1 + root2) * b * rho) / (1 + (1 - root2) * b * rho)) * (1 / (2 * root2 * b));
    }
}
