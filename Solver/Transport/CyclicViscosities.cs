namespace ClusterFlow.Solver.Transport;

/// <summary>
/// The viscosities of Vesovic's group for cyclic hydrocarbons, in Pa s, as properties. They take the molar density.
/// </summary>
internal static class CyclicViscosities
{
    private static readonly Expr T = Symbols.Temperature;

    /// <summary>Tariq et al. (2014, doi:10.1063/1.4891103). The file holds the other parts.</summary>
    public static Expr DiluteCyclohexane() => 0.19592e-6 * Sqrt(T) * Exp(-Polynomial(1 / T, -1.5093, 364.87, -39537));

    /// <summary>Cao et al. (2016, doi:10.1063/1.4945663).</summary>
    public static Expr OrthoXylene(Expr moles)
    {
        var (delta, Tr) = (moles / 2684.5, T / 630.259);
        var dense = (2.65651e-3 * Pow(Tr, -0.8) - 2.05581e-3) * Pow(delta, 10.3) + 2.38762 * Pow(delta, 3.3)
            + 1.77616e-12 * Pow(Tr, -4.4) * Pow(delta, 25)
            + (10.4497 * delta - 18.2446 * Tr) * Pow(delta, 0.7) + 15.9587 * Pow(delta, 0.4);
        return Xylene(0.22225, moles, delta, Sqrt(Tr) * dense);
    }

    /// <summary>Cao et al. (2016, doi:10.1063/1.4941241).</summary>
    public static Expr MetaXylene(Expr moles)
    {
        var (delta, Tr) = (moles / 2665, T / 616.89);
        var dense = (0.320971 * Pow(Tr, -0.3) - 0.268950) * Pow(delta, 6.8) - 0.0290018 * Pow(delta, 3.3)
            + 1.72866e-10 * Pow(Tr, -3.2) * Pow(delta, 22)
            + (14.7728 * delta - 18.9852 * Tr) * Pow(delta, 0.6) + 17.1128 * Pow(delta, 0.4);
        return Xylene(0.22115, moles, delta, Sqrt(Tr) * dense);
    }

    /// <summary>Balogun et al. (2015, doi:10.1063/1.4908048).</summary>
    public static Expr ParaXylene(Expr moles)
    {
        var (delta, Tr) = (moles / 2693.92, T / 616.168);
        var athermal = 122.919 * Pow(delta, 1.5) + Polynomial(delta, 0, 0, -282.329, 279.348, -146.776, 28.361)
            - 0.004585 * Pow(delta, 11);
        var thermal = 15.337 * Pow(delta, 1.5) - 0.0004382 * Pow(delta, 11) + 0.00002307 * Pow(delta, 15);
        return Xylene(0.22005, moles, delta, athermal + thermal * Pow(Tr, -0.5));
    }

    /// <summary>The isomers share the first order in density, and the dilute gas up to a factor.</summary>
    private static Expr Xylene(double factor, Expr moles, Expr delta, Expr dense) => 1e-6 * (
        factor * Sqrt(T) * Exp(-Polynomial(1 / T, -1.4933, 473.2, -57033))
        + 1e-3 * moles * Polynomial(1 / T, 13.2814, -10862.4, 1664060)
        + Pow(delta, 2.0 / 3) * dense);
}
