using ClusterFlow.Solver.Equations;
using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>The columns of the diagnostics: those of every case, and then those of its terms and ends.</summary>
internal sealed class Budget(Model model)
{
    private readonly DiscreteFlow flow = model.Flow;
    private readonly Cell cell = model.Flow.Cell;
    private readonly MolecularFluxes fluxes = new(model.Flow);

    /// <summary>The work of a force that acts between steps, and so is no part of the rate.</summary>
    private Expr Stirring => Sum(model.Terms.OfType<RandomForcing>().Select(term => term.Work(flow)));

    private Expr ByEddies => Sum(model.Terms.OfType<EddyViscosity>().Select(term => term.Dissipation(flow)));

    public IReadOnlyList<Column> Columns() =>
    [
        .. Totals(),
        .. Rates(),
        .. Column.Extrema("density", cell.StoredState.Density),
        .. Column.Extrema("temperature", cell.StoredState.Temperature),
        .. Column.Extrema("pressure", cell.Stored(flow.Properties.Pressure)),
        Column.Of("mach_max", Reduction.Largest(MachSquared())).Map(Math.Sqrt),
        .. model.Terms.SelectMany(term => term.Columns(flow)),
        .. model.SourceRate.Energy.Value != 0 || model.Terms.OfType<VolumeSources>().Any()
            ? [WithBulkPower(Integral("source_power", model.SourceRate.Energy + Stirring))]
            : (Column[])[],
        .. Walls(),
        .. model.Bulk is { } bulk ? [new Column("bulk_force", bulk.SteadyForce)] : (Column[])[],
        .. flow.CarriedFields.Select(field => Integral($"{field.Name}_total", cell.Conserved[field])),
        .. model.Passage.Ends.Where(end => end.IsPermeable).SelectMany(Flows),
        .. model.Passage.Ends.Where(end => end.End.IsNoSlip).SelectMany(Forces),
        .. flow.CarriedFields.SelectMany(CarriedFlows),
        .. model.Passage.Ends.Where(end => end.IsPermeable).SelectMany(SpeciesFlows),
    ];

    private Column Integral(string name, Expr density) => Column.Integral(name, flow.Mesh, density);

    private Expr MachSquared() => 2 * cell.StoredState.KineticEnergy / Square(cell.Stored(flow.Properties.SoundSpeed));

    /// <summary>The rate is taken without the bulk force, which is known only afterwards.</summary>
    private Column WithBulkPower(Column column) => model.Bulk is { } bulk
        ? column with { Read = results => column.Read(results) + bulk.SteadyPower(results) }
        : column;

    private Column[] Totals() =>
    [
        Integral("mass", cell.Conserved.Mass),
        .. Field.Momentum.Select(field => Integral(field.Name, cell.Conserved[field])),
        Integral("total_energy", cell.Conserved.Energy),
        Integral("kinetic_energy", cell.StoredState.Density * cell.StoredState.KineticEnergy),
        Integral("entropy", cell.StoredState.Density * cell.Stored(flow.Properties.Entropy)),
    ];

    /// <summary>The terms of the kinetic-energy budget, and the semi-discrete rates that they explain.</summary>
    private Column[] Rates()
    {
        var gradient = new VelocityGradient(fluxes.Velocity, flow.Mesh, flow.Scheme.Order);
        var dilatation = flow.Grid.Mapping is null ? gradient.Divergence : Convection.Dilatation(flow);
        var mu = cell.Stored(flow.Fluid.Viscosity);
        return
        [
            Integral("pressure_dilatation", cell.Stored(flow.Properties.Pressure) * dilatation),
            Integral(
                "dilatational_dissipation",
                (4.0 / 3 * mu + cell.Stored(flow.Fluid.BulkViscosity)) * Square(gradient.Divergence)),
            Integral("solenoidal_dissipation", mu * gradient.VorticitySquared),
            Integral("viscous_dissipation", Sum(flow.Mesh.ActiveAxes.Select(ViscousDissipation)) + ByEddies),
            WithBulkPower(Integral("kinetic_energy_rate", cell.KineticEnergyChange(model.Rate) + Stirring)),
            Integral("entropy_rate", cell.EntropyChange(model.Rate)),
        ];
    }

