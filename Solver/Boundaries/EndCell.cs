using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>A cell beside an open end: what the end's rules are written in.</summary>
/// <param name="flow">As the cell sees it.</param>
/// <param name="face">Of the end.</param>
/// <param name="across">The part of its rate that is convection across the end.</param>
/// <param name="along">And along it.</param>
/// <param name="openEnds">The number of open ends that it touches.</param>
internal sealed class EndCell(DiscreteFlow flow, Face face, Amounts across, Amounts along, Expr openEnds)
{
    /// <summary>
    /// Of ρc²: the most by which a linear rule is asked to change the pressure, or the heat to change it. A state that
    /// is far off is then approached through valid ones.
    /// </summary>
    private const double LargestLinearChange = 0.5;

    /// <summary>Of (|vₙ| + c)/Δx: a rate that is stable at every step at which convection is.</summary>
    private const double PromptShare = 0.5;

    public DiscreteFlow Flow => flow;

    public Face Face => face;

    public Medium Medium { get; } = new(flow);

    /// <summary>vₙ.</summary>
    public Expr Outward => OutwardOf(Dot(Medium.State.Velocity, Normal));

    /// <summary>vₙ/c.</summary>
    public Expr Mach => Outward * (1 / Medium.SoundSpeed);

    /// <summary>The fields of <see cref="Waves.Passive"/>.</summary>
    public IEnumerable<Field> Passive => Momenta.Where((_, axis) => Normal[axis].Value != 1);

    /// <summary>The cell's unit normal, towards higher indices.</summary>
    public IReadOnlyList<Expr> Normal => flow.Mesh.Axes[face.Axis].Normal;

    /// <summary>How often fluid that enters replaces what the cell holds, in 1/s.</summary>
    public Expr Renewal => Max(-Outward, 0) * InverseWidth / Closure.Weight(flow.Scheme.Order, 0);

    private IEnumerable<Field> Momenta => Field.Momentum.Take(flow.Grid.Dimensions);

    private Expr InverseWidth => flow.Mesh.Axes[face.Axis].InverseWidth;

    /// <summary>
    /// The share of convection along the end that an incoming wave keeps, so that vortices leave quietly: the Mach
    /// number (Yoo and Im 2007, doi:10.1080/13647830600898995). In a corner that would be unstable.
    /// </summary>
    private Expr TransverseShare => If(openEnds > 1, 0, Max(Mach, 0));

    /// <summary>The vₙ of a velocity along that normal.</summary>
    public Expr OutwardOf(Expr velocity) => -face.Inward * velocity;

    /// <summary>A formula of the end, now. It may use the cell's density.</summary>
    public Expr Value(Expr formula) => flow.Here(formula, Medium.State).Substitute(Face.Normal, [.. Normal, 0, 0]);

    /// <summary>The part of a vector of formulas along the normal, as a formula.</summary>
    public Expr Across(IEnumerable<Expr> vector) => Dot(vector, flow.Grid.NormalOf(face));

    /// <summary>The rate at which a value moves with a formula, and is pulled to it at a rate in 1/s.</summary>
    public Expr Follow(Expr formula, Expr own, Expr pull) => Change(formula) + pull * (Value(formula) - own);

    /// <summary>A formula's derivative in time.</summary>
    public Expr Change(Expr formula) => Slope(formula, Symbols.Time);

    /// <summary>Its derivative by a variable; 0 at a point where it has none.</summary>
    public Expr Slope(Expr formula, Expr variable)
    {
        var slope = Value(formula.Derivative(variable));
        return If(Abs(slope) < double.PositiveInfinity, slope, 0);
    }

    public Waves WavesOf(Tendency tendency)
    {
        var push = Medium.Impedance * OutwardOf(Dot(tendency.PerMass.Momentum, Normal));
        var passive = Amounts.Of(Passive, field => tendency.PerMass[field]);
        return new(tendency.Pressure - push, tendency.Pressure + push, tendency.Heat, passive);
    }

    /// <summary>The change of the tendency that turns some waves into others.</summary>
    public Tendency Difference(Waves to, Waves from)
    {
        var (incoming, outgoing) = (to.Incoming - from.Incoming, to.Outgoing - from.Outgoing);
        var normal = OutwardOf(0.5 * (outgoing - incoming) * (1 / Medium.Impedance));
        var passive = (to.Passive - from.Passive).Momentum.Take(flow.Grid.Dimensions);
        var perMass = Amounts.None.WithMomentum(Vectors.WithNormalPart([.. passive], Normal, _ => normal));
        return new(Mean(incoming, outgoing), to.Heat - from.Heat, perMass);
    }

