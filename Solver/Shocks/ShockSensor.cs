using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Shocks;

/// <summary>Tells discontinuities from smooth or vortical flow.</summary>
internal sealed class ShockSensor(DiscreteFlow flow)
{
    /// <summary>A velocity gradient below this share of c/Δx is round-off, and counts as compression.</summary>
    private const double StillGradient = 1e-6;

    /// <summary>Fourth differences of a resolved flow lie below it, and those of a weak shock above.</summary>
    private static readonly Ramp Unresolved = new(5e-5, 1e-3);

    /// <summary>A density or pressure so rough is a discontinuity even inside a shear layer.</summary>
    private static readonly Ramp Discontinuous = new(0.03, 0.12);

    /// <summary>Of (∇·v)² / |∇v|², which is 1 in a plane shock and near 0 in turbulence.</summary>
    private static readonly Ramp Compressed = new(0.15, 0.45);

    /// <summary>ρc², the scale of pressure: the pressure itself may be small or negative in a dense fluid.</summary>
    public Expr BulkModulus { get; } = flow.Cell.State.Density * flow.Cell.State[flow.Properties.SoundSpeedSquared];

    /// <summary>From 0 in smooth or vortical flow to 1 at a discontinuity across an axis.</summary>
    public Expr Along(MeshAxis axis)
    {
        // The velocity shows a collision of equal states before the pressure does.
        var state = flow.Cell.State;
        Watched[] thermodynamic =
            [new(state.Density, state.Density), new(state[flow.Properties.Pressure], BulkModulus)];
        Watched[] all = [.. thermodynamic, new(state.Velocity[axis.Number], state[flow.Properties.SoundSpeed])];

        // A rough velocity alone is only turbulence, so it cannot overrule the test for compression.
        return Max(
            Compression() * Unresolved.At(Roughness(all, axis)), Discontinuous.At(Roughness(thermodynamic, axis)));
    }

    /// <summary>The amplitude of the shortest wave with these fourth differences, over its mean scale.</summary>
    private static Expr Roughness(Watched[] variables, MeshAxis axis) => 3.0 / 16 * Sum(variables.Select(variable =>
    {
        Expr Both(Expr value, int distance) => value.At(axis.Number, distance) + value.At(axis.Number, -distance);
        var (q, scale) = variable;
        return Abs(Both(q, 2) - 4 * Both(q, 1) + 6 * q.Stored()) / (Both(scale, 1) + scale.Stored());
    }));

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

    private sealed record Watched(Expr Value, Expr Scale);
}
