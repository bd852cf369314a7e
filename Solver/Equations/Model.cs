using System.Runtime.CompilerServices;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Equations;

/// <summary>The semi-discrete equations of a problem, for one cell: the sum of its terms.</summary>
internal sealed class Model
{
    /// <summary>With more cells than any stencil spans, an axis has every kind of cell that a longer one has.</summary>
    private const int TrialCells = 32;

    private static readonly ConditionalWeakTable<Problem, StrongBox<Index3>> Halos = [];

    public Model(Problem problem)
        : this(problem, HaloOf(problem))
    {
    }

    private Model(Problem problem, Index3 halo)
    {
        Problem = problem;
        var mesh = new Mesh(problem.Grid, halo, problem.Scheme.Order);
        var slots = new Slots(problem.Fields, problem.Scheme.Registers);
        Flow = new DiscreteFlow(problem.Fluid, problem.Scheme, mesh, slots);
        SourceRate = Amounts.Total(Terms.Select(term => term.Source(Flow)));
        Passage = new Passage(Flow, [.. mesh.ActiveAxes.Select(axis => new AxisFluxes(Flow, Terms, axis))], SourceRate);
        Rate = Terms.Aggregate(Passage.Rate, (rate, term) => term.Complete(Flow, rate));
        var rates = Terms.Select(term => term.Rates(Flow)).Append(new() { SourceStiffness = Passage.Stiffness });
        Limits = new RateReductions(rates.Aggregate((a, b) => a + b), problem.Scheme);
        Faults = new FaultSearch(Flow, Terms);
        Bulk = Terms.OfType<BulkForcing>().Select(term => new BulkControl(term, Flow, Rate)).SingleOrDefault();
    }

    public Problem Problem { get; }

    public IReadOnlyList<Term> Terms => Problem.Terms;

    public DiscreteFlow Flow { get; }

    /// <summary>The time derivative of each field.</summary>
    public Amounts Rate { get; }

    /// <summary>How the ends come into it.</summary>
    public Passage Passage { get; }

    /// <summary>The part of it that is no flux.</summary>
    public Amounts SourceRate { get; }

    public RateReductions Limits { get; }

    public FaultSearch Faults { get; }

    public BulkControl? Bulk { get; }

    /// <summary>As far as the equations reach, which a trial model on a small grid shows.</summary>
    public static Index3 HaloOf(Problem problem) => Halos.GetValue(problem, _ =>
    {
        var grid = problem.Grid.Coarsened(TrialCells);
        var least = new Index3(1, grid.Dimensions > 1 ? 1 : 0, grid.Dimensions > 2 ? 1 : 0);
        var trial = new Model(problem with { Grid = grid }, least);
        var reductions = trial.Terms.SelectMany(term => term.Columns(trial.Flow)).SelectMany(column => column.Needs)
            .Concat(trial.Limits.Needs);
        return new(Stencil.Reach(
            [.. problem.Fields.Select(field => trial.Rate[field]), .. reductions.Select(need => need.Value)]));
    }).Value;
}
