namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>A/RT, or a derivative of it, sorted by whether its terms depend on density or on temperature.</summary>
/// <param name="OfDensity">The terms without the temperature.</param>
/// <param name="OfTemperature">Those without the density. They are linear in a mixture's mass fractions.</param>
/// <param name="Mixed">The others, as Σ fₖ(ρ) hₖ(T) as far as they separate. Only the fₖ hold mass fractions.</param>
internal sealed record HelmholtzParts(Expr OfDensity, Expr OfTemperature, Expr Mixed)
{
    public Expr Total => OfDensity + Mixed + OfTemperature;

    public static HelmholtzParts Of(IEquationOfState equation)
    {
        var (rho, T, substance) = (Symbols.Density, Symbols.Temperature, equation.Substance);
        var (ofDensity, ofTemperature, mixed) =
            Separation.Split(equation.Helmholtz(rho, T), 1 / substance.GasConstant / T, rho, T);
        return new(ofDensity, TemperatureFits.IfDear(ofTemperature, substance), mixed);
    }

    public HelmholtzParts Map(Func<Expr, Expr> change) => new(change(OfDensity), change(OfTemperature), change(Mixed));
}
