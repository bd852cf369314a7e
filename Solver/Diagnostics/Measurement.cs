using ClusterFlow.Solver.Schemes;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>The diagnostics of a state.</summary>
/// <param name="Limits">What limits the next step.</param>
/// <param name="Names">Of the columns.</param>
/// <param name="Values">In the same order.</param>
internal sealed record Measurement(StepLimits Limits, IReadOnlyList<string> Names, IReadOnlyList<double> Values)
{
    public double this[string column] => Names.Zip(Values).First(entry => entry.First == column).Second;
}
