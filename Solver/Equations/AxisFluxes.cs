using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Shocks;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Equations;

/// <summary>
/// The fluxes of all terms along one axis, with the halo as it is. They are per unit area of a straight axis, and
/// through the whole face of a curved one.
/// </summary>
internal sealed class AxisFluxes
{
    private readonly double[] weights;
    private readonly Amounts[] pairs;
    private readonly Amounts gathered;
    private readonly Amounts onFaces;
    private readonly Amounts compact;

    public AxisFluxes(DiscreteFlow flow, IReadOnlyList<Term> terms, MeshAxis axis)
    {
        Axis = axis;
        weights = Differences.Weights(flow.Scheme.Order);
        pairs = [.. weights.Select((_, r) => Amounts.Total(terms.Select(term => term.PairFlux(flow, axis, r + 1))))];
        gathered = Amounts.Total(terms.Select(term => term.GatheredFlux(flow, axis)));
        onFaces = Amounts.Total(terms.Select(term => term.FaceFlux(flow, axis)));
        compact = Amounts.Total(terms.Select(term => term.CompactFlux(flow, axis)));
        if (flow.Scheme.CapturesShocks)
        {
            // Bounds can be kept only with the whole mass flux of a face, whichever terms make it.
            var massFlux = (gathered + OverPairs((flux, distance) => Pairs.Spanning(flux, axis, distance))).Mass;
            Amounts Rest(Amounts flux) => flow.CarriedFields.Aggregate(flux, (rest, field) => rest.With(field, 0));
            gathered = Rest(gathered) + BoundedTransport.Flux(flow, axis, massFlux);
            pairs = [.. pairs.Select(Rest)];
        }
    }

    public MeshAxis Axis { get; }

    /// <summary>What enters the cell. At second order pairs and faces are the same, and are stored as one.</summary>
    public Amounts Inflow => pairs is [var neighbours]
        ? (neighbours + onFaces + compact).Map(flux => Pairs.Inflow(flux, Axis, 1)) + GatheredInflow
        : Diffusion + GatheredInflow + PairInflow;

    /// <summary>The part of that which passes between pairs of cells, gathered on faces or not.</summary>
    public Amounts Convection => GatheredInflow + PairInflow;

    /// <summary>The rest.</summary>
    public Amounts Diffusion =>
        onFaces.Map(flux => Staggered.Inflow(flux, Axis)) + compact.Map(flux => Pairs.Inflow(flux, Axis, 1));

    private Amounts PairInflow => OverPairs((flux, distance) => Pairs.Inflow(flux, Axis, distance));

    /// <summary>A gathered flux is too dear for a GPU to compute on both sides of its face.</summary>
    private Amounts GatheredInflow => gathered.Map(flux => flux.At(Axis.Number, -1) - flux.Stored());

    /// <summary>In a cell beside an end: what enters through that end by convection.</summary>
    public Amounts ConvectionAt(Face end) => end.Inward * (
        gathered.Map(flux => flux.At(Axis.Number, end.IsMin ? -1 : 0))
        + OverPairs((flux, distance) => Pairs.Across(flux, end, distance)));

    /// <summary>And by diffusion.</summary>
    public Amounts DiffusionAt(Face end) => end.Inward * (
        onFaces.Map(flux => Staggered.Through(flux, Axis, end.IsMin ? -1 : 0))
        + compact.Map(flux => Pairs.Across(flux, end, 1)));

    /// <summary>The weights are applied where the fluxes are read, in multiply-adds as cheap as sums.</summary>
    private Amounts OverPairs(Func<Expr, int, Expr> read) =>
        Amounts.Total(pairs.Select((pair, r) => 2 * weights[r] * pair.Map(flux => read(flux, r + 1))));
}
