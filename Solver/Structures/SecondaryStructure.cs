namespace ClusterFlow.Solver.Structures;

/// <summary>
/// A balance law ∂q/∂t + ∂F/∂x + c ∂G/∂x = 0 that is claimed to follow from a conservation law (Klein et al.,
/// arXiv:2603.15112, section 2). Its checks return relative residuals, near 1e-16 where the claim holds. Not for two
/// threads at once.
/// </summary>
public sealed class SecondaryStructure
{
    private readonly Lazy<Interpreter> primalTerms;
    private readonly Lazy<Interpreter> dualTerms;
    private readonly Lazy<Interpreter> dualEntries;

    /// <summary>Makes a structure from functions of the law's variables. Without G and c it is conservative.</summary>
    /// <param name="law">The conservation law.</param>
    /// <param name="quantity">q, which need not be convex.</param>
    /// <param name="flux">F.</param>
    /// <param name="workFlux">G.</param>
    /// <param name="workCoefficient">c.</param>
    public SecondaryStructure(
        ConservationLaw law, Expr quantity, Expr flux, Expr? workFlux = null, Expr? workCoefficient = null)
    {
        if (workFlux is null != workCoefficient is null)
        {
            throw new ArgumentException("A work term needs both G and c.", nameof(workCoefficient));
        }

        (Law, WorkFlux, WorkCoefficient) = (law, workFlux ?? 0, workCoefficient ?? 0);
        Gradient = SymbolicMatrix.Solve([.. law.Conserved.Select(law.Slopes)], law.Slopes(quantity));
        Potential = Dot(Gradient, law.Flux) - flux;
        primalTerms = new(() => Terms(Gradient, law.Flux, flux, 1));
        dualTerms = new(() => Terms(law.Flux, Gradient, Potential, -1));
        dualEntries = new(() => new(law.Variables, DualSystem.Entries(this, law.Slopes, WorkCoefficient)));
    }

    /// <summary>The conservation law.</summary>
    public ConservationLaw Law { get; }

    /// <summary>ξ = ∂q/∂u, as functions of z. For an entropy these are the entropy variables.</summary>
    public IReadOnlyList<Expr> Gradient { get; }

    /// <summary>ψ = ξ · f − F.</summary>
    public Expr Potential { get; }

    internal Expr WorkFlux { get; }

    internal Expr WorkCoefficient { get; }

    /// <summary>The residual of ξ · df = dF + c dG.</summary>
    public double PrimalCompatibility(IReadOnlyList<double> state) => Imbalance(primalTerms.Value, state);

    /// <summary>The residual of dψ − f · dξ = c dG.</summary>
    public double DualCompatibility(IReadOnlyList<double> state) => Imbalance(dualTerms.Value, state);

    /// <summary>The residual of dψ = c dG in the directions in which ξ does not change; 0 if there are none.</summary>
    public double NullConsistency(IReadOnlyList<double> state) => SystemAt(state).Inconsistency;

    internal DualSystem SystemAt(IReadOnlyList<double> state) =>
        new(Law, state, dualEntries.Value.Evaluate(Law.OnePerVariable(state)));

    /// <summary>For each variable in turn, the terms of a · db − dh − sign c dG.</summary>
    private Interpreter Terms(IReadOnlyList<Expr> a, IReadOnlyList<Expr> b, Expr h, int sign) => new(
        Law.Variables,
        [
            .. Law.Variables.SelectMany(z => a.Zip(b, (factor, f) => factor * f.Derivative(z))
                .Append(-h.Derivative(z))
                .Append(-sign * WorkCoefficient * WorkFlux.Derivative(z))),
        ]);

    private double Imbalance(Interpreter terms, IReadOnlyList<double> state)
    {
        var rows = terms.Evaluate(Law.OnePerVariable(state)).Chunk(Law.Count + 2).Zip(Law.SizesAt(state).Variables);
        return Residual.Relative(
            rows.Sum(row => Math.Abs(row.First.Sum()) * row.Second),
            rows.Sum(row => row.First.Sum(Math.Abs) * row.Second));
    }
}