    /// <summary>The incoming wave that convection along the end asks for, beyond what is expected of it.</summary>
    public Expr Transverse(Expr expected) =>
        TransverseShare * (WavesOf(Medium.TendencyOf(along)).Incoming - expected);

    /// <summary>
    /// Heat and passive waves where fluid may enter of which nothing is known. It has no gradient across the end, and
    /// the faster it comes, the less the cell can change it.
    /// </summary>
    public Waves WithUnknownBackflow(Waves waves)
    {
        var (convected, kept) = (WavesOf(Medium.TendencyOf(across)), Max(1 + Mach, 0));
        Expr Unknown(Expr whole, Expr part) => If(Outward < 0, kept * (whole - part), whole);
        return waves with
        {
            Heat = Unknown(waves.Heat, convected.Heat),
            Passive = Amounts.Of(Passive, field => Unknown(waves.Passive[field], convected.Passive[field])),
        };
    }

    /// <summary>The change of φ̇ by which fluid that enters has the cell's own value of a carried field.</summary>
    public Expr WithoutGradient(Field field) => If(Outward < 0, -Medium.TendencyOf(across).PerMass[field], 0);

    /// <summary>The heat that changes the given temperature or density by so much, along with the pressure.</summary>
    public Expr HeatFor(GivenState state, Func<Expr, Expr, Expr> changeFromGivenAndOwn, Expr pressureChange)
    {
        var (own, gamma) = (Medium.State, Medium.Grueneisen);
        if (state.Temperature is null)
        {
            // The composition sees to its own part of the change, which is linear in the volume.
            var ofComposition = Value(state.Density!.Value) / own.Density * Medium.ByComposition(
                by => by.DensityOnIsobar, state.Composition.Fractions.Zip(own.Composition, changeFromGivenAndOwn));
            var densityChange = changeFromGivenAndOwn(state.Density.Value, own.Density) - ofComposition;
            return (pressureChange - Square(Medium.SoundSpeed) * densityChange) / gamma;
        }

        var isentropic = gamma * own.Temperature * pressureChange * (1 / Medium.BulkModulus);
        return Medium.HeatCapacity * (changeFromGivenAndOwn(state.Temperature.Value, own.Temperature) - isentropic);
    }

    /// <summary>What the cell lacks of a state's pressure, within what a linear rule can be asked.</summary>
    public Expr PressureLack(GivenState state) =>
        state.PressureOf(flow.Properties) is { } pressure ? Linear(Value(pressure) - Medium.Pressure, 1) : 0;

    /// <summary>The same of its entropy, as ρT Δs.</summary>
    public Expr HeatLack(GivenState state) =>
        Linear(HeatFor(state, (given, own) => Value(given) - own, PressureLack(state)), Medium.Grueneisen);

    /// <summary>The part of a velocity that goes with a field of momentum.</summary>
    public static Expr Brought(Field momentum, IReadOnlyList<Expr> velocity) => velocity[momentum.OddAlong!.Value];

    /// <summary>What a supersonic stream that is still faster than the cell adds to the rate of following it.</summary>
    public Expr Haste(Expr velocity) => If(
        IsSupersonic(velocity), PromptShare * Max(Abs(Value(velocity)) - Abs(Outward), 0) * InverseWidth, 0);

    /// <summary>Whether a given velocity along the normal enters faster than the cell's sound.</summary>
    public Condition IsSupersonic(Expr velocity) => OutwardOf(Value(velocity)) <= -Medium.SoundSpeed;

    /// <summary>The waves that make the cell follow a whole state at once, as supersonic inflow must.</summary>
    public Waves Following(GivenState state, IReadOnlyList<Expr> velocity, Expr haste)
    {
        var c = Medium.SoundSpeed;
        var rate = PromptShare * (Abs(Outward) + c) * InverseWidth + haste;
        var pressureChange = Change(state.PressureOf(flow.Properties)!);
        Expr Reach(Field field)
        {
            var lack = Value(Brought(field, velocity)) - Medium.PerMass(field);
            return Change(Brought(field, velocity)) + rate * Max(-c, Min(c, lack));
        }

        return WavesOf(new Tendency(
            pressureChange + rate * PressureLack(state),
            HeatFor(state, (given, _) => Change(given), pressureChange) + rate * HeatLack(state),
            Amounts.Of(Momenta, Reach)));
    }

    /// <summary>A change, cut down so that its effect on the pressure is within reach of a linear rule.</summary>
    public Expr Linear(Expr change, Expr effect) =>
        change / Max(1, Abs(effect * change) * (1 / Medium.BulkModulus) / LargestLinearChange);
}
