namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>p = RT/(v − b) − a/v²: the simplest fluid with a critical point.</summary>
internal sealed record VanDerWaals(Substance Substance) : ICubicEquation
{
    public string Name => "van-der-waals";

    public double Covolume => Substance.GasConstant * Substance.CriticalTemperature / (8 * Substance.CriticalPressure);

    public IReadOnlyList<(double Factor, double Exponent)> RootOfAttraction => [(Math.Sqrt(Attraction), 0)];

    private double Attraction
    {
        get
        {
            var (R, Tc, pc) = (Substance.GasConstant, Substance.CriticalTemperature, Substance.CriticalPressure);
            return 27.0 / 64 * R * R * Tc * Tc / pc;
        }
    }

    public Expr Helmholtz(Expr rho, Expr T) => Repulsion(Substance, Covolume, rho, T) - Attraction * rho;

    public Expr Shape(Expr b, Expr rho) => rho;

    /// <summary>The Helmholtz energy of molecules of covolume b that do not attract each other.</summary>
    public static Expr Repulsion(Substance substance, double b, Expr rho, Expr T) =>
        substance.VaryingThermalPart is null
            ? -substance.GasConstant * T * (1 + Log((1 - b * rho) / rho) + substance.DegreesOfFreedom / 2 * Log(T))
            : substance.GasConstant * T * (substance.ThermalPart(T) - Log((1 - b * rho) / rho));
}
