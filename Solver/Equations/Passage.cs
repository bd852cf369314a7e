using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Shocks;

namespace ClusterFlow.Solver.Equations;

/// <summary>
/// The rate of a cell in a domain that fluid may enter or leave: the sum of the terms, closed at each end that lets it
/// pass, and then corrected by each open end in turn. It also knows what each end has added.
/// </summary>
internal sealed class Passage
{
    /// <summary>
    /// Of |Δp|/ρc² between the last two cells. Waves about the last cell's state cannot describe a far stronger shock
    /// that is about to overrun it, so the end then leaves its rate alone.
    /// </summary>
    private static readonly Ramp Overrun = new(1, 3);

    private readonly DiscreteFlow flow;
    private readonly Medium medium;
    private readonly IReadOnlyList<AxisFluxes> axes;
    private readonly List<(EndFluxes End, Expr Acts, Tendency Change)> corrections = [];

    public Passage(DiscreteFlow flow, IReadOnlyList<AxisFluxes> axes, Amounts sources)
    {
        (this.flow, this.axes, medium) = (flow, axes, new Medium(flow));
        Ends = [.. flow.Grid.Ends<Boundary>().Select(
            end => new EndFluxes(flow, end.Face, end.End, axes[end.Face.Axis]))];
        if (!Ends.Any(end => end.IsPermeable))
        {
            Rate = axes.Aggregate(sources, (rate, fluxes) => rate + fluxes.Axis.PerVolume * fluxes.Inflow);
            return;
        }

        Amounts[] convection = [.. axes.Select(
            fluxes => (1 + Sum(EndsOf(fluxes).Select(end => end.Gain))) * Unweighted(fluxes))];
        var found = axes.Aggregate(
            sources + Amounts.Total(convection), (rate, fluxes) => rate + fluxes.Axis.PerVolume * fluxes.Diffusion);
        Correct(found, [.. convection.Zip(axes, (part, fluxes) => part + OfWidening(fluxes.Axis))]);
        Rate = found + Added(corrections);
    }

    public IReadOnlyList<EndFluxes> Ends { get; }

    public Amounts Rate { get; }

    /// <inheritdoc cref="OpenEnd.Stiffness"/>
    public Expr Stiffness { get; private set; } = 0;

    /// <summary>
    /// What enters through an end, per unit volume of this cell; on a wall, but for diffusion. The closure and the
    /// correction stand for the half cell between the last centre and the face, so they count too.
    /// </summary>
    public Amounts Inflow(EndFluxes end)
    {
        var fluxes = axes[end.Face.Axis];
        return fluxes.Axis.PerVolume * end.Beside(end.Passing + (1 - end.IsNoSlip) * end.Diffusing)
            + end.Gain * Unweighted(fluxes)
            + Added([.. corrections.Where(correction => correction.End == end)]);
    }

    private IEnumerable<EndFluxes> EndsOf(AxisFluxes fluxes) => Ends.Where(end => end.Face.Axis == fluxes.Axis.Number);

    private Amounts Unweighted(AxisFluxes fluxes) =>
        fluxes.Axis.PerVolume * EndsOf(fluxes).Aggregate(fluxes.Convection, (sum, end) => sum + end.Extra);

    /// <summary>
    /// Where a curved axis widens, even a uniform flow has convection along it, which the other axes cancel. Adding
    /// this leaves what is due to the flow's gradient.
    /// </summary>
    private Amounts OfWidening(MeshAxis axis) =>
        medium.Transport(axis.Widening) + medium.Pressure * Amounts.None.WithMomentum(axis.Widening);

    private void Correct(Amounts found, Amounts[] convection)
    {
        var open = (
            from end in Ends
            where flow.Grid[end.Face.Axis].CarriesWaves
            from patch in end.End.Patches
            let rules = patch.End as OpenEnd
            where rules is not null
            orderby rules.DrivesFlow
            select (end, rules, Acts: If(flow.Mesh.IsBeside(end.Face), flow.OnFace(end.Face, patch.Applies), 0)))
            .ToList();
        var (tendency, touched) = (medium.TendencyOf(found), Sum(open.Select(patch => patch.Acts)));
        foreach (var (end, rules, acts) in open)
        {
            int normal = end.Face.Axis;
            var along = Amounts.Total(convection.Where((_, axis) => axis != normal));
            var cell = new EndCell(flow, end.Face, convection[normal], along, touched);
            var waves = cell.WavesOf(tendency);
            var trust = rules.DrivesFlow ? 1 : Trust(end.Face);
            var admitted = Amounts.Of(flow.CarriedFields, field => rules.Admit(cell, field));
            var carried = new Tendency(0, 0, admitted + Amounts.Of(flow.Species, rules.AdmitSpecies(cell)));
            var change = (cell.Difference(rules.Impose(cell, waves), waves).Map(value => trust * value) + carried)
                .Map(value => If(acts > 0, value, 0));
            corrections.Add((end, acts, change));
            tendency += change;
            Stiffness += If(acts > 0, rules.Stiffness(cell), 0);
        }
    }

    private Expr Trust(Face face) => 1 - Overrun.At(
        Abs(medium.Pressure.At(face.Axis, face.Inward) - medium.Pressure) * (1 / medium.BulkModulus));

    /// <summary>Other cells get exactly nothing, and on a CPU are spared the work.</summary>
    private Amounts Added(List<(EndFluxes End, Expr Acts, Tendency Change)> some) =>
        medium.RateOf(some.Aggregate(Tendency.None, (sum, correction) => sum + correction.Change))
            .Map(value => Seldom(Sum(some.Select(correction => correction.Acts)), value, 0));
}
