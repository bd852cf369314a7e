using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Thermodynamics.Reference;

namespace ClusterFlow.Solver.Transport;

/// <summary>A fluid file's conductivity, in W/(m K): dilute gas, residual part and critical enhancement.</summary>
/// <param name="model">The file's block.</param>
/// <param name="fluid">The file's equation of state.</param>
/// <param name="reducing">The scales of that equation.</param>
internal sealed class ComposedConductivity(Coefficients model, Properties fluid, ReducingState reducing)
{
    private static readonly Expr Rho = Symbols.Density;
    private static readonly Expr T = Symbols.Temperature;

    private Expr Delta => Rho / reducing.Density;

    private Expr Tau => reducing.Temperature / T;

    /// <summary>The viscosities are built only for the forms that need them.</summary>
    public Expr Total(Func<Expr> diluteViscosity, Func<Expr> viscosity) => Dilute(model.Part("dilute"), diluteViscosity)
        + Excess()
        + (model.Parts.TryGetValue("critical", out var critical) ? Critical(critical, viscosity) : 0);

    /// <summary>What density adds to the dilute gas, without the critical enhancement.</summary>
    public Expr Excess() => Residual(model.Part("residual"));

    private Expr Dilute(Coefficients c, Func<Expr> viscosity) => c.Form switch
    {
        "ratio_of_polynomials" => c.Series("A", T / c["T_reducing"], "n") / c.Series("B", T / c["T_reducing"], "m"),
        "eta0_and_poly" => ViscosityAndPowers(c, viscosity()),
        "CarbonDioxideHuberJPCRD2016" => Huber.Dilute(T),
        "Ethane" => Friend.EthaneDiluteConductivity(fluid),
        _ => throw TransportModels.Unsupported(c),
    };

    /// <summary>
    /// The first coefficient multiplies the dilute viscosity, in µPa s (Lemmon and Jacobsen 2004,
    /// doi:10.1023/B:IJOT.0000022327.04529.f3).
    /// </summary>
    private Expr ViscosityAndPowers(Coefficients c, Expr viscosity)
    {
        int row = 0;
        return c.Sum("A", k => k("A") * (row++ == 0 ? 1e6 * viscosity : Pow(Tau, k("t"))));
    }

    private Expr Residual(Coefficients c) => c.Form switch
    {
        "polynomial" =>
            c.Sum("B", k => k("B") * Pow(c["T_reducing"] / T, k("t")) * Pow(Rho / c["rhomass_reducing"], k("d"))),
        "polynomial_and_exponential" =>
            c.Sum("A", k => k("A") * Pow(Tau, k("t")) * Pow(Delta, k("d")) * Exp(-k("gamma") * Pow(Delta, k("l")))),
        _ => throw TransportModels.Unsupported(c),
    };

    private Expr Critical(Coefficients c, Func<Expr> viscosity) => c.Form switch
    {
        "simplified_Olchowy_Sengers" => OlchowySengers.Of(c, reducing).Conductivity(fluid, viscosity()),
        "Ammonia" => EmpiricalEnhancements.Ammonia(),
        "R123" => EmpiricalEnhancements.R123(Delta, Tau),
        "None" => 0,
        _ => throw TransportModels.Unsupported(c),
    };
}
