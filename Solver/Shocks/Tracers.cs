using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Shocks;

/// <summary>
/// A scheme that carries the pressure also moves 1, p and ρe as if they were densities of something. Their rates are
/// −∇·v, −∇·(pv) and −∇·(ρev), with the very upwinding that mass and energy get. No cell stores them.
/// </summary>
internal static class Tracers
{
    public static Field Volume { get; } = new("<volume>", FieldRole.Own);

    public static Field Pressure { get; } = new("<pressure>", FieldRole.Own);

    public static Field InternalEnergy { get; } = new("<internal energy>", FieldRole.Own);

    /// <summary>None unless the scheme carries the pressure.</summary>
    public static Amounts Of(DiscreteFlow flow, Expr volume, Expr pressure, Expr internalEnergy) =>
        flow.Scheme.CarriesPressure
            ? Amounts.Of(Volume, volume).With(Pressure, pressure).With(InternalEnergy, internalEnergy)
            : Amounts.None;

    /// <summary>The diffusive part of each species' flux, which the pressure's equation needs apart.</summary>
    public static IEnumerable<Field> Diffused(DiscreteFlow flow) =>
        flow.Species.Select(species => new Field($"<diffused {species.Name}>", FieldRole.Own));

    public static Amounts OfDiffused(DiscreteFlow flow, IEnumerable<Expr> fluxes) =>
        flow.Scheme.CarriesPressure ? Amounts.Of(Diffused(flow), fluxes) : Amounts.None;

    /// <summary>Their two-point fluxes. That of ρe is the flow's energy flux less kinetic energy and work.</summary>
    public static Amounts Between(DiscreteFlow flow, MeshAxis axis, int distance, Amounts flux)
    {
        var (n, p) = (axis.Number, flow.Cell.State[flow.Properties.Pressure]);
        var (here, there) = (flow.Cell.StoredState.Velocity, flow.Cell.At(Index3.Along(n, distance)).Velocity);
        var crossing = axis.Between(flow.Cell.State.Velocity, distance);
        var (work, v) = (Mean(p.Stored() * crossing.Right, p.At(n, distance) * crossing.Left), crossing.Mean);
        return Of(
            flow, v, v * Mean(p.Stored(), p.At(n, distance)), flux.Energy - 0.5 * flux.Mass * Dot(here, there) - work);
    }
}
