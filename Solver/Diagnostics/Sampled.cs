using ClusterFlow.Solver.Equations;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>A moment: a value in each cell, whose mean is gathered.</summary>
/// <param name="Name">That of its dataset in a checkpoint, so it never changes.</param>
/// <param name="Value">In this cell.</param>
internal sealed record Sampled(string Name, Func<Model, Expr> Value)
{
    /// <summary>The face before a cell, and that after it.</summary>
    public static IReadOnlyList<int> Faces { get; } = [-1, 0];

    public static string FaceName(string name, int face) => $"{name}_{(face < 0 ? "before" : "after")}";

    /// <summary>A product of factors such as rho, u, T and p, named for them.</summary>
    public static Sampled Product(params string[] factors) => new(
        string.Join(' ', factors),
        model => factors.Aggregate((Expr)1, (product, factor) => product * Factor(factor, model)));

    /// <summary>A value on each of a cell's two faces along an axis.</summary>
    public static IEnumerable<Sampled> OnFaces(string name, int axis, Func<Model, MeshAxis, int, Expr> value) => Faces
        .Select(face => new Sampled(FaceName(name, face), model => value(model, model.Flow.Mesh.Axes[axis], face)));

    public static Expr Factor(string name, Model model)
    {
        var (flow, state, fluid) = (model.Flow, model.Flow.Cell.State, model.Flow.Fluid);
        return name switch
        {
            "rho" => state.Density,
            "u" or "v" or "w" => state.Velocity[name[0] - 'u'],
            "T" => state.Temperature,
            "p" => state[fluid.Properties.Pressure],
            "h" => flow.Cell.InternalEnergy + state[fluid.Properties.Pressure] / state.Density,
            "mu" => state[fluid.Viscosity],
            "kappa" => state[fluid.Conductivity],
            "cp" => state[fluid.Properties.Cp],
            _ => Constituent.Of(model.Problem).Single(carried => carried.Factor == name).PerMass(flow),
        };
    }
}
