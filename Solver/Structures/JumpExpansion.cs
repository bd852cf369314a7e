namespace ClusterFlow.Solver.Structures;

/// <summary>
/// Finds fluxes that meet a <see cref="TadmorCondition"/>: a discrete gradient in the law's variables turns it into
/// the linear system ∇ξ f = ∇ψ − c ∇G (Klein et al., arXiv:2603.15112, section 3.4). Not for two threads at once.
/// </summary>
public sealed class JumpExpansion
{
    private readonly ConservationLaw law;
    private readonly Interpreter entries;

    /// <summary>Makes the expansion for the work term c ΔG, with a two-point c that is by default the mean.</summary>
    public JumpExpansion(SecondaryStructure structure, IDiscreteGradient gradient, Expr? workCoefficient = null)
    {
        law = structure.Law;
        entries = new Interpreter(
            [.. law.Left, .. law.Right],
            DualSystem.Entries(
                structure,
                f => gradient.Between(f, law.Variables, law.Left, law.Right),
                workCoefficient ?? law.Mean(structure.WorkCoefficient)));
    }

    /// <summary>How far the system is from having a solution, as a relative residual.</summary>
    public double StrongNullConsistency(IReadOnlyList<double> left, IReadOnlyList<double> right) =>
        SystemAt(left, right).Inconsistency;

    /// <summary>All solutions between two states, or null if strong null-consistency fails and there is none.</summary>
    public FluxSet? Solve(IReadOnlyList<double> left, IReadOnlyList<double> right) =>
        SystemAt(left, right) is { Inconsistency: <= DualSystem.Tolerance } system ? system.Solve() : null;

    private DualSystem SystemAt(IReadOnlyList<double> left, IReadOnlyList<double> right) =>
        new(law, left, entries.Evaluate(law.Pair(left, right)));
}
