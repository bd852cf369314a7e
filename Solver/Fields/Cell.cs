using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fields;

/// <summary>What follows from the conserved state of one cell.</summary>
internal sealed class Cell
{
    private readonly Properties fluid;

    /// <summary>
    /// The current state. The halo behind a wall is a plain copy, so a field that is odd there changes sign as it is
    /// read.
    /// </summary>
    public Cell(Fluid fluid, Mesh mesh, Slots slots)
        : this(fluid, mesh, Amounts.Of(
            slots.Fields,
            field => (field.OddAlong is { } axis ? mesh.Axes[axis].MirrorSign : 1) * slots.State(field).Value))
    {
    }

    public Cell(Fluid fluid, Mesh mesh, Amounts conserved)
    {
        (this.fluid, Conserved) = (fluid.Properties, conserved);
        var rho = Conserved.Mass;
        Expr[] velocity = [.. Conserved.Momentum.Take(mesh.Grid.Dimensions).Select(m => m * (1 / rho))];
        InternalEnergy = Conserved.Energy * (1 / rho) - 0.5 * Dot(velocity, velocity);
        TemperatureFloor = Validity.TemperatureFloor(this.fluid, rho, 0.5 * Dot(velocity, velocity));
        var T = new TemperatureSearch(this.fluid).FromEnergy(rho, InternalEnergy, Slots.Guess.Value, TemperatureFloor);
        State = new FlowState(rho, velocity, T);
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
    public Amounts EntropyVariables => Amounts.OfFlow(
        (State[fluid.GibbsEnergy] - State.KineticEnergy) * (1 / State.Temperature),
        State.Velocity.Select(v => v * (1 / State.Temperature)),
        -(1 / State.Temperature));

    /// <summary>The state of the cell at an offset.</summary>
    public FlowState At(Index3 offset) =>
        new(State.Density.At(offset), [.. State.Velocity.Select(v => v.At(offset))], State.Temperature.At(offset));

    /// <summary>A property of this cell, from the first pass.</summary>
    public Expr Stored(Expr property) => State[property].Stored();

    /// <summary>The φ of a field that holds ρφ.</summary>
    public Expr PerMass(Field field) => Conserved[field] * (1 / Conserved.Mass);

    /// <summary>The change of T that goes with a small change of the conserved state.</summary>
    public Expr TemperatureChange(Amounts change) =>
        InverseHeatCapacity * (InternalEnergyChange(change) - Stored(fluid.EnergyDensityByDensity) * change.Mass);

    /// <summary>The change of ρv²/2 that goes with a small change of the conserved state.</summary>
    public Expr KineticEnergyChange(Amounts change) =>
        Dot(StoredState.Velocity, change.Momentum) - StoredState.KineticEnergy * change.Mass;

    /// <summary>The change of ρs that goes with a small change of the conserved state, by Gibbs' relation.</summary>
    public Expr EntropyChange(Amounts change) =>
        (InternalEnergyChange(change) - Stored(fluid.GibbsEnergy) * change.Mass) / StoredState.Temperature;

    private Expr InternalEnergyChange(Amounts change) => change.Energy - KineticEnergyChange(change);
}
