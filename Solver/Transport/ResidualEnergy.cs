using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Thermodynamics.Reference;

namespace ClusterFlow.Solver.Transport;

/// <summary>What an equation of state adds to its ideal gas.</summary>
internal static class ResidualEnergy
{
    /// <summary>αʳ = Aʳ/RT as a property, grouped as the equation's own properties are, to share their work.</summary>
    public static Expr Of(ReferenceEquation equation)
    {
        var residual = new Properties(equation with { Ideal = [] });
        return residual.DensityPart + residual.MixedPart + residual.TemperaturePart;
    }
}
