using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fields;

/// <summary>A fluid's fields on a mesh, as one cell sees them: all that terms and boundaries are written in.</summary>
internal sealed class DiscreteFlow
{
    public DiscreteFlow(Fluid fluid, Scheme scheme, Mesh mesh, Slots slots)
    {
        var properties = scheme.CapturesShocks ? fluid.Properties.ThroughUnstableStates() : fluid.Properties;
        Fluid = TemperatureFits.InTransport(fluid with { Properties = properties });
        (Scheme, Mesh, Slots) = (scheme, mesh, slots);
        Cell = new Cell(Fluid, mesh, slots);
    }

    public Fluid Fluid { get; }

    public Properties Properties => Fluid.Properties;

    public Scheme Scheme { get; }

    public Mesh Mesh { get; }

    public Grid Grid => Mesh.Grid;

    public Slots Slots { get; }

    public IReadOnlyList<Field> Fields => Slots.Fields;

    public IEnumerable<Field> CarriedFields => Fields.Where(entry => entry.Role == FieldRole.Carried);

    /// <inheritdoc cref="Field.OfSpecies"/>
    public IReadOnlyList<Field> Species => Field.OfSpecies(Properties);

    /// <summary>Those that make up the state of the fluid, and so have entropy variables.</summary>
    public IReadOnlyList<Field> FlowFields => [.. Field.OfFlow(Grid.Dimensions), .. Species];

    public Cell Cell { get; }

    /// <summary>The part of some amounts that belongs to each species, the last one too.</summary>
    public Expr[] OfEachSpecies(Amounts amounts) =>
        [.. Species.Select(field => amounts[field]), amounts.Mass - Sum(Species.Select(field => amounts[field]))];

    /// <summary>A formula in position and time, at this cell and the time of the launch.</summary>
    public Expr Here(Expr formula) => formula.Substitute(
        [.. Symbols.Position, Symbols.Time], [.. Mesh.Axes.Select(axis => axis.Position), Slots.Time.Value]);

    /// <summary>The same for a formula that may also use the primitive variables of a state.</summary>
    public Expr Here(Expr formula, FlowState state) => Here(formula).Substitute(
        [Symbols.Density, Symbols.Temperature, .. Properties.Fractions, .. Symbols.Velocity],
        [state.Density, state.Temperature, .. state.Composition, .. state.Velocity, 0, 0]);

    /// <summary>A formula in position and time, where this cell's grid line meets a face.</summary>
    public Expr OnFace(Face face, Expr formula) => Here(formula.Substitute(Symbols.Position, Mesh.PositionOn(face)));
}
