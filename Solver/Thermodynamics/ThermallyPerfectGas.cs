namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>An ideal gas whose heat capacity varies with temperature.</summary>
internal sealed record ThermallyPerfectGas(Substance Substance) : IMixableEquation
{
    public string Name => "ideal-gas";

    public Expr Helmholtz(Expr rho, Expr T) => Substance.GasConstant * T * (Log(rho) + ThermalPart(T));

    public Expr ThermalPart(Expr T) => Substance.ThermalPart(T);
}
