using ClusterFlow.Solver.Thermodynamics.Reference;

namespace ClusterFlow.Solver.Transport;

/// <summary>The potential of a fluid's molecules: σ in m, and ε/k in K.</summary>
internal sealed record LennardJones(double Diameter, double WellDepth)
{
    /// <summary>Of the Chapman-Enskog viscosity in Pa s, for a molar mass in g/mol and a diameter in nm.</summary>
    private const double KineticConstant = 26.692e-9;

    public static LennardJones Of(Coefficients model) =>
        new(model.Positive("sigma_eta"), model.Positive("epsilon_over_k"));

    /// <summary>The model's own, or else the estimate of Chung et al. from the critical point.</summary>
    public static LennardJones OrEstimate(Coefficients? model, ReferenceEquation fluid)
    {
        double litresPerMole = 1e3 * fluid.Substance.MolarMass / fluid.Reducing.Density;
        return model?.Numbers.ContainsKey("sigma_eta") == true
            ? Of(model)
            : new(0.809e-9 * Math.Cbrt(litresPerMole), fluid.Reducing.Temperature / 1.2593);
    }

    /// <summary>The dilute gas's viscosity in Pa s, as a property.</summary>
    public Expr Viscosity(double molarMass) =>
        HardSpheres(KineticConstant, molarMass) / Chung.CollisionIntegral(Symbols.Temperature / WellDepth);

    /// <summary>The same before it is divided by a collision integral, whose convention sets the constant.</summary>
    public Expr HardSpheres(double constant, double molarMass) =>
        constant * Math.Sqrt(1e3 * molarMass) / Math.Pow(1e9 * Diameter, 2) * Sqrt(Symbols.Temperature);
}
