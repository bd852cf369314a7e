using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Shocks;

/// <summary>
/// Keeps a face from taking more of a species than its cell has, if the axes' CFL numbers sum to at most 1. It leaves
/// the mass flux alone: falling back on Lax-Friedrichs, as <see cref="PositivityLimiter"/> does, would make the scheme
/// first order wherever a species is absent.
/// </summary>
internal static class SpeciesLimiter
{
    /// <summary>Of ρc: what each of a cell's two faces may take beyond the mass that leaves through it.</summary>
    private const double Reach = 0.5;

    public static Amounts Limit(DiscreteFlow flow, MeshAxis axis, Amounts flux)
    {
        if (flow.Species.Count == 0)
        {
            return flux;
        }

        var (state, n) = (flow.Cell.State, axis.Number);
        var (forward, backward) = (Max(flux.Mass, 0), Max(-flux.Mass, 0));
        Expr[] Fractions(int side) =>
            Composition.WithRest(flow.Cell.At(Index3.Along(n, side)).Composition);
        Expr Room(int side) => Reach * (state.Density.At(n, side) * state[flow.Properties.SoundSpeed].At(n, side));
        var (left, right, wanted) = (Fractions(0), Fractions(1), flow.OfEachSpecies(flux));

        // What each flux has beyond the upwind one is cut on its own. Then the larger side of their sum gives way.
        Expr[] excess = [.. wanted.Select((value, k) => value - (forward * left[k] - backward * right[k]))];
        Expr[] Allowed(int sign, Expr[] from, Expr[] to, Expr room, Expr opposed) =>
            [.. excess.Select((value, k) => Max(Min(sign * value, room * from[k] + opposed * to[k]), 0))];
        var (along, against) = (Allowed(1, left, right, Room(0), backward), Allowed(-1, right, left, Room(1), forward));
        var (most, least) = (Max(Sum(along), Sum(against)), Min(Sum(along), Sum(against)));
        Expr Scale(Expr[] side) => If(Sum(side) > least, least / most, 1);
        Expr[] changes =
            [.. flow.Species.Select((_, k) => Scale(along) * along[k] - Scale(against) * against[k] - excess[k])];

        // The energy goes along, so that the temperature does not depend on each species' zero of energy.
        var energy = Dot(changes, flow.Properties.Slopes.Select(
            by => Mean(state[by.InternalEnergy].Stored(), state[by.InternalEnergy].At(n, 1))));
        return flux + Amounts.Of(flow.Species, changes).With(Field.Energy, energy) + Tracers.Of(flow, 0, 0, energy);
    }
}
