namespace ClusterFlow.Solver.Thermodynamics.Reference;

/// <summary>A multiparameter equation of state from a fluid file, with that file's transport data.</summary>
/// <param name="Substance">With the gas constant that the equation was fitted with.</param>
/// <param name="Reducing">The state that δ and τ refer to, which is not always the critical point.</param>
/// <param name="Ideal">The blocks of ideal-gas terms.</param>
/// <param name="Residual">The blocks of residual terms.</param>
/// <param name="Transport">The block that holds the viscosity and the conductivity, if the file has them.</param>
/// <param name="Range">The limits that the file states.</param>
internal sealed record ReferenceEquation(
    Substance Substance,
    ReducingState Reducing,
    IReadOnlyList<Coefficients> Ideal,
    IReadOnlyList<Coefficients> Residual,
    Coefficients Transport,
    ValidRange? Range) : IEquationOfState
{
    public string Name => "coolprop";

    public bool IsSmooth => Residual.All(block => block.Form != ResidualTerms.NonAnalyticForm);

    public static SetupException Unknown(Coefficients block) => block.Refusal(
        $"terms of type \"{block.Form}\" are not supported. Give the equation as a formula: "
        + "\"eos\": {\"helmholtz\": \"...\"}.");

    public Expr Helmholtz(Expr rho, Expr T)
    {
        var (delta, tau) = (rho / Reducing.Density, Reducing.Temperature / T);
        var ideal = Sum(Ideal.Select(block => IdealTerms.Of(block, delta, tau)));
        var residual = Sum(Residual.Select(block => ResidualTerms.Of(block, delta, tau)));
        return Substance.GasConstant * T * (ideal + residual);
    }
}
