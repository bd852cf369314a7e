using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Structures;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Verification;

/// <summary>Euler's equations along one axis, in density, three velocities, temperature and composition.</summary>
internal sealed class EulerEquations
{
    private readonly Properties fluid;
    private readonly int axis;

    public EulerEquations(Properties fluid, int axis = 0)
    {
        (this.fluid, this.axis) = (fluid, axis);
        var (rho, v, p) = (Symbols.Density, Symbols.Velocity, fluid.Pressure);
        var kinetic = 0.5 * rho * Dot(v, v);
        var momentum = v.Select(component => rho * component).ToArray();
        var energy = rho * fluid.InternalEnergy + kinetic;
        Law = new ConservationLaw(
            [rho, .. v, Symbols.Temperature, .. fluid.Fractions],
            [rho, .. momentum, energy, .. fluid.Fractions.Select(Y => rho * Y)],
            [
                momentum[axis], .. momentum.Select((m, k) => m * v[axis] + (k == axis ? p : 0)), (energy + p) * v[axis],
                .. fluid.Fractions.Select(Y => momentum[axis] * Y),
            ],
            [0, 1, 1, 1, 0, .. fluid.Fractions.Select(_ => 1.0)]);
        Entropy = new SecondaryStructure(Law, -rho * fluid.Entropy, -momentum[axis] * fluid.Entropy);
        KineticEnergy = new SecondaryStructure(Law, kinetic, kinetic * v[axis], p, v[axis]);
    }

    public ConservationLaw Law { get; }

    /// <summary>The mathematical entropy, −ρσ.</summary>
    public SecondaryStructure Entropy { get; }

    /// <summary>With the work term v ∂p/∂x.</summary>
    public SecondaryStructure KineticEnergy { get; }

    public FlowState Left => State(Law.Left);

    public FlowState Right => State(Law.Right);

    public NumericalFlux Compile(ITwoPointFlux flux) => new(Law, flux.Flux(fluid, Left, Right, axis));

    private static FlowState State(IReadOnlyList<Expr> z) =>
        new(z[0], [z[1], z[2], z[3]], z[4]) { Composition = [.. z.Skip(5)] };
}