    /// <summary>τ·Δv/Δx on the cell's two faces along an axis, half of each.</summary>
    private Expr ViscousDissipation(MeshAxis axis)
    {
        var stress = fluxes.Stress(axis);
        Expr[] Jumps(int face) =>
            [.. fluxes.Velocity.Select(v => v.At(axis.Number, face + 1) - v.At(axis.Number, face))];
        Expr OnFace(int face) => Dot(stress.Select(tau => -Staggered.Through(-tau, axis, face)), Jumps(face));
        return flow.Scheme.Order == 2
            ? Pairs.Share(Dot(stress, Jumps(0)), axis, 1)
            : axis.PerVolume * Mean(OnFace(-1), OnFace(0));
    }

    private IEnumerable<Column> Walls()
    {
        var walls = model.Passage.Ends.Where(end => end.End.IsNoSlip).ToList();
        var heat = walls.Select(wall => Integral($"wall_heat_{wall.Face.Name}", FromWall(wall, fluxes.Conduction)));
        return walls.Count == 0
            ? []
            : heat.Append(Integral("wall_power", Sum(walls.Select(wall => FromWall(wall, fluxes.Work)))));
    }

    private Column[] Flows(EndFluxes end) =>
    [
        Integral($"mass_flow_{end.Face.Name}", model.Passage.Inflow(end).Mass),
        Integral($"energy_flow_{end.Face.Name}", model.Passage.Inflow(end).Energy),
    ];

    private IEnumerable<Column> SpeciesFlows(EndFluxes end) => (flow.Properties.Mixture?.Species ?? []).Zip(
        flow.OfEachSpecies(model.Passage.Inflow(end)),
        (one, inflow) => Integral($"mass_{one.Name}_flow_{end.Face.Name}", inflow));

    private IEnumerable<Column> CarriedFlows(Field field) =>
        from end in model.Passage.Ends
        where end.IsPermeable || end.End.Holds(field)
        let flowIn = model.Passage.Inflow(end)[field] + OnWall(end, end.Diffusing[field])
        select Integral($"{field.Name}_flow_{end.Face.Name}", flowIn);

    /// <summary>The fluid's pressure and friction on a wall: the opposite of the momentum that they bring in.</summary>
    private IEnumerable<Column> Forces(EndFluxes wall) => flow.Mesh.ActiveAxes.Select(axis => Integral(
        $"wall_force_{wall.Face.Name}_{"xyz"[axis.Number]}",
        OnWall(wall, -(wall.Pressure + wall.Diffusing)[Field.Momentum[axis.Number]])
            + wall.IsNoSlip * BorneDirectly(wall)[Field.Momentum[axis.Number]]));

    /// <summary>
    /// Beside a mirror the fluid takes only a share of a normal force such as its weight. The rest is what the pressure
    /// gains between the first cells and the wall.
    /// </summary>
    private Amounts BorneDirectly(EndFluxes wall)
    {
        var taken = model.SourceRate - WallCurvature.Force(flow, wall.Face);
        var gain = flow.Mesh.ByDepth(wall.Face, depth => 1 / Closure.MirroredSlope(flow.Scheme.Order, depth) - 1);
        var whole = flow.Mesh.Axes[wall.Face.Axis].Scaled([.. taken.Momentum.Take(flow.Grid.Dimensions)], 1 + gain);
        return wall.End.Halo == EdgeRule.Mirror ? taken.WithMomentum(whole) - model.SourceRate : Amounts.None;
    }

    /// <summary>What a diffusive flux, given with the sign of a gradient, brings into the cells at a wall.</summary>
    private Expr FromWall(EndFluxes wall, Func<MeshAxis, Expr> flux)
    {
        var (face, axis) = (wall.Face, flow.Mesh.Axes[wall.Face.Axis]);
        return OnWall(wall, -face.Inward * Staggered.Through(flux(axis), axis, face.IsMin ? -1 : 0));
    }

    /// <summary>A value per unit area of an end's no-slip parts, per unit volume of the cells beside them.</summary>
    private Expr OnWall(EndFluxes wall, Expr value) =>
        If(flow.Mesh.IsBeside(wall.Face), wall.IsNoSlip * flow.Mesh.Axes[wall.Face.Axis].PerVolume * value, 0);
}
