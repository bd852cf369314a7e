namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>Its Helmholtz energy is <see cref="VanDerWaals.Repulsion"/> less a(T) times a shape.</summary>
internal interface ICubicEquation : IMixableEquation
{
    /// <summary>b, in m³/kg.</summary>
    double Covolume { get; }

    /// <summary>√a, per kilogram, as a sum of powers of T.</summary>
    IReadOnlyList<(double Factor, double Exponent)> RootOfAttraction { get; }

    /// <summary>What a(T) multiplies. In a thin gas it is the density.</summary>
    Expr Shape(Expr b, Expr rho);

    Expr IMixableEquation.ThermalPart(Expr T) => Substance.ThermalPart(T);
}
