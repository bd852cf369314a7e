namespace ClusterFlow.Solver.Thermodynamics;

/// <summary>One substance of a mixture.</summary>
/// <param name="name">In keys, columns and datasets.</param>
/// <param name="equation">Its own, which the mixture's becomes where there is nothing else.</param>
internal sealed class Species(string name, IMixableEquation equation)
{
    public string Name => name;

    public IMixableEquation Equation => equation;

    public Substance Substance => Equation.Substance;

    public Properties Alone => field ??= new(Equation);
}

/// <summary>An equation of state that has a mixing rule.</summary>
internal interface IMixableEquation : IEquationOfState
{
    /// <summary>A/RT of its ideal gas, less ln ρ.</summary>
    Expr ThermalPart(Expr T);
}
