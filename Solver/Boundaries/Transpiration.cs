using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Shocks;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>Blowing and suction through a wall. The fluid passes at the pressure of the cell beside it.</summary>
/// <param name="TypicalPressure">There, in Pa. It decides the phase of what is blown in.</param>
/// <param name="Composition">Of that.</param>
internal sealed record Transpiration(double TypicalPressure, GivenComposition Composition)
{
    /// <summary>Above this Péclet number of a cell, diffusion cannot bring the fluid to the wall's state.</summary>
    private const double LargestResolvedPeclet = 2;

    /// <summary>What enters through the face, given the wall's carried values, velocity and any temperature.</summary>
    public Amounts Flux(
        DiscreteFlow flow, Face face, Func<Field, Expr> brought, IReadOnlyList<Expr> velocity, Expr? temperature)
    {
        var (own, fluid) = (flow.Cell.State, flow.Properties);
        var axis = flow.Mesh.Axes[face.Axis];
        var inward = face.Inward * Dot(velocity, axis.EndNormal);
        var suction = -inward * own.Density * axis.Width;

        // Suction takes the cell's own value as far as the layer at the wall is too thin to resolve. Else it would
        // leave more behind than it may, and that would grow without bound.
        Expr Passing(Expr atWall, Expr inCell, Expr diffusion) => If(
            suction > LargestResolvedPeclet * diffusion,
            inCell + LargestResolvedPeclet * diffusion / suction * (atWall - inCell),
            atWall);
        var v = Vectors.WithNormalPart(
            [.. velocity.Zip(own.Velocity, (wall, inside) => Passing(wall, inside, own[flow.Fluid.Viscosity]))],
            axis.EndNormal,
            _ => Dot(velocity, axis.EndNormal));
        var (pressure, passing) = (own[fluid.Pressure], own with { Velocity = v });
        if (temperature is not null || flow.Species.Count > 0)
        {
            // Cells that have no use for the density search on its own isobar, where it ends soonest.
            Expr Beside(Expr value, Expr elsewhere) => If(flow.Mesh.IsBeside(face), value, elsewhere);
            var T = temperature is null ? own.Temperature : Beside(
                Passing(temperature, own.Temperature, own[flow.Fluid.Conductivity / fluid.Cp]), temperature);
            Expr[] Y = [.. Composition.Fractions.Zip(
                own.Composition, (blown, sucked) => Beside(If(inward > 0, flow.OnFace(face, blown), sucked), 0))];
            var rho = new StateFormulas(fluid, TypicalPressure).Density(Beside(pressure, TypicalPressure), T, Y);
            passing = new FlowState(rho, v, T) { Composition = Y };
        }

        var energy = passing[fluid.InternalEnergy];
        var carried = Amounts.Of(flow.CarriedFields, field => If(
            inward > 0, flow.Here(brought(field), passing), flow.Cell.PerMass(field)));
        var perMass = Amounts.OfFlow(1, v, energy + pressure / passing.Density + passing.KineticEnergy) + carried
            + Amounts.Of(flow.Species, passing.Composition);
        return axis.EndSection * inward
            * (passing.Density * perMass + Tracers.Of(flow, 1, pressure, passing.Density * energy));
    }
}
