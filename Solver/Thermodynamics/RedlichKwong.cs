namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// p = RT/(v − b) − a α/(v (v + b)) with α = √(Tc/T), of Redlich and Kwong (1949, doi:10.1021/cr60137a013).
/// </summary>
internal record RedlichKwong(Substance Substance) : ICubicEquation
{
    private static readonly double Root = Math.Cbrt(2) - 1;

    public virtual string Name => "redlich-kwong";

    public double Covolume =>
        Root * Substance.GasConstant * Substance.CriticalTemperature / (3 * Substance.CriticalPressure);

    public virtual IReadOnlyList<(double Factor, double Exponent)> RootOfAttraction =>
        [(Math.Sqrt(CriticalAttraction * Math.Sqrt(Substance.CriticalTemperature)), -0.25)];

    protected double CriticalAttraction
    {
        get
        {
            var (R, Tc, pc) = (Substance.GasConstant, Substance.CriticalTemperature, Substance.CriticalPressure);
            return R * R * Tc * Tc / (9 * Root * pc);
        }
    }

    public Expr Helmholtz(Expr rho, Expr T) => VanDerWaals.Repulsion(Substance, Covolume, rho, T)
        - CriticalAttraction / Covolume * Alpha(T) * Log(1 + Covolume * rho);

    public Expr Shape(Expr b, Expr rho) => Log(1 + b * rho) * (1 / b);

    protected virtual Expr Alpha(Expr T) => Pow(T / Substance.CriticalTemperature, -0.5);
}
