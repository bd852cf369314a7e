using ClusterFlow.Solver.Kernels.Cpu;

namespace ClusterFlow.Solver.Structures;

/// <summary>A two-point flux, compiled with the arithmetic of the solver. Not for two threads at once.</summary>
public sealed class NumericalFlux
{
    private readonly ConservationLaw law;
    private readonly CompiledFunction function;
    private readonly Interpreter unfused;
    private readonly Interpreter exact;

    /// <summary>Makes a flux from its components, written in the law's two states.</summary>
    public NumericalFlux(ConservationLaw law, IReadOnlyList<Expr> components)
    {
        this.law = law;
        function = new CompiledFunction([.. law.Left, .. law.Right], law.OnePerVariable(components));
        unfused = new Interpreter([.. law.Left, .. law.Right], components);
        exact = new Interpreter(law.Variables, [.. law.Flux.SelectMany(f => law.Slopes(f).Prepend(f))]);
    }

    /// <summary>Its value between two states.</summary>
    public IReadOnlyList<double> Between(IReadOnlyList<double> left, IReadOnlyList<double> right) =>
        function.Evaluate(law.Pair(left, right));

    /// <summary>How far it is from the law's flux between a state and itself, as a relative residual.</summary>
    public double Consistency(IReadOnlyList<double> state) => Distance(Between(state, state), null, state);

    /// <summary>
    /// How much its formula changes when the states change places, as a relative residual. Multiply-adds are not fused
    /// here: fusing rounds the two ends of a jump differently, and a difference quotient magnifies that.
    /// </summary>
    public double Symmetry(IReadOnlyList<double> left, IReadOnlyList<double> right) =>
        Distance(unfused.Evaluate(law.Pair(left, right)), unfused.Evaluate(law.Pair(right, left)), left);

    /// <summary>From another flux or else the law's. A component may be zero, so its slopes count too.</summary>
    private double Distance(IReadOnlyList<double> flux, double[]? other, IReadOnlyList<double> state)
    {
        double[] sizes = [1, .. law.SizesAt(state).Variables];
        var rows = exact.Evaluate(law.OnePerVariable(state)).Chunk(law.Count + 1);
        return Residual.Worst(rows.Select((row, i) => Residual.Relative(
            flux[i] - (other?[i] ?? row[0]), row.Zip(sizes, (value, size) => Math.Abs(value) * size).Sum())));
    }
}
