namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>A fluid's thermodynamics, given by its Helmholtz energy alone.</summary>
internal interface IEquationOfState
{
    /// <summary>The name in case files and messages.</summary>
    string Name { get; }

    Substance Substance { get; }

    /// <summary>Where the model's authors vouch for it, or null if they state no limits.</summary>
    ValidRange? Range => null;

    /// <summary>False if cv diverges somewhere, which slows the temperature iteration there.</summary>
    bool IsSmooth => true;

    /// <summary>By default they are found in the formula.</summary>
    HelmholtzParts Parts => HelmholtzParts.Of(this);

    /// <summary>The specific Helmholtz energy, in J/kg.</summary>
    Expr Helmholtz(Expr rho, Expr T);
}
