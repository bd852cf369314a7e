using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// Large-eddy simulation: the stress, heat flux and mixing of the scales that the grid lacks. Each cell takes its
/// strain from one-sided differences, in all combinations of sides, and gives each face the stress of that side. The
/// entropy made is then a sum of squares over the cells, for any viscosity and grid, and the shortest waves are damped.
/// </summary>
/// <param name="Model">What gives the viscosity.</param>
/// <param name="Prandtl">Of the eddies.</param>
/// <param name="Schmidt">Of the eddies, for every species and carried field.</param>
internal sealed record EddyViscosity(SubgridModel Model, double Prandtl, double Schmidt) : Term
{
    private const double UsualPrandtl = 0.9;
    private const double UsualSchmidt = 0.7;

    public static EddyViscosity? Read(TermInput input)
    {
        var section = input.Case["les"].WithKeys("model", "constant", "prandtl", "schmidt");
        if (!section.IsPresent)
        {
            return null;
        }

        double Given(string key, double otherwise) => section[key].IsPresent ? section[key].Positive() : otherwise;
        var model = section["model"].Choice(SubgridModel.All, known => known.Name);
        if (input.Grid.Dimensions < model.LeastDimensions)
        {
            section["model"].Warn(
                $"This has no effect: it is 0 in any flow of fewer than {model.LeastDimensions} dimensions.");
        }

        return new(
            model with { Constant = Given("constant", model.Constant) },
            Given("prandtl", UsualPrandtl),
            Given("schmidt", UsualSchmidt));
    }

    /// <summary>
    /// In Pa s. It is 0 in the cells on either side of a no-slip wall, so that only molecules carry anything into that.
    /// </summary>
    public Expr Viscosity(DiscreteFlow flow)
    {
        var gradient = new VelocityGradient(new MolecularFluxes(flow).Velocity, flow.Mesh, order: 2);
        return flow.Grid.Ends<Boundary>().Aggregate(
            flow.Cell.StoredState.Density * Model.KinematicViscosity(gradient, flow.Mesh),
            (mu, end) => mu * (1 - end.End.Where(flow, end.Face, patch => patch.IsNoSlip) * Touches(flow, end.Face)));
    }

    public override Amounts CompactFlux(DiscreteFlow flow, MeshAxis axis)
    {
        var (molecular, mu, n) = (new MolecularFluxes(flow), Viscosity(flow), axis.Number);
        Expr OnFace(Func<int, Expr> ofSide) => Mean(ofSide(0), ofSide(1));
        var (stress, cp) = (Stress(flow, axis), Abs(flow.Cell.State[flow.Properties.Cp]));
        var work = Dot(stress, molecular.Velocity.Select(v => OnFace(side => v.At(n, side))));
        var heat = OnFace(side => mu.At(n, side) * cp.At(n, side)) / Prandtl
            * molecular.Slope(molecular.Temperature, axis, end => end.IsIsothermal);
        var mixing = OnFace(side => mu.At(n, side)) / Schmidt;
        Expr Slope(Field field) => molecular.Slope(molecular.PerMass(field), axis, end => end.Holds(field));
        return Amounts.OfFlow(0, stress.Select(tau => -tau), -(work + heat))
            + SpeciesDiffusion.Compact(flow, axis, mixing)
            + Amounts.Of(flow.CarriedFields, field => -mixing * Slope(field));
    }

    public override Rates Rates(DiscreteFlow flow)
    {
        var (mu, cell) = (Viscosity(flow), flow.Cell);
        var cp = Abs(cell.State[flow.Properties.Cp]);

        // Gershgorin's bound for differences of second order.
        Expr Decay(Func<Index3, Expr> coefficient) => Sum(flow.Mesh.ActiveAxes.Select(axis =>
            axis.InverseSpacingSquared * (2 * coefficient(default)
                + coefficient(Index3.Along(axis.Number, -1)) + coefficient(Index3.Along(axis.Number, 1)))));
        var viscous = Decay(offset => mu.At(offset)) / cell.StoredState.Density;
        var thermal = Decay(offset => mu.At(offset) * cp.At(offset)) * cell.InverseHeatCapacity / Prandtl;
        return new Rates
        {
            Diffusion = Max(4.0 / 3 * viscous, thermal),
            SpeciesDiffusion = flow.Species.Count > 0 ? viscous / Schmidt : 0,
            CarriedDiffusion = flow.CarriedFields.Any() ? viscous / Schmidt : 0,
        };
    }

    public override IEnumerable<Column> Columns(DiscreteFlow flow) =>
        [Column.Integral("subgrid_dissipation", flow.Mesh, Dissipation(flow))];

    /// <summary>The kinetic energy that the stress takes, per unit volume and time.</summary>
    public Expr Dissipation(DiscreteFlow flow) => Sum(flow.Mesh.ActiveAxes.Select(axis =>
    {
        var jumps = new MolecularFluxes(flow).Velocity.Select(v => v.At(axis.Number, 1) - v.Stored());
        return Pairs.Share(Dot(Stress(flow, axis), jumps), axis, 1);
    }));

    private static Expr Touches(DiscreteFlow flow, Face face) => flow.Mesh.Table(
        face.Axis, i => (face.IsMin ? i : flow.Grid.Cells[face.Axis] - 1 - i) <= 0 ? 1 : 0);

    /// <summary>τᵢₙ on the face after this cell: the mean of its two cells' own, weighted by volume over T.</summary>
    private Expr[] Stress(DiscreteFlow flow, MeshAxis normal)
    {
        var (velocity, n) = (new MolecularFluxes(flow).Velocity, normal.Number);
        var (mu, T) = (Viscosity(flow), flow.Cell.State.Temperature);
        var scale = normal.InverseGap / (T.Stored() + T.At(n, 1));
        Expr Weight(int side) => mu.At(n, side) * (scale * normal.Step.At(n, side) * T.At(n, 1 - side));
        Expr[] OfSide(int side)
        {
            var cell = Index3.Along(n, side);
            Expr[][] gradient = [.. velocity.Select(v => flow.Mesh.Gradient(
                axis => axis == normal ? Staggered.Slope(v, normal) : Staggered.MeanSlope(v, axis, cell), at: cell))];
            return MolecularFluxes.Newton(gradient, [.. normal.Area.Select(part => part.At(cell))], Weight(side), 0);
        }

        return new EndFaces(flow).WithoutShearOnSlip([.. OfSide(0).Zip(OfSide(1), (a, b) => a + b)], normal);
    }
}
