using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Shocks;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Terms;

/// <summary>
/// Keeps the pressure smooth across an interface of a real gas. Mixing two cells at fixed volume and energy changes
/// their pressure, so no conservative scheme can. Each stage therefore advances the pressure by its own equation too,
/// and at interfaces takes the temperature from that. The energy is then reset, and what it gains is kept count of.
/// </summary>
internal sealed record PressureInterfaces(Properties Fluid) : Term
{
    /// <summary>The cells on either side over which an interface is told from a wave.</summary>
    private const int Reach = 3;

    /// <summary>A variation of the pressure below this share of ρc² is round-off, which no interface needs.</summary>
    private const double StillPressure = 1e-7;

    /// <summary>Of the variation of p over that of c²ρ, which is 1 in sound and 0 at an interface.</summary>
    private static readonly Ramp Acoustic = new(0.25, 0.5);

    /// <summary>Of the shock sensor. Resolved flow is left conservative.</summary>
    private static readonly Ramp Sensed = new(0, 0.1);

    /// <summary>Of Γ. Where heating hardly raises the pressure, as in cold water, that does not tell T.</summary>
    private static readonly Ramp Responsive = new(1e-3, 2e-3);

    private static readonly Field Defect = new("energy_defect", FieldRole.Own);
    private static readonly Field Weight = new("pressure_weight", FieldRole.Noted);

    private readonly Field pressure = new("pressure", FieldRole.Own) { Initial = Fluid.Pressure };

    public override IEnumerable<Field> Fields => [pressure, Defect, Weight];

    /// <summary>The reset takes heat away as well as adding it.</summary>
    public override bool MayDrainEntropy => true;

    /// <summary>
    /// ṗ = −∇·(pv) − (ρc² − p) ∇·v + Γq, where q is what ρe gains beyond convection. Species that diffuse add
    /// what they do to the pressure at a fixed ρ and e.
    /// </summary>
    public override Amounts Complete(DiscreteFlow flow, Amounts rate)
    {
        var cell = flow.Cell;
        var (p, compression) = (cell.Stored(Fluid.Pressure), rate[Tracers.Volume]);
        var heating = rate.Energy - cell.KineticEnergyChange(rate) - rate[Tracers.InternalEnergy] - p * compression;
        var (modulus, gamma) = (new ShockSensor(flow).BulkModulus.Stored(), cell.Stored(Fluid.Grueneisen));

        var mixing = Dot(
            Fluid.Slopes.Select(
                by => cell.Stored(by.Pressure / Symbols.Density - Fluid.Grueneisen * by.InternalEnergy)),
            Tracers.Diffused(flow).Select(tracer => rate[tracer]));

        // A share φ of the pressure's temperature is this weight on p against ρe.
        var share = InterfaceShare(flow) * Responsive.At(gamma);
        return rate
            .With(pressure, rate[Tracers.Pressure] + (modulus - p) * compression + gamma * heating + mixing)
            .With(Weight, If(share > 0, share / (share + (1 - share) * gamma), 0));
    }

    public override Settlement Settle(DiscreteFlow flow)
    {
        var (cell, conserved) = (flow.Cell, flow.Cell.Conserved);
        var (rho, w, carried) = (conserved.Mass, conserved[Weight], conserved[pressure]);
        var wanted = (1 - w) * cell.InternalEnergy + w * (carried * (1 / rho));
        var Y = cell.State.Composition;
        var T = new TemperatureSearch(Fluid, Y).FromBlend(rho, w, wanted, Slots.Guess.Value, cell.TemperatureFloor);
        var p = Fluid.Pressure.Of(rho, T, Y);

        // This is all that ρe lacks at that temperature, and exactly 0 where the weight is.
        var lack = rho * (Fluid.InternalEnergy.Of(rho, T, Y) - cell.InternalEnergy);
        var gain = If(w > 0, w * (lack - (p - carried)), 0);
        return new([(Field.Energy, conserved.Energy + gain), (Defect, conserved[Defect] + gain), (pressure, p)], T);
    }

    public override IEnumerable<Column> Columns(DiscreteFlow flow) =>
        [Column.Integral(Defect.Name, flow.Mesh, flow.Cell.Conserved[Defect])];

    /// <summary>1 where density or composition jumps, but not pressure; 0 in sound, shocks and smooth flow.</summary>
    private static Expr InterfaceShare(DiscreteFlow flow)
    {
        var (state, sensor, axes) = (flow.Cell.State, new ShockSensor(flow), flow.Mesh.ActiveAxes);
        Expr Variation(Func<MeshAxis, Expr> onFace) => Sum(
            from axis in axes
            from face in Enumerable.Range(-Reach, 2 * Reach)
            select onFace(axis).At(axis.Number, face, Placement.Face));
        Expr Jump(Expr value, MeshAxis axis) => Abs(value.At(axis.Number, 1) - value.Stored());
        var cSquared = state[flow.Properties.SoundSpeedSquared];
        var ofPressure = Variation(axis => Jump(state[flow.Properties.Pressure], axis));
        var ofDensity = Variation(axis => Mean(cSquared.Stored(), cSquared.At(axis.Number, 1)) * (
            Jump(state.Density, axis)
            + Mean(state.Density.Stored(), state.Density.At(axis.Number, 1))
                * Sum(state.Composition.Select(Y => Jump(Y, axis)))));

        // The sensor has zeros inside a smooth front, so each cell asks two neighbours on either side as well.
        var sensed = axes.SelectMany(_ => Enumerable.Range(-2, 5), (axis, i) => sensor.Along(axis).At(axis.Number, i));
        var ratio = (ofPressure + StillPressure * sensor.BulkModulus.Stored()) / ofDensity;

        // An open end sets its cell's rate by waves, of which the pressure's equation knows nothing.
        return flow.Grid.Ends<End>().Where(end => end.End.Halo == EdgeRule.Repeat).Aggregate(
            Sensed.At(sensed.Aggregate(Max)) * (1 - Acoustic.At(ratio)),
            (share, end) => If(flow.Mesh.IsBeside(end.Face), 0, share));
    }
}
