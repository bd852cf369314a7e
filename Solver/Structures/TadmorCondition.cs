using MathNet.Numerics.LinearAlgebra;

namespace ClusterFlow.Solver.Structures;

/// <summary>
/// The generalized Tadmor condition Δψ − f · Δξ = [c ΔG] (Klein et al., arXiv:2603.15112, section 3.3). A symmetric,
/// consistent flux that meets it gives a scheme with a discrete balance law for q. Not for two threads at once.
/// </summary>
public sealed class TadmorCondition
{
    /// <summary>Newton's method needs a handful; after so many there is no such state nearby.</summary>
    private const int MostIterations = 50;

    private readonly SecondaryStructure structure;
    private readonly Interpreter dual;
    private readonly Interpreter work;

    /// <summary>Makes the condition for a numerical work term [c ΔG], by default the mean of c times ΔG.</summary>
    public TadmorCondition(SecondaryStructure structure, Expr? workTerm = null)
    {
        this.structure = structure;
        dual = new Interpreter(Law.Variables, [.. structure.Gradient, structure.Potential]);
        work = new Interpreter(
            [.. Law.Left, .. Law.Right],
            [workTerm ?? Law.Mean(structure.WorkCoefficient) * Law.Jump(structure.WorkFlux)]);
    }

    private ConservationLaw Law => structure.Law;

    /// <summary>The condition's residual for the value of a flux between two states, relative to its terms.</summary>
    public double Check(IReadOnlyList<double> flux, IReadOnlyList<double> left, IReadOnlyList<double> right)
    {
        double[] weights = [.. Law.OnePerVariable(flux), -1];
        return Residual.OfSum(
        [
            .. Dual(right).Zip(weights, (value, weight) => value * weight),
            .. Dual(left).Zip(weights, (value, weight) => -value * weight),
            work.Evaluate(Law.Pair(left, right))[0],
        ]);
    }

    /// <summary>
    /// The residual of Δψ = [c ΔG] where Δξ = 0, which no flux can mend. The right state is first moved to a nearby one
    /// with the left's ξ. NaN if none is found.
    /// </summary>
    public double WeakNullConsistency(IReadOnlyList<double> left, IReadOnlyList<double> right)
    {
        var target = CreateVector.Dense(Dual(left)[..^1]);
        double[] sizes = Law.SizesAt(left).Variables;
        double[] state = [.. right];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            var step = structure.SystemAt(state).StepFor(target - CreateVector.Dense(Dual(state)[..^1]));
            state = [.. state.Zip(step, (value, change) => value + change)];
            if (step.Zip(sizes).All(pair => Math.Abs(pair.First) <= DualSystem.Tolerance * pair.Second))
            {
                // Any flux drops out here. The law's own gives the residual its scale.
                return Check([.. Law.Flux.Select(f => f.Evaluate(Law.Variables, left))], left, state);
            }

            if (!Dual(state).All(double.IsFinite))
            {
                break;
            }
        }

        return double.NaN;
    }

    private double[] Dual(IReadOnlyList<double> state) => dual.Evaluate(Law.OnePerVariable(state));
}
