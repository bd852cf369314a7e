namespace ClusterFlow.Solver.Transport;

/// <summary>
/// Parts of higher order in density that symbolic regression found, each for one fluid. In Pa s, as properties.
/// </summary>
internal static class DenseViscosities
{
    private static readonly Expr Rho = Symbols.Density;
    private static readonly Expr T = Symbols.Temperature;

    /// <summary>Muzny, Huber and Kazakov (2013, doi:10.1021/je301273j), as its erratum has it.</summary>
    public static Expr Hydrogen()
    {
        var (square, Tr) = (Square(0.011 * Rho), T / 33.145);
        return 6.43449673e-6 * square * Exp(4.56334068e-2 * Tr + 2.32797868e-1 / Tr
            + 9.58326120e-1 * square / (1.27941189e-1 + Tr) + 3.63576595e-1 * Pow(square, 3));
    }

    /// <summary>Avgeri et al. (2014, doi:10.1063/1.4892935).</summary>
    public static Expr Benzene() => Scaled(304.792, 562.02, (delta, Tr) => delta * (
        -9.98945 * delta + 86.06260 / (2.74872 + 1.11130 * Tr - delta)
        - (134.1330 + 352.473 * delta) / (6.60989 + 88.4174 * Square(delta))));

    /// <summary>Avgeri et al. (2015, doi:10.1063/1.4926955).</summary>
    public static Expr Toluene() => Scaled(291.987, 591.75, (delta, Tr) => delta * (
        (19.919216 - 2.6557905 * Pow(delta, 3)) / Tr - 10.113817
        - 135.904211 * Square(delta) / (Square(delta) - 7.9962719 - 11.014795 * Tr)));

    /// <summary>Michailidou et al. (2013, doi:10.1063/1.4818980).</summary>
    public static Expr Hexane() => Scaled(233.182, 507.82, (delta, Tr) =>
        2.53402335 / Tr - 9.724061002 / (0.469437316 + Tr + 158.5571631 * Square(delta))
        + 72.42916856 * (1 + delta)
            / (Polynomial(delta, 10.60751253, -6.61346441, 1) + Tr * (8.628373915 - 2.212724566 * delta)));

    /// <summary>Michailidou et al. (2014, doi:10.1063/1.4875930).</summary>
    public static Expr Heptane() => Scaled(232, 540.13, (delta, Tr) => delta * (
        Polynomial(delta, 22.15, -15.0087, 3.71791)
        + 77.72818 / (Polynomial(delta, 9.73449, -6.34076, 1) + Tr * (9.519 - 2.51909 * delta))));

    /// <summary>A function of ρ/ρc and T/Tc in µPa s, times the scale of a hard-sphere fluid's viscosity.</summary>
    private static Expr Scaled(double rhoC, double Tc, Func<Expr, Expr, Expr> function) =>
        1e-6 * Pow(Rho / rhoC, 2.0 / 3) * Sqrt(T / Tc) * function(Rho / rhoC, T / Tc);
}
