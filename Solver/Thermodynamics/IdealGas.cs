namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>A calorically perfect gas.</summary>
internal sealed record IdealGas(Substance Substance, double Gamma) : IMixableEquation
{
    public string Name => "ideal-gas";

    public Expr Helmholtz(Expr rho, Expr T) => -Substance.GasConstant * T * (1 + Log(T) / (Gamma - 1) - Log(rho));

    public Expr ThermalPart(Expr T) => -1 - Log(T) / (Gamma - 1);
}
