namespace ClusterFlow.Solver.Transport;

/// <summary>Critical enhancements of conductivity that need no equation of state. In W/(m K), as properties.</summary>
internal static class EmpiricalEnhancements
{
    /// <summary>
    /// Tufeu's formula diverges on the whole critical isotherm, even in a thin gas, since the width of its peak passes
    /// through zero at |T/Tc − 1| = 1.7e-4. Closer than this, which is 0.2 K, the value is held.
    /// </summary>
    private const double ClosestToAmmoniasTc = 5e-4;

    /// <summary>Laesecke, Perkins and Howley (1996, doi:10.1016/0140-7007(96)00019-9).</summary>
    public static Expr R123(Expr delta, Expr tau) =>
        0.486742e-2 * Exp(-100 * Pow(tau - 1, 4) - 7.08535 * Square(delta - 1));

    /// <summary>Tufeu et al. (1984, doi:10.1002/bbpc.19840880421).</summary>
    public static Expr Ammonia()
    {
        const double RhoC = 235;
        var (rho, T) = (Symbols.Density, Symbols.Temperature);
        var t = Max(Abs(T / 405.4 - 1), ClosestToAmmoniasTc);

        // On the critical isochore, in SI units.
        var viscosity = 1e-5 * (2.6 + 1.6 * t);
        var pressureByTemperature = 1e5 * (2.18 - 0.12 * Exp(-17.8 * t));
        var length = 1.34e-10 * Pow(t, -0.63) * (1 + Sqrt(t));
        var compressibility = 0.423e-8 * Pow(t, -1.24) * (1 + Sqrt(t) / 0.7);
        var peak = 1.2 * OlchowySengers.Boltzmann / (6 * Math.PI) * Square(T * pressureByTemperature) * compressibility
            / (viscosity * length) * Exp(-36 * Square(t));

        // A Lorentzian in density, which a parabola takes to zero from 0.6 ρc down.
        var width = 0.61 * RhoC + 16.5 * Log(t);
        var offset = Max(rho, 0.6 * RhoC) - 0.96 * RhoC;
        return peak * Square(width * Min(rho / (0.6 * RhoC), 1)) / (Square(width) + Square(offset));
    }
}
