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
        var slots = new Slots(problem.Fields, problem.Scheme.Integrator.Registers);
        Flow = new DiscreteFlow(problem.Fluid, problem.Scheme, mesh, slots);
        SourceRate = Amounts.Total(Terms.Select(term => term.Source(Flow)));
        var sum = mesh.ActiveAxes.Aggregate(SourceRate, (rate, axis) => rate + axis.InverseWidth * Inflow(axis));
        Rate = Terms.Aggregate(sum, (rate, term) => term.Complete(Flow, rate));
        Limits = new RateReductions(Terms.Select(term => term.Rates(Flow)).Aggregate((a, b) => a + b), problem.Scheme);
        Faults = new FaultSearch(Flow, Terms);
        Bulk = Terms.OfType<BulkForcing>().Select(term => new BulkControl(term, Flow, Rate)).SingleOrDefault();
    }

    public Problem Problem { get; }

    public IReadOnlyList<Term> Terms => Problem.Terms;

    public DiscreteFlow Flow { get; }

    /// <summary>The time derivative of each field.</summary>
    public Amounts Rate { get; }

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

    /// <summary>What enters the cell along an axis, per unit area.</summary>
    private Amounts Inflow(MeshAxis axis)
    {
        double[] weights = Differences.Weights(Problem.Scheme.Order);
        Amounts[] pairs =
            [.. weights.Select((_, r) => Amounts.Total(Terms.Select(term => term.PairFlux(Flow, axis, r + 1))))];
        var onFaces = Amounts.Total(Terms.Select(term => term.FaceFlux(Flow, axis)));

        // A gathered flux is too dear for a GPU to compute on both sides of its face.
        var gathered = Amounts.Total(Terms.Select(term => term.GatheredFlux(Flow, axis)))
            .Map(flux => flux.At(axis.Number, -1) - flux.Stored());

        // At second order both kinds of flux pass the same faces, and so are stored as one.
        if (Problem.Scheme.Order == 2)
        {
            return (pairs[0] + onFaces).Map(flux => Pairs.Inflow(flux, axis, 1)) + gathered;
        }

        // The weights are applied where the fluxes are read, in multiply-adds that cost no more than sums.
        return onFaces.Map(flux => Staggered.Inflow(flux, axis)) + gathered
            + Amounts.Total(pairs.Select((pair, r) => 2 * weights[r] * pair.Map(f => Pairs.Inflow(f, axis, r + 1))));
    }
}
