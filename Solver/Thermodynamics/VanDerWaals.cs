namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>p = RT/(v − b) − a/v² with a constant heat capacity: the simplest fluid with a critical point.</summary>
internal sealed record VanDerWaals(Substance Substance) : IEquationOfState
{
    public string Name => "van-der-waals";

    public Expr Helmholtz(Expr rho, Expr T)
    {
        var (R, Tc, pc) = (Substance.GasConstant, Substance.CriticalTemperature, Substance.CriticalPressure);
        double a = 27.0 / 64 * R * R * Tc * Tc / pc;
        double b = R * Tc / (8 * pc);
        return Repulsion(Substance, b, rho, T) - a * rho;
    }

    /// <summary>The Helmholtz energy of molecules of covolume b that do not attract each other.</summary>
    public static Expr Repulsion(Substance substance, double b, Expr rho, Expr T) =>
        -substance.GasConstant * T * (1 + Log((1 - b * rho) / rho) + substance.DegreesOfFreedom / 2 * Log(T));
}
