namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>
/// The pure-substance equations of GERG-2008 (Kunz and Wagner 2012, doi:10.1021/je300655b), with the ideal part of
/// Jaeschke and Schley (1995, doi:10.1007/BF02083547). The ideal gas has h = s = 0 at 298.15 K and 101325 Pa.
/// </summary>
internal sealed record KunzWagner(Substance Substance, KunzWagnerCoefficients Coefficients) : IMixableEquation
{
    private const double DatumTemperature = 298.15;
    private const double DatumPressure = 101325;

    public string Name => "kunz-wagner";

    /// <summary>The extended range of GERG-2008.</summary>
    public ValidRange Range => new(Name, 60, 700, 70e6);

    /// <summary>The gas constant that the ideal part was fitted with, over the substance's.</summary>
    public double IdealScale { get; init; } = 1;

    public Expr ThermalPart(Expr T) => Ideal(Substance.CriticalTemperature / T)
        + Datum(Substance.CriticalTemperature / T) - Math.Log(Substance.CriticalDensity);

    public Expr Helmholtz(Expr rho, Expr T)
    {
        var delta = rho / Substance.CriticalDensity;
        var tau = Substance.CriticalTemperature / T;
        var residual = Sum(Coefficients.Terms.Select(
            term => term.N * Pow(delta, term.D) * Pow(tau, term.T) * (term.C == 0 ? 1 : Exp(-Pow(delta, term.C)))));
        return Substance.GasConstant * T * (Log(delta) + Ideal(tau) + Datum(tau) + residual);
    }

    // ln sinh x and ln cosh x are x + ln(1 ∓ e^(−2x)) but for a constant. The datum takes up the constant and the x.
    private Expr Ideal(Expr tau) => IdealScale * (Coefficients.LogTau * Log(tau)
        + Sum(Coefficients.SinhModes.Select(mode => mode.N * Log(1 - Exp(-2 * mode.Theta * tau))))
        - Sum(Coefficients.CoshModes.Select(mode => mode.N * Log(1 + Exp(-2 * mode.Theta * tau)))));

    /// <summary>The line in τ that makes h/RT = 1 + τ ∂α/∂τ and s/R = τ ∂α/∂τ − α vanish at the datum.</summary>
    private Expr Datum(Expr tau)
    {
        var x = Expr.Variable("tau");
        double tau0 = Substance.CriticalTemperature / DatumTemperature;
        double delta0 = DatumPressure / (Substance.GasConstant * DatumTemperature * Substance.CriticalDensity);
        double slope = -1 / tau0 - Ideal(x).Derivative(x).Evaluate([x], [tau0]);
        return -1 - Math.Log(delta0) - Ideal(tau0) - slope * tau0 + slope * tau;
    }
}
