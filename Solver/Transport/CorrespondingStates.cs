using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Thermodynamics.Reference;

namespace ClusterFlow.Solver.Transport;

/// <summary>
/// Extended corresponding states (Huber, Laesecke and Perkins 2003, doi:10.1021/ie0300880). What density adds to a
/// coefficient is what it adds in a reference fluid at the conformal state, scaled as dimensions demand.
/// </summary>
internal sealed class CorrespondingStates
{
    private static readonly Expr Rho = Symbols.Density;
    private static readonly Expr T = Symbols.Temperature;

    private readonly Coefficients model;
    private readonly ReferenceEquation fluid;
    private readonly ReferenceEquation reference;

    public CorrespondingStates(Coefficients model, ReferenceEquation fluid)
    {
        (this.model, this.fluid) = (model, fluid);
        reference = model.ReferenceFluid?.Value ?? throw model.Refusal("\"reference_fluid\" is missing.");
    }

    /// <summary>The fluid whose coefficients are mapped.</summary>
    public Properties Reference => new(reference);

    private double MassRatio => fluid.Substance.MolarMass / reference.Substance.MolarMass;

    /// <summary>In Pa s, from what density adds to the reference fluid's viscosity.</summary>
    public Expr Viscosity(Expr referenceExcess) =>
        LennardJones.OrEstimate(model, fluid).Viscosity(fluid.Substance.MolarMass)
        + Math.Sqrt(MassRatio) * Mapped(referenceExcess);

    /// <summary>In W/(m K) and without the critical enhancement, from the reference fluid's residual part.</summary>
    public Expr Conductivity(Expr referenceExcess, LennardJones molecules, Expr idealCv)
    {
        // The weight of the internal heat capacity is listed in thousandths.
        var weight = 1e3 * Correction("f_int", T, "T_reducing");
        double R = fluid.Substance.GasConstant;
        return molecules.Viscosity(fluid.Substance.MolarMass) * (3.75 * R + weight * (idealCv - 1.5 * R))
            + Mapped(referenceExcess) / Math.Sqrt(MassRatio);
    }

    /// <summary>Its value at the conformal state, with ψ on the density, times √f/h^⅔.</summary>
    private Expr Mapped(Expr property)
    {
        var (logDensityShape, logTemperatureShape) = ShapeFactors.Of(fluid, reference);
        double densities = reference.Reducing.Density / fluid.Reducing.Density;
        double temperatures = fluid.Reducing.Temperature / reference.Reducing.Temperature;
        var psi = Correction("psi", Rho / fluid.Substance.MolarMass, "rhomolar_reducing");
        var conformal = property.Of(
            densities * Rho * Exp(logDensityShape) * psi, T * Exp(-logTemperatureShape) / temperatures);
        return Math.Sqrt(temperatures) * Math.Pow(densities * MassRatio, -2.0 / 3)
            * Exp(logTemperatureShape / 2 - 2.0 / 3 * logDensityShape) * conformal;
    }

    private Expr Correction(string name, Expr x, string scale) =>
        model.Part(name).Series("a", x / model.Part(name).Positive(scale), "t");
}
