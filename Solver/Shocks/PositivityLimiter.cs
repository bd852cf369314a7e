using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Shocks;

/// <summary>
/// Moves the flux on the face after this cell towards Lax-Friedrichs, as far as is needed to keep ρ, ρmax − ρ and an
/// estimate of ρ cv T positive. It is the monolithic convex limiting of Kuzmin (2020, doi:10.1016/j.cma.2019.112804):
/// a step is a mean of the cell and a state for each face, if the axes' CFL numbers sum to at most ½.
/// </summary>
internal sealed class PositivityLimiter(DiscreteFlow flow, MeshAxis axis)
{
    /// <summary>A face's state keeps at least this share of the cell's own value, or of the safe state's.</summary>
    private const double Reserve = 0.1;

    private readonly FaceState left = FaceState.OfCell(flow, axis, 0);
    private readonly FaceState right = FaceState.OfCell(flow, axis, 1);

    /// <summary>Where no limit is near, the result has the bits of the flux.</summary>
    public Amounts Limit(Amounts flux)
    {
        var speed = Max(left.Speed, right.Speed);
        var slowness = 1 / speed;
        var low = 0.5 * (left.Flux + right.Flux - speed * (right.Densities - left.Densities));
        var safe = 0.5 * (left.Densities + right.Densities - slowness * (right.Flux - left.Flux));

        // The left cell is pulled towards safe − excess, and the right towards safe + excess.
        var excess = slowness * (flux - low);
        var share = Min(DensityShare(safe, -1 * excess, left), DensityShare(safe, excess, right));
        share *= Min(WarmthShare(safe, safe - share * excess, 0), WarmthShare(safe, safe + share * excess, 1));
        return flux.Zip(low, (wanted, fallback) => If(share < 1, fallback + share * (wanted - fallback), wanted));
    }

    /// <summary>How much of a fall a quantity can take from its safe value and keep its reserve.</summary>
    private static Expr Share(Expr safe, Expr fall, Expr own)
    {
        var room = Max(safe - Reserve * own, (1 - Reserve) * Abs(safe));
        return If(fall > room, room / fall, 1);
    }

    private Expr DensityShare(Amounts safe, Amounts change, FaceState cell)
    {
        double most = flow.Properties.Limits.MaxDensity;
        var ofRoom = double.IsFinite(most) ? Share(most - safe.Mass, change.Mass, most - cell.Density)
            : flow.Properties.Mixture is { Covolume.Value: not 0 }
                ? Share(1 - Packing(safe), Packing(change), 1 - Packing(cell.Densities))
            : 1;
        return Min(Share(safe.Mass, -change.Mass, cell.Density), ofRoom);
    }

    /// <summary>The share of the volume that the molecules of a cubic equation's species fill.</summary>
    private Expr Packing(Amounts densities)
    {
        var covolumes = flow.Properties.Mixture!.Species.Select(one => (Expr)((ICubicEquation)one.Equation).Covolume);
        return Dot(covolumes, flow.OfEachSpecies(densities));
    }

    /// <summary>The estimate is linear about the cell but for the kinetic energy, and so concave.</summary>
    private Expr WarmthShare(Amounts safe, Amounts wanted, int distance)
    {
        var (cell, fluid) = (flow.Cell.State, flow.Properties);
        var warmth = cell.Density * cell[fluid.Cv] * cell.Temperature;
        var compression = cell[fluid.EnergyDensityByDensity - fluid.InternalEnergy];
        Expr[] bySpecies = [.. fluid.Slopes.Select(
            by => cell[by.InternalEnergy - by.InternalEnergy.ScaledDerivative(Symbols.Temperature)])];
        var slope = flow.Cell.InternalEnergy - cell[fluid.Cv] * cell.Temperature + compression
            - Dot(cell.Composition, bySpecies);
        var offset = -cell.Density * compression;
        Expr There(Expr value) => value.At(axis.Number, distance);
        Expr Estimate(Amounts state) => state.Energy - 0.5 * Dot(state.Momentum, state.Momentum) / state.Mass
            - There(slope) * state.Mass - There(offset)
            - Dot(bySpecies.Select(There), flow.Species.Select(field => state[field]));
        return Share(Estimate(safe), Estimate(safe) - Estimate(wanted), There(warmth));
    }
}
