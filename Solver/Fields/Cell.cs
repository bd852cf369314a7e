using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fields;

/// <summary>What follows from the conserved state of one cell.</summary>
internal sealed class Cell
{
    private readonly Properties fluid;
    private readonly IReadOnlyList<Field> species;

    /// <summary>
    /// The current state. The halo behind a wall is a plain copy, so its momentum is reflected as it is read.
    /// </summary>
    public Cell(Fluid fluid, Mesh mesh, Slots slots)
        : this(fluid, mesh, Mirrored(Amounts.Of(slots.Fields, field => slots.State(field).Value), mesh))
    {
    }

    public Cell(Fluid fluid, Mesh mesh, Amounts conserved)
    {
        (this.fluid, species, Conserved) = (fluid.Properties, Field.OfSpecies(fluid.Properties), conserved);
        var rho = Conserved.Mass;
        Expr[] velocity = [.. Conserved.Momentum.Take(mesh.Grid.Dimensions).Select(m => m * (1 / rho))];
        InternalEnergy = Conserved.Energy * (1 / rho) - 0.5 * Dot(velocity, velocity);
        Expr[] Y = [.. species.Select(PerMass)];
        TemperatureFloor = Validity.TemperatureFloor(this.fluid, rho, Y, 0.5 * Dot(velocity, velocity));
        var search = new TemperatureSearch(this.fluid, Y);
        var T = search.FromEnergy(rho, InternalEnergy, Slots.Guess.Value, TemperatureFloor);
        State = new FlowState(rho, velocity, T) { Composition = Y };
        InverseHeatCapacity = Validity.Guard(1 / (rho * State[this.fluid.Cv]), fluid, State).Stored();
    }

    public Amounts Conserved { get; }

    public Expr InternalEnergy { get; }

    /// <summary>The temperature is no lower than this, whatever the energy. Null if there is no floor.</summary>
    public Expr? TemperatureFloor { get; }

    /// <summary>The state as the first pass computes it. Expressions that also read neighbours use the next.</summary>
    public FlowState State { get; }

    public FlowState StoredState => At(default);

    /// <summary>1/(ρ cv). It is NaN if the state is not valid, which saves storing a flag for that.</summary>
    public Expr InverseHeatCapacity { get; }

    public Condition IsValid => InverseHeatCapacity >= 0;

    /// <summary>The gradient of −ρs in the conserved state.</summary>
    public Amounts EntropyVariables
    {
        get
        {
            Expr[] potentials = [.. fluid.Slopes.Select(by => State[by.Potential])];
            var ofMass = State[fluid.GibbsEnergy] - Dot(State.Composition, potentials) - State.KineticEnergy;
            var beta = 1 / State.Temperature;
            return Amounts.OfFlow(ofMass * beta, State.Velocity.Select(v => v * beta), -beta)
                + beta * Amounts.Of(species, potentials);
        }
    }

    /// <summary>The state of the cell at an offset.</summary>
    public FlowState At(Index3 offset) =>
        new(State.Density.At(offset), [.. State.Velocity.Select(v => v.At(offset))], State.Temperature.At(offset))
        {
            Composition = [.. State.Composition.Select(Y => Y.At(offset))],
        };

    /// <summary>A property of this cell, from the first pass.</summary>
    public Expr Stored(Expr property) => State[property].Stored();

    /// <summary>The φ of a field that holds ρφ. A true division makes a pure species' exactly 1.</summary>
    public Expr PerMass(Field field) =>
        species.Contains(field) ? Conserved[field] / Conserved.Mass : Conserved[field] * (1 / Conserved.Mass);

    /// <summary>The change of T that goes with a small change of the conserved state.</summary>
    public Expr TemperatureChange(Amounts change) => InverseHeatCapacity * (
        InternalEnergyChange(change) - Stored(fluid.EnergyDensityByDensity) * change.Mass
        - CompositionChange(change, by => by.InternalEnergy));

    /// <summary>The change of ρv²/2 that goes with a small change of the conserved state.</summary>
    public Expr KineticEnergyChange(Amounts change) =>
        Dot(StoredState.Velocity, change.Momentum) - StoredState.KineticEnergy * change.Mass;

    /// <summary>The change of ρs that goes with a small change of the conserved state, by Gibbs' relation.</summary>
    public Expr EntropyChange(Amounts change) =>
        (InternalEnergyChange(change) - Stored(fluid.GibbsEnergy) * change.Mass
            - CompositionChange(change, by => by.Potential)) / StoredState.Temperature;

    /// <summary>ρ times what a property gains by composition, in a small change of the conserved state.</summary>
    public Expr CompositionChange(Amounts change, Func<SpeciesSlopes, Expr> slope) => Sum(species.Select(
        (field, k) => Stored(slope(fluid.Slopes[k])) * (change[field] - StoredState.Composition[k] * change.Mass)));

    private static Amounts Mirrored(Amounts copy, Mesh mesh) =>
        copy.WithMomentum(mesh.Mirrored([.. copy.Momentum.Take(mesh.Grid.Dimensions)]));

    private Expr InternalEnergyChange(Amounts change) => change.Energy - KineticEnergyChange(change);
}
