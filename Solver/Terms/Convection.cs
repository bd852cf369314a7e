using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Shocks;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// The Euler terms, by flux differencing (LeFloch, Mercier and Rohde 2002, doi:10.1137/S003614290240069X). Whatever the
/// two-point flux conserves at second order, this conserves at any. It adds no dissipation.
/// </summary>
internal record Convection : Term
{
    /// <summary>The rates of a state's waves.</summary>
    /// <param name="grid">Whose axes may be too short for waves.</param>
    /// <param name="velocity">Along the normal of each axis.</param>
    /// <param name="c">The speed of sound.</param>
    /// <param name="inverseWidths">Of the cell, along those normals.</param>
    /// <param name="skew">As <see cref="BlockMetrics.Skew"/>, if the grid is curved.</param>
    public static Rates WaveRates(
        Grid grid, IReadOnlyList<Expr> velocity, Expr c, IReadOnlyList<Expr> inverseWidths, Expr? skew = null)
    {
        // A wave's frequency is v·k ± c |k|, and each component of k can be the largest that its axis resolves.
        var axes = velocity.Zip(inverseWidths, (v, inverse) => (Speed: Abs(v), Inverse: inverse)).ToList();
        var resolved = axes.Where((_, axis) => grid[axis].CarriesWaves).ToList();
        return new Rates
        {
            Waves = axes.Select(axis => axis.Inverse * (axis.Speed + c)).Aggregate(Max),
            DiagonalWaves = Sum(resolved.Select(axis => axis.Inverse * axis.Speed))
                + c * Sqrt(Sum(resolved.Select(axis => Square(axis.Inverse))) + (skew ?? 0)),
        };
    }

    /// <summary>∇·v from the volume that passes between the pairs. The pressure works against just this.</summary>
    public static Expr Dilatation(DiscreteFlow flow) => Sum(
        from axis in flow.Mesh.ActiveAxes
        from weight in Differences.Weights(flow.Scheme.Order).Index()
        let volume = axis.Between(flow.Cell.State.Velocity, weight.Index + 1).Mean
        select -2 * weight.Item * axis.PerVolume * Pairs.Inflow(volume, axis, weight.Index + 1));

    public override Amounts PairFlux(DiscreteFlow flow, MeshAxis axis, int distance) => Between(flow, axis, distance);

    public override Rates Rates(DiscreteFlow flow) => WaveRates(
        flow.Grid,
        [.. flow.Mesh.ActiveAxes.Select(axis => Dot(flow.Cell.StoredState.Velocity, axis.Normal))],
        flow.Cell.Stored(flow.Properties.SoundSpeed),
        [.. flow.Mesh.ActiveAxes.Select(axis => axis.InverseWidth)],
        flow.Grid.Mapping is null ? null : flow.Mesh.BlockTable("skew", (block, cell) => block.Skew(cell)));

    /// <summary>For a flux that gives way to another near a singularity, the share of cells where it does.</summary>
    public override IEnumerable<Column> Columns(DiscreteFlow flow)
    {
        var switches = flow.Mesh.ActiveAxes
            .SelectMany(_ => (int[])[-1, 1], (axis, side) => flow.Cell.At(Index3.Along(axis.Number, side)))
            .Select(neighbour => flow.Scheme.Flux.IsSwitched(flow.Cell.StoredState, neighbour))
            .OfType<Expr>()
            .ToList();
        var share = Min(1, Sum(switches)) / (flow.Grid.Cells.Volume * flow.Mesh.CellVolume);
        return switches.Count > 0 ? [Column.Integral("switched_fraction", flow.Mesh, share)] : [];
    }

    /// <summary>A carried field takes the arithmetic mean of φ, which conserves ∫ρφ² as well as ∫ρφ.</summary>
    protected static Amounts Between(DiscreteFlow flow, MeshAxis axis, int distance)
    {
        var (cell, there) = (flow.Cell, Index3.Along(axis.Number, distance));
        var crossing = axis.Between(cell.State.Velocity, distance);
        var flux = Stencil.ComputeOncePerCell(
            flow.Scheme.Flux.Flux(flow.Properties, cell.StoredState, cell.At(there), crossing));
        var ofFlow = Amounts.Of(flow.FlowFields, flux);
        var carried = Amounts.Of(
            flow.CarriedFields,
            field => ofFlow.Mass * Mean(cell.PerMass(field).Stored(), cell.PerMass(field).At(there)));
        return ofFlow + carried + Tracers.Between(flow, axis, distance, ofFlow);
    }
}
