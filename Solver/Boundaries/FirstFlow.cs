using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Boundaries;

/// <summary>The flow at the start, without its noise, at single points. Ends take scales and advice from it.</summary>
/// <param name="fluid">Its properties.</param>
/// <param name="initial">A velocity, and two of density, pressure and temperature.</param>
internal sealed class FirstFlow(Properties fluid, GivenState initial)
{
    public GivenState Initial => initial;

    private Inversions Inversions => field ??= new Inversions(fluid);

    /// <summary>Its composition, or null if that takes more than the position to find.</summary>
    public GivenComposition? SmoothComposition()
    {
        var variables = Graph.Nodes(initial.Composition.Fractions).FindAll(node => node.Op == Op.Variable);
        Expr[] noise = [.. variables.Where(node => Symbols.SeedOf(node) is not null)];
        return variables.Except([.. noise, .. Symbols.Position]).Any()
            ? null
            : new GivenComposition(initial.Composition.Fractions, [])
                .Map(value => value.Substitute(noise, [.. noise.Select(Expr (_) => 0)]));
    }

    /// <summary>A formula at the start, at some points with their normals.</summary>
    public static double[] Values(Expr formula, IReadOnlyList<double[]> points)
    {
        Expr[] known = [.. Symbols.Position, .. Face.Normal];
        Expr[] others = [.. Graph.Nodes([formula]).Where(node => node.Op == Op.Variable).Except(known)];
        var interpreter = new Interpreter([.. known, .. others], [formula]);
        return [.. points.Select(point => interpreter.Evaluate([.. point, .. new double[others.Length]])[0])];
    }

    /// <summary>
    /// A property of the state that an end gives at a point, or NaN if there is no such state. The first flow stands
    /// in for what the end leaves open: its pressure, and then its temperature.
    /// </summary>
    public double Property(Expr property, GivenState given, double[] point)
    {
        double? At(Formula? formula) => formula is null ? null : Values(formula.Value, [point])[0];
        var (rho, T) = (At(given.Density), At(given.Temperature));
        double[] Y = [.. given.Composition.Fractions.Select(fraction => Values(fraction, [point])[0])];
        if (rho is null || T is null)
        {
            double p = At(given.Pressure) ?? Property(fluid.Pressure, initial, point);
            T ??= rho is null ? Property(Symbols.Temperature, initial, point) : null;
            Inversions.Compose([.. Y.Select(fraction => new[] { fraction })], 1);
            T ??= Inversions.Temperature(p, rho!.Value);
            rho ??= Inversions.Density(p, T.Value);
        }

        return property.Evaluate(
            [Symbols.Density, Symbols.Temperature, .. fluid.Fractions], [rho.Value, T.Value, .. Y]);
    }
}
