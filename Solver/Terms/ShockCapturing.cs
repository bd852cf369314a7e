using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Shocks;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// Convection that takes shocks and interfaces. Each face gathers the central scheme's pair fluxes, blends them towards
/// an upwind flux as far as the sensor asks, tops up the entropy that this makes, and limits the result. Every move is
/// continuous, so round-off does not grow. In smooth flow it is the central scheme; it proves no entropy inequality.
/// </summary>
internal sealed record ShockCapturing : Convection
{
    /// <summary>The most diffusion that the top-up adds, over the wave speed. More smears contacts.</summary>
    private const double LargestTopUp = 0.1;

    /// <summary>
    /// Upwinding damps at up to twice the wave rate. This much keeps the axes' CFL numbers to a sum of 0.8 in an
    /// adaptive step; at 1 a point blast in three dimensions empties its first cell.
    /// </summary>
    private const double Damping = 2.5;

    public override Amounts PairFlux(DiscreteFlow flow, MeshAxis axis, int distance) => Amounts.None;

    public override Amounts GatheredFlux(DiscreteFlow flow, MeshAxis axis)
    {
        var (central, weight) = (1 / axis.GatheredSection * Central(flow, axis), Weight(flow, axis));
        var states = new Reconstruction(flow, axis);
        var blend = weight * Hllc.Flux(states.Left, states.Right) + (1 - weight) * central;
        var flux = ToppedUp(flow, axis, blend, central).Zip(central, (rough, smooth) => Seldom(weight, rough, smooth));
        return axis.GatheredSection * SpeciesLimiter.Limit(flow, axis, new PositivityLimiter(flow, axis).Limit(flux));
    }

    public override Rates Rates(DiscreteFlow flow) => base.Rates(flow) with
    {
        Diffusion = Damping * Sum(flow.Mesh.ActiveAxes.Select(axis => Pairs.Share(
            Weight(flow, axis) * FastestWave(flow, axis) * axis.GatheredSection, axis, 1))),
    };

    public override IEnumerable<Column> Columns(DiscreteFlow flow)
    {
        var production = Sum(flow.Mesh.ActiveAxes.Select(
            axis => Pairs.Share(-EntropyLoss(flow, axis, GatheredFlux(flow, axis) - Central(flow, axis)), axis, 1)));
        return [.. base.Columns(flow), Column.Integral("shock_entropy_production", flow.Mesh, production)];
    }

    /// <summary>The flux of every pair that spans the face, with its weight.</summary>
    private static Amounts Central(DiscreteFlow flow, MeshAxis axis) => Amounts.Total(
        Differences.Weights(flow.Scheme.Order).Select(
            (a, r) => 2 * a * Between(flow, axis, r + 1).Map(flux => Pairs.Spanning(flux, axis, r + 1))));

    /// <summary>The upwind flux's share. It is 1 on every face that a pair across a jump spans.</summary>
    private static Expr Weight(DiscreteFlow flow, MeshAxis axis)
    {
        int reach = Math.Max(1, flow.Scheme.Order / 2 - 2);
        var sensor = new ShockSensor(flow).Along(axis);
        return Enumerable.Range(1 - reach, 2 * reach).Select(i => sensor.At(axis.Number, i)).Aggregate(Max);
    }

    private static Expr FastestWave(DiscreteFlow flow, MeshAxis axis) =>
        Max(FaceState.OfCell(flow, axis, 0).Speed, FaceState.OfCell(flow, axis, 1).Speed);

    /// <summary>Where a flux would make less entropy than the central one, just enough diffusion is added.</summary>
    private static Amounts ToppedUp(DiscreteFlow flow, MeshAxis axis, Amounts flux, Amounts central)
    {
        var jump = FaceState.OfCell(flow, axis, 1).Densities - FaceState.OfCell(flow, axis, 0).Densities;
        var (loss, gain) = (EntropyLoss(flow, axis, flux - central), EntropyLoss(flow, axis, jump));
        var diffusion = Min(Max(loss / gain, 0), LargestTopUp * FastestWave(flow, axis));
        return flux - If(gain > 0, diffusion, 0) * jump;
    }

    /// <summary>The entropy that a flux destroys, per unit area, across the entropy variables' jump.</summary>
    private static Expr EntropyLoss(DiscreteFlow flow, MeshAxis axis, Amounts flux)
    {
        var jump = flow.Cell.EntropyVariables.Map(value => value.At(axis.Number, 1) - value.Stored());
        return Sum(flow.FlowFields.Select(field => jump[field] * flux[field]));
    }
}
