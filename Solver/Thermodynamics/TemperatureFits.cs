namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>Marks the functions of the temperature alone that cost more than a polynomial which matches them.</summary>
internal static class TemperatureFits
{
    /// <summary>Exponentials and logarithms. A polynomial costs about as much as one and a half.</summary>
    private const int FewestDearOperations = 3;

    public static Expr IfDear(Expr function, Substance substance) =>
        Graph.Nodes([function]).Count(IsDear) >= FewestDearOperations
            ? Fitted(function, Symbols.Temperature, substance.CriticalTemperature)
            : function;

    /// <summary>The fluid with the dilute-gas parts of its viscosity marked, in its conductivity too.</summary>
    public static Fluid InTransport(Fluid fluid)
    {
        var hasDensity = Graph.Memoised<bool>(
            (node, of) => node == Symbols.Density || Composition.IsVariable(node) || node.Operands.Any(of));
        var fits = Graph.Nodes([fluid.Viscosity], node => !hasDensity(node))
            .Where(node => !hasDensity(node) && node.Op != Op.Fitted)
            .ToDictionary(node => node, node => IfDear(node, fluid.Properties.Substance));
        return fluid with
        {
            Viscosity = Graph.Replace(fluid.Viscosity, fits),
            Conductivity = Graph.Replace(fluid.Conductivity, fits),
        };
    }

    private static bool IsDear(Expr node) =>
        node.Op is Op.Exp or Op.Log || (node.Op == Op.Power && !double.IsInteger(8 * node.Number));
}
