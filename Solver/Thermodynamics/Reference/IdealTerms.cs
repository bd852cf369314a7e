namespace ClusterFlow.Solver.Thermodynamics.Reference;

/// <summary>The forms of ideal-gas terms of A/RT in reference equations of state, by CoolProp's names.</summary>
internal static class IdealTerms
{
    public static Expr Of(Coefficients block, Expr delta, Expr tau) => block.Form switch
    {
        "IdealGasHelmholtzLead" => Log(delta) + block["a1"] + block["a2"] * tau,
        "IdealGasHelmholtzEnthalpyEntropyOffset" => block["a1"] + block["a2"] * tau,
        "IdealGasHelmholtzLogTau" => block["a"] * Log(tau),
        "IdealGasHelmholtzPower" => block.Powers("n", tau, "t"),
        "IdealGasHelmholtzPlanckEinstein" => block.Sum("n", k => k("n") * Vibration(k("t") * tau)),
        "IdealGasHelmholtzPlanckEinsteinFunctionT" =>
            block.Sum("n", k => k("n") * Vibration(k("v") / block.Positive("Tcrit") * tau)),
        "IdealGasHelmholtzPlanckEinsteinGeneralized" =>
            block.Sum("n", k => k("n") * Generalized(k("c"), k("d"), k("t"), tau)),
        "IdealGasHelmholtzCP0Constant" => HeatCapacityPower(block, block["cp_over_R"], 0, tau),
        "IdealGasHelmholtzCP0PolyT" => block.Sum("c", k => HeatCapacityPower(block, k("c"), k("t"), tau)),
        "IdealGasHelmholtzCP0AlyLee" => AlyLee(block, block.Column("c", 5), tau),
        _ => throw ReferenceEquation.Unknown(block),
    };

    private static Expr Vibration(Expr x) => Log(1 - Exp(-x));

    /// <summary>ln(c + d e^(tτ)), in a form whose exponential cannot overflow.</summary>
    private static Expr Generalized(double c, double d, double t, Expr tau) =>
        t > 0 && d > 0 ? t * tau + Log(d + c * Exp(-t * tau)) : Log(c + d * Exp(t * tau));

    /// <summary>What a term c Tᵗ of cp/R adds, integrated from the block's T0.</summary>
    private static Expr HeatCapacityPower(Coefficients block, double c, double t, Expr tau)
    {
        var (Tc, T0) = (block.Positive("Tc"), block.Positive("T0"));
        double tau0 = Tc / T0;
        var logRatio = Log(tau) - Math.Log(tau0);
        var integral = t switch
        {
            0 => 1 - tau / tau0 + logRatio,
            -1 => (tau - tau0 - tau * logRatio) / Tc,
            _ => Math.Pow(T0, t) * (1 / t - tau / (tau0 * (t + 1))) - Math.Pow(Tc, t) / (t * (t + 1)) * Pow(tau, -t),
        };
        return c * integral;
    }

    /// <summary>
    /// cp/R = c₀ + c₁ (x/sinh x)² + c₃ (y/cosh y)², with x = c₂/T and y = c₄/T (Aly and Lee 1981,
    /// doi:10.1016/0378-3812(81)85002-9).
    /// </summary>
    private static Expr AlyLee(Coefficients block, double[] c, Expr tau) => HeatCapacityPower(block, c[0], 0, tau)
        + (c[1] == 0 ? 0 : c[1] * Vibration(2 * c[2] / block["Tc"] * tau))
        - c[3] * Log(1 + Exp(-2 * c[4] / block["Tc"] * tau));
}
