using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Thermodynamics.Reference;

namespace ClusterFlow.Solver.Transport;

/// <summary>A fluid file's conductivity, in W/(m K): dilute gas, residual part and critical enhancement.</summary>
/// <param name="model">The file's block.</param>
/// <param name="fluid">The enhancement takes its viscosity, if it has one.</param>
/// <param name="reducing">The scales of the equation of state.</param>
/// <param name="ownViscosity">The file's viscosity, which only some forms need.</param>
internal sealed class ComposedConductivity(
    Coefficients model, Fluid fluid, ReducingState reducing, Lazy<ComposedViscosity> ownViscosity)
{
    private static readonly Expr Rho = Symbols.Density;
    private static readonly Expr T = Symbols.Temperature;

    private Expr Delta => Rho / reducing.Density;

    private Expr Tau => reducing.Temperature / T;

    public Expr Total() => model.Form == ""
        ? Dilute(model.Part("dilute"))
            + Residual(model.Part("residual"))
            + (model.Parts.TryGetValue("critical", out var critical) ? Critical(critical) : 0)
        : throw TransportModels.Unsupported(model);

    // Some files list more exponents than they have coefficients for.
    private static Expr Series(Coefficients c, string factors, string exponents)
    {
        double[] a = c.Column(factors);
        double[] n = c.Column(exponents, Math.Max(a.Length, c.Column(exponents).Length));
        return Sum(a.Zip(n, (factor, exponent) => factor * Pow(T / c["T_reducing"], exponent)));
    }

    private Expr Dilute(Coefficients c) => c.Form switch
    {
        "ratio_of_polynomials" => Series(c, "A", "n") / Series(c, "B", "m"),
        "eta0_and_poly" => ViscosityAndPowers(c),
        "CarbonDioxideHuberJPCRD2016" => Huber.Dilute(T),
        _ => throw TransportModels.Unsupported(c),
    };

    /// <summary>
    /// The first coefficient multiplies the dilute viscosity, in µPa s (Lemmon and Jacobsen 2004,
    /// doi:10.1023/B:IJOT.0000022327.04529.f3).
    /// </summary>
    private Expr ViscosityAndPowers(Coefficients c)
    {
        int row = 0;
        return c.Sum("A", k => k("A") * (row++ == 0 ? 1e6 * ownViscosity.Value.Dilute() : Pow(Tau, k("t"))));
    }

    private Expr Residual(Coefficients c) => c.Form switch
    {
        "polynomial" =>
            c.Sum("B", k => k("B") * Pow(c["T_reducing"] / T, k("t")) * Pow(Rho / c["rhomass_reducing"], k("d"))),
        "polynomial_and_exponential" =>
            c.Sum("A", k => k("A") * Pow(Tau, k("t")) * Pow(Delta, k("d")) * Exp(-k("gamma") * Pow(Delta, k("l")))),
        _ => throw TransportModels.Unsupported(c),
    };

    private Expr Critical(Coefficients c) => c.Form switch
    {
        "simplified_Olchowy_Sengers" => Enhancement(c).Conductivity(
            fluid.Properties, fluid.Viscosity.Value == 0 ? ownViscosity.Value.Total() : fluid.Viscosity),
        "None" => 0,
        _ => throw TransportModels.Unsupported(c),
    };

    /// <summary>Files leave out the constants that have their customary values.</summary>
    private OlchowySengers Enhancement(Coefficients c) => new(
        Amplitude: c.Or("R0", 1.03),
        SusceptibilityAmplitude: c.Or("GAMMA", 0.0496),
        Nu: c.Or("nu", 0.63),
        Gamma: c.Or("gamma", 1.239),
        LengthAmplitude: c.Or("zeta0", 1.94e-10),
        CutoffLength: 1 / c.Or("qD", 2e9),
        ReferenceTemperature: c.Or("T_ref", 1.5 * reducing.Temperature))
    {
        Scales = (reducing.Density, reducing.Pressure),
    };
}
