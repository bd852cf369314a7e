namespace ClusterFlow.Solver.Input;

/// <summary>Which finite values a formula may have.</summary>
internal enum Sign
{
    Any,
    Positive,
    NotNegative,
}

/// <summary>A formula of a case, which keeps its key so that it can be named if it has no valid value.</summary>
/// <param name="Key">Such as <c>sources.heating</c>.</param>
/// <param name="Value">In the variables of <see cref="Symbols"/>, or in a cell.</param>
/// <param name="Sign">What makes a value valid.</param>
internal sealed record Formula(string Key, Expr Value, Sign Sign = Sign.Any)
{
    /// <summary>What is wrong with a value that is not valid.</summary>
    public string Violation { get; init; } = Sign == Sign.Positive ? "is not positive and finite"
        : Sign == Sign.NotNegative ? "is negative or not finite"
        : "is not a finite number";

    public Expr IfValid(Expr whenValid, Expr otherwise) => If(
        Abs(Value) < double.PositiveInfinity,
        Sign == Sign.Positive ? If(Value > 0, whenValid, otherwise)
            : Sign == Sign.NotNegative ? If(Value >= 0, whenValid, otherwise)
            : whenValid,
        otherwise);
}
