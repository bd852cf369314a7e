using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Shocks;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>This cell's fluid as small waves see it, for any equation of state.</summary>
internal sealed class Medium(DiscreteFlow flow)
{
    private readonly Cell cell = flow.Cell;

    public FlowState State { get; } = flow.Cell.StoredState;

    public Expr Pressure => cell.Stored(flow.Properties.Pressure);

    public Expr SoundSpeed => cell.Stored(flow.Properties.SoundSpeed);

    /// <summary>ρc.</summary>
    public Expr Impedance => State.Density * SoundSpeed;

    /// <summary>ρc².</summary>
    public Expr BulkModulus => Impedance * SoundSpeed;

    /// <summary>Grüneisen's Γ, in ṗ = c² ρ̇ + Γ ρT ṡ.</summary>
    public Expr Grueneisen => cell.Stored(flow.Properties.Grueneisen);

    /// <summary>ρ cp. A cell that passes through an unstable state has none, and takes its size.</summary>
    public Expr HeatCapacity => State.Density * Abs(cell.Stored(flow.Properties.Cp));

    /// <summary>h + |v|²/2.</summary>
    public Expr TotalEnthalpy => (cell.Conserved.Energy.Stored() + Pressure) * (1 / State.Density);

    /// <summary>The fields that are the density times something: momentum, species and carried fields.</summary>
    public IEnumerable<Field> Specific =>
        [.. Field.Momentum.Take(flow.Grid.Dimensions), .. flow.Species, .. flow.CarriedFields];

    /// <summary>The v or φ of one of those.</summary>
    public Expr PerMass(Field field) => cell.PerMass(field).Stored();

    /// <summary>What a property gains by some changes of the mass fractions.</summary>
    public Expr ByComposition(Func<SpeciesSlopes, Expr> slope, IEnumerable<Expr> changes) =>
        Dot(flow.Properties.Slopes.Select(by => cell.Stored(slope(by))), changes);

    public Tendency TendencyOf(Amounts rate)
    {
        var heat = rate.Energy - Dot(State.Velocity, rate.Momentum)
            + (2 * State.KineticEnergy - TotalEnthalpy) * rate.Mass - cell.CompositionChange(rate, by => by.Enthalpy);
        var squeezed = rate.Mass - cell.CompositionChange(rate, by => by.DensityOnIsobar) * (1 / State.Density);
        return new(
            Square(SoundSpeed) * squeezed + Grueneisen * heat,
            heat,
            Amounts.Of(Specific, field => (rate[field] - PerMass(field) * rate.Mass) * (1 / State.Density)));
    }

    /// <summary>The inverse of <see cref="TendencyOf"/>.</summary>
    public Amounts RateOf(Tendency tendency)
    {
        Expr[] mixing = [.. flow.Species.Select(field => tendency.PerMass[field])];
        var mass = (tendency.Pressure - Grueneisen * tendency.Heat) * Square(1 / SoundSpeed)
            + ByComposition(by => by.DensityOnIsobar, mixing);
        var enthalpy = State.Density * ByComposition(by => by.Enthalpy, mixing);
        var work = State.Density * Dot(State.Velocity, tendency.PerMass.Momentum);
        return Amounts.Of(Specific, field => PerMass(field) * mass + State.Density * tendency.PerMass[field])
            .With(Field.Density, mass)
            .With(Field.Energy, TotalEnthalpy * mass + tendency.Heat + work + enthalpy);
    }

    /// <summary>Euler's flux through an area, but for the force of the pressure.</summary>
    public Amounts Transport(IReadOnlyList<Expr> area) => Dot(State.Velocity, area) * (
        State.Density * Amounts.Of(Specific, PerMass).With(Field.Density, 1).With(Field.Energy, TotalEnthalpy)
        + Tracers.Of(flow, 1, Pressure, State.Density * cell.InternalEnergy.Stored()));
}
