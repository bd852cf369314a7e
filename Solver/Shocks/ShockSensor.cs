using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Shocks;

/// <summary>Tells discontinuities from smooth or vortical flow.</summary>
internal sealed class ShockSensor(DiscreteFlow flow)
{
    /// <summary>A velocity gradient below this share of c/Δx is round-off, and counts as compression.</summary>
    private const double StillGradient = 1e-6;

    /// <summary>Fourth differences of a resolved flow lie below it, and those of a weak shock above.</summary>
    private static readonly Ramp Unresolved = new(5e-5, 1e-3);

    /// <summary>A pressure so rough is a shock even inside a shear layer. Supersonic turbulence stays below.</summary>
    private static readonly Ramp Blast = new(0.1, 0.3);

    /// <summary>Likewise for the part of the density that is no sound.</summary>
    private static readonly Ramp Contact = new(0.03, 0.12);

    /// <summary>Of a mass fraction. A tanh from 0 to 1 stays below if it takes ten cells from 2% to 98%.</summary>
    private static readonly Ramp Front = new(2e-3, 8e-3);

    /// <summary>Of the pressure that mixing cells would make. An ideal gas has none, an interface much.</summary>
    private static readonly Ramp Transcritical = new(3e-4, 1.2e-3);

    /// <summary>Of (∇·v)² / |∇v|², which is 1 in a plane shock and below 0.3 in nearly all turbulence.</summary>
    private static readonly Ramp Compressed = new(0.3, 0.7);

    /// <summary>ρc², the scale of pressure: the pressure itself may be small or negative in a dense fluid.</summary>
    public Expr BulkModulus { get; } = flow.Cell.State.Density * flow.Cell.State[flow.Properties.SoundSpeedSquared];

    /// <summary>From 0 in smooth or vortical flow to 1 at a discontinuity across an axis.</summary>
    public Expr Along(MeshAxis axis)
    {
        var (cell, state, fluid) = (flow.Cell, flow.Cell.State, flow.Properties);
        Expr Both(Expr value, int distance) => value.At(axis.Number, distance) + value.At(axis.Number, -distance);

        // The amplitude of the shortest wave with a fourth difference, and a mean over three cells to compare it with.
        Expr Wiggle(Expr q) => (Both(q, 2) - 4 * Both(q, 1) + 6 * q.Stored()) / 16;
        Expr Per(Expr scale) => 3 / (Both(scale, 1) + scale.Stored());
        var (rho, p) = (Wiggle(state.Density), Wiggle(state[fluid.Pressure]));
        var (density, pressure) = (rho * Per(state.Density), p * Per(BulkModulus));

        // The velocity shows a collision of equal states before the pressure does. Alone it may be only turbulence.
        var velocity = Dot(state.Velocity.Select(Wiggle), axis.Normal) * Per(state[fluid.SoundSpeed]);
        var shock = Compression() * Unresolved.At(Abs(density) + Abs(pressure) + Abs(velocity));
        var anywhere = Max(Blast.At(Abs(pressure)), Contact.At(Abs(density - pressure)));
        anywhere = state.Composition.Aggregate(anywhere, (sensed, Y) => Max(sensed, Front.At(Abs(Wiggle(Y)))));
        if (fluid.Equation is IdealGas)
        {
            return Max(shock, anywhere);
        }

        // What the pressure would be if it were linear in ρ, ρe and each ρY, less what it is.
        var wiggles = Amounts.Of([Field.Density, .. flow.Species], field => Wiggle(cell.Conserved[field]));
        var heat = Wiggle(state.Density * cell.InternalEnergy) - cell.Stored(fluid.EnergyDensityByDensity) * rho
            - cell.CompositionChange(wiggles, by => by.InternalEnergy);
        var mixing = cell.Stored(fluid.Grueneisen) * heat + cell.Stored(fluid.PressureByDensity) * rho - p
            + cell.CompositionChange(wiggles, by => by.Pressure / Symbols.Density);
        return Max(Max(shock, anywhere), Transcritical.At(Abs(mixing) * Per(BulkModulus)));
    }

    /// <summary>
    /// 0 where shear and rotation outweigh compression, and 1 where there are none. Ducros et al. (1999,
    /// doi:10.1006/jcph.1999.6238) compare with rotation alone, which mistakes the strain between vortices for a shock.
    /// </summary>
    private Expr Compression()
    {
        if (flow.Grid.Dimensions == 1)
        {
            return 1;
        }

        // Slow turbulence is free of divergence only in the scheme's own differences.
        var gradient = new VelocityGradient(flow.Cell.State.Velocity, flow.Mesh, flow.Scheme.Order);
        var c = flow.Cell.Stored(flow.Properties.SoundSpeed);
        var still = Square(StillGradient * c * flow.Mesh.Axes[0].InverseWidth);
        return Compressed.At((Square(gradient.Divergence) + still) / (gradient.NormSquared + still));
    }
}
